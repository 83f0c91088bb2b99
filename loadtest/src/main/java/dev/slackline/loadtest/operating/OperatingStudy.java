package dev.slackline.loadtest.operating;

import dev.slackline.engines.characterize.ArcState;
import dev.slackline.engines.characterize.CornerFit;
import dev.slackline.engines.characterize.DriveFit;
import dev.slackline.engines.characterize.Fixture;
import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Progress;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.programs.Programs;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.loadtest.accuracy.CellFiles;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Prints the error of derived delays against ngspice, at random operating points, slews and loads. The nominal tables are
 * simulated too, so that the error is the model's and not that of a library made from other transistors.
 */
@Command(name = "operating", description = "Measures derived delays against ngspice.")
public final class OperatingStudy implements Callable<Integer> {
    /** A delay can be near 0 after a slow input. Its error then counts against this share of the mean delay. */
    private static final double LEAST_SHARE = 0.25;

    @CommandLine.Mixin
    private CellFiles files = new CellFiles();

    @Option(names = "--cells", split = ",", description = "The gates of one stage.")
    private String[] gates = {"INV_X1", "NAND2_X1", "NOR2_X1", "AOI21_X1"};

    @Option(names = "--buffered", split = ",", description = "The gates of several stages.")
    private String[] buffered = {"BUF_X1", "AND2_X1"};

    @Option(names = "--register", description = "A flip-flop whose first output follows its data.")
    private String register = "DFF_X1";

    @Option(names = "--points", description = "For each input and edge.")
    private int points = 20;

    @Option(names = "--seed")
    private int seed = 3;

    @Option(names = "--keep", description = "A folder that keeps ngspice's results for the next run.")
    private @Nullable Path keep;

    private record Case(Transition transition, Conditions conditions, ArcTables nominal, MeasuredEdge truth) {
        MeasuredEdge derived(@Nullable Currents currents) {
            Cell cell = transition.cell();
            ArcTables tables = currents == null
                    ? nominal
                    : conditions
                            .exposure(cell, currents)
                            .tables(cell, nominal, transition.inputEdge(), transition.edge());
            Response found = new Response();
            tables.lookup(conditions.slew(), conditions.load(), found);
            return new MeasuredEdge(found.delay, found.slew);
        }
    }

    private record SetupCase(Cell cell, Conditions conditions, double dataSlew, Table nominal, double truth) {
        double derived(@Nullable Currents currents) {
            double pace =
                    currents == null ? 1 : conditions.exposure(cell, currents).pace(cell);
            return nominal.stretched(pace).lookup(conditions.slew(), dataSlew);
        }
    }

    /** A row of the table. Without currents, the nominal tables are used as they are. */
    private record Model(String name, @Nullable Currents currents) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Programs programs = Programs.inNewFolder()) {
            Library library = LibertyReader.read(files.liberty(), new Warnings());
            List<ArcState> single = arcs(Stream.of(gates).map(name -> ArcState.cell(library, name)));
            List<ArcState> several = arcs(Stream.of(buffered).map(name -> Fixture.named(library, name)));
            List<RegisterTransition> clocked = RegisterTransition.of(Fixture.named(library, register));
            Cell.Origin origin = single.get(0).cell().traits().origin();
            if (origin.supply() != files.volts() || Double.isNaN(origin.temperature())) {
                throw new InputException(
                        Refusal.NO_NOMINAL, "Give a library with a nom_temperature, and its nom_voltage as --vdd.");
            }
            Ngspice ngspice = new Ngspice("ngspice", keep == null ? programs.folder() : keep);
            Simulator simulator = new Simulator(ngspice, files.transistors(), origin.supply(), origin.temperature());
            Currents fitted = new Currents(
                    DriveFit.drives(DriveFit.ofAll(
                            simulator, single, Runtime.getRuntime().availableProcessors(), Progress.NOBODY)),
                    name -> Fixture.named(library, name).sinkCount() == 1);
            Currents fromCorners =
                    new Currents(CornerFit.of(corners(single, simulator)).drives(), cell -> true);
            System.out.println("| Gates | Currents | Points | Delay, mean | largest | Slew, mean | largest |");
            System.out.println("|---|---|---|---|---|---|---|");
            List<Model> models = List.of(
                    new Model("No model", null),
                    new Model("From Liberty alone", Currents.ESTIMATED),
                    new Model("Fitted to two corners", fromCorners),
                    new Model("Characterised", fitted));
            print("One stage", cases(single.stream().map(GateTransition::new).toList(), simulator), models);
            print("Several", cases(several.stream().map(GateTransition::new).toList(), simulator), models);
            print("Clock to output", cases(clocked, simulator), models);
            printSetups(setupCases(clocked, simulator), models);
            return 0;
        }
    }

    private static List<ArcState> arcs(Stream<Cell> cells) {
        return cells.flatMap(cell -> ArcState.allOf(cell).stream()).toList();
    }

    private List<Case> cases(List<? extends Transition> transitions, Simulator simulator) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        List<Case> cases = new ArrayList<>();
        for (Transition transition : transitions) {
            System.err.println("Simulating " + transition);
            ArcTables nominal = transition.simulatedTables(simulator, OperatingPoint.UNSET);
            List<Conditions> drawn = draw(transition, random);
            List<MeasuredEdge> truths = transition.simulateAll(simulator, drawn);
            IntStream.range(0, points)
                    .forEach(at -> cases.add(new Case(transition, drawn.get(at), nominal, truths.get(at))));
        }
        return cases;
    }

    private List<Conditions> draw(Transition transition, Random random) {
        return Stream.generate(() -> Conditions.draw(transition.cell(), transition.axes(), random))
                .limit(points)
                .toList();
    }

    /** A check's table has no axis for the load, so every run has the least. */
    private List<SetupCase> setupCases(List<RegisterTransition> transitions, Simulator simulator) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        List<SetupCase> cases = new ArrayList<>();
        for (RegisterTransition transition : transitions) {
            System.err.println("Simulating the setup time of " + transition);
            Table axes = transition.axes();
            double load = axes.ys()[0];
            double[] all = axes.xs();
            double[] slews = {all[0], all[all.length / 2], all[all.length - 1]};
            double[] setups = IntStream.range(0, slews.length * slews.length)
                    .parallel()
                    .mapToDouble(at -> transition.setup(
                            simulator,
                            new Conditions(slews[at / slews.length], load, OperatingPoint.UNSET, OperatingPoint.UNSET),
                            slews[at % slews.length]))
                    .toArray();
            Table nominal = new Table(slews, slews, setups);
            List<Conditions> drawn = draw(transition, random);
            double[] dataSlews = DoubleStream.generate(() -> Conditions.drawSlew(axes, random))
                    .limit(points)
                    .toArray();
            cases.addAll(IntStream.range(0, points)
                    .parallel()
                    .mapToObj(at -> {
                        Conditions any = drawn.get(at);
                        Conditions light = new Conditions(any.slew(), load, any.point(), any.driver());
                        double truth = transition.setup(simulator, light, dataSlews[at]);
                        return new SetupCase(transition.cell(), light, dataSlews[at], nominal, truth);
                    })
                    .toList());
        }
        return cases;
    }

    /** Each gate's first input, in a low and hot corner and in a high and hot one of the same process. */
    private static List<CornerFit.Pair> corners(List<ArcState> arcs, Simulator simulator) {
        List<CornerFit.Pair> pairs = new ArrayList<>();
        for (ArcState arc : arcs.stream()
                .filter(each -> each.cell().sinkSlot(each.input()) == 0)
                .toList()) {
            Transition gate = new GateTransition(arc);
            ArcTables nominal = gate.simulatedTables(simulator, OperatingPoint.UNSET);
            for (double share : new double[] {0.85, 1.15}) {
                OperatingPoint point =
                        OperatingPoint.of(Map.of("vdd", share * simulator.volts(), "temperature", 125.0)::get);
                pairs.add(new CornerFit.Pair(
                        arc.cell(), arc.edge(), nominal, gate.simulatedTables(simulator, point), gate.axes(), point));
            }
        }
        return pairs;
    }

    private static void print(String kind, List<Case> cases, List<Model> models) {
        for (Model model : models) {
            String delays = errors(
                    cases,
                    each -> each.derived(model.currents()).delay(),
                    each -> each.truth().delay(),
                    LEAST_SHARE);
            String slews = errors(
                    cases,
                    each -> each.derived(model.currents()).slew(),
                    each -> each.truth().slew(),
                    0);
            System.out.printf(
                    Locale.ROOT, "| %s | %s | %d | %s | %s |%n", kind, model.name(), cases.size(), delays, slews);
        }
    }

    /** Also in ps, since a setup time can be near 0 or below it. */
    private static void printSetups(List<SetupCase> cases, List<Model> models) {
        System.out.printf(
                Locale.ROOT,
                "%n| Setup time, of %.1f ps in the mean | Points | Error, mean | largest | In ps, mean | largest |%n",
                meanSize(cases, SetupCase::truth));
        System.out.println("|---|---|---|---|---|---|");
        for (Model model : models) {
            DoubleSummaryStatistics ps = cases.stream()
                    .mapToDouble(each -> Math.abs(each.derived(model.currents()) - each.truth()))
                    .summaryStatistics();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %d | %s | %.1f | %.1f |%n",
                    model.name(),
                    cases.size(),
                    errors(cases, each -> each.derived(model.currents()), SetupCase::truth, LEAST_SHARE),
                    ps.getAverage(),
                    ps.getMax());
        }
    }

    private static <T> double meanSize(List<T> cases, ToDoubleFunction<T> value) {
        return cases.stream().mapToDouble(value).map(Math::abs).average().orElse(0);
    }

    /** The mean and the largest, as two columns. */
    private static <T> String errors(
            List<T> cases, ToDoubleFunction<T> found, ToDoubleFunction<T> truth, double leastShare) {
        double least = leastShare * meanSize(cases, truth);
        DoubleSummaryStatistics errors = cases.stream()
                .mapToDouble(each -> Math.abs(found.applyAsDouble(each) - truth.applyAsDouble(each))
                        / Math.max(least, Math.abs(truth.applyAsDouble(each))))
                .summaryStatistics();
        return String.format(Locale.ROOT, "%.1f%% | %.1f%%", 100 * errors.getAverage(), 100 * errors.getMax());
    }
}
