package dev.slackline.loadtest.operating;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.characterize.ArcState;
import dev.slackline.engines.characterize.CornerFit;
import dev.slackline.engines.characterize.DriveFit;
import dev.slackline.engines.characterize.Fixture;
import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.characterize.Timing;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.operating.Exposure;
import dev.slackline.engines.programs.Programs;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.loadtest.accuracy.CellFiles;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Function;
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
@Command(name = "OperatingStudy", showDefaultValues = true)
public final class OperatingStudy implements Callable<Integer> {
    /** A delay can be near 0 after a slow input. Its error then counts against this share of the mean delay. */
    private static final double LEAST_SHARE = 0.25;

    @CommandLine.Mixin
    private CellFiles files = new CellFiles();

    @Option(names = "--cells", split = ",", description = "The gates of one stage.")
    private String[] gates = {"INV_X1", "NAND2_X1", "NOR2_X1", "AOI21_X1"};

    @Option(names = "--buffered", split = ",", description = "The gates of several stages.")
    private String[] buffered = {"BUF_X1", "AND2_X1"};

    @Option(names = "--points", description = "For each input and edge.")
    private int points = 20;

    @Option(names = "--seed")
    private int seed = 2;

    @Option(names = "--keep", description = "A folder that keeps ngspice's results for the next run.")
    private @Nullable Path keep;

    private record Case(Transient edge, ArcTables nominal, Timing truth) {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new OperatingStudy()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Programs programs = Programs.inNewFolder()) {
            Library library = LibertyReader.read(files.liberty(), new Warnings());
            List<ArcState> single = arcs(Stream.of(gates).map(name -> ArcState.cell(library, name)));
            List<ArcState> several = arcs(Stream.of(buffered).map(name -> Fixture.named(library, name)));
            Cell.Origin origin = single.get(0).cell().traits().origin();
            if (origin.supply() != files.volts() || Double.isNaN(origin.temperature())) {
                throw new InputException(
                        "no_nominal", "Give a library with a nom_temperature, and its nom_voltage as --vdd.");
            }
            Ngspice ngspice = new Ngspice("ngspice", keep == null ? programs.folder() : keep);
            Simulator simulator = new Simulator(ngspice, files.transistors(), origin.supply(), origin.temperature());
            Currents fitted = new Currents(
                    DriveFit.drives(DriveFit.ofAll(
                            simulator, single, Runtime.getRuntime().availableProcessors(), (cell, done, total) -> {})),
                    name -> Fixture.named(library, name).sinkCount() == 1);
            Currents fromCorners =
                    new Currents(CornerFit.of(corners(single, simulator)).drives(), cell -> true);
            System.out.println("| Gates | Currents | Points | Delay, mean | largest | Slew, mean | largest |");
            System.out.println("|---|---|---|---|---|---|---|");
            for (List<ArcState> arcs : List.of(single, several)) {
                List<Case> cases = cases(arcs, simulator);
                String kind = arcs.equals(single) ? "One stage" : "Several";
                print(kind + " | No model", cases, Case::nominal);
                print(kind + " | From Liberty alone", cases, each -> derived(each, Currents.ESTIMATED));
                print(kind + " | Fitted to two corners", cases, each -> derived(each, fromCorners));
                print(kind + " | Characterised", cases, each -> derived(each, fitted));
            }
            return 0;
        } catch (InputException | IOException | UncheckedIOException e) {
            System.err.println(e.getMessage());
            return e instanceof InputException ? 2 : 1;
        }
    }

    private static List<ArcState> arcs(Stream<Cell> cells) {
        return cells.flatMap(cell -> ArcState.allOf(cell).stream()).toList();
    }

    private List<Case> cases(List<ArcState> arcs, Simulator simulator) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        List<Case> cases = new ArrayList<>();
        for (ArcState arc : arcs) {
            System.err.println("Simulating " + arc);
            Table axes = axes(arc);
            double[] slews = axes.xs();
            double[] loads = axes.ys();
            ArcTables nominal = tables(arc, OperatingPoint.UNSET, simulator);
            List<Transient> drawn = Stream.generate(() -> draw(arc, slews, loads, random))
                    .limit(points)
                    .toList();
            List<Timing> truths = simulate(drawn, simulator);
            IntStream.range(0, points).forEach(at -> cases.add(new Case(drawn.get(at), nominal, truths.get(at))));
        }
        return cases;
    }

    /** The library's, without the far ends, which are beyond what a design lets a gate see. */
    private static Table axes(ArcState arc) {
        Table whole = requireNonNull(Transient.libraryArc(arc).table(arc.edge()));
        double[] slews = Arrays.copyOfRange(whole.xs(), 1, whole.xs().length - 1);
        double[] loads = Arrays.copyOf(whole.ys(), whole.ys().length - 1);
        return new Table(slews, loads, new double[slews.length * loads.length]);
    }

    /** Each gate's first input, in a low and hot corner and in a high and hot one of the same process. */
    private static List<CornerFit.Pair> corners(List<ArcState> arcs, Simulator simulator) {
        List<CornerFit.Pair> pairs = new ArrayList<>();
        for (ArcState arc : arcs.stream()
                .filter(each -> each.cell().sinkSlot(each.input()) == 0)
                .toList()) {
            ArcTables nominal = tables(arc, OperatingPoint.UNSET, simulator);
            for (double share : new double[] {0.85, 1.15}) {
                OperatingPoint point =
                        OperatingPoint.of(Map.of("vdd", share * simulator.volts(), "temperature", 125.0)::get);
                pairs.add(new CornerFit.Pair(
                        arc.cell(), arc.edge(), nominal, tables(arc, point, simulator), axes(arc), point));
            }
        }
        return pairs;
    }

    private static ArcTables tables(ArcState arc, OperatingPoint point, Simulator simulator) {
        double[] slews = axes(arc).xs();
        double[] loads = axes(arc).ys();
        List<Transient> grid = new ArrayList<>();
        for (double slew : slews) {
            for (double load : loads) {
                grid.add(new Transient(arc, slew, load, point, point));
            }
        }
        List<Timing> timings = simulate(grid, simulator);
        return new ArcTables(
                Transient.libraryArc(arc),
                new Table(
                        slews,
                        loads,
                        timings.stream().mapToDouble(Timing::delay).toArray()),
                new Table(
                        slews, loads, timings.stream().mapToDouble(Timing::slew).toArray()));
    }

    private static Transient draw(ArcState arc, double[] slews, double[] loads, Random random) {
        double volts = arc.cell().traits().origin().supply();
        OperatingPoint point = new OperatingPoint(
                volts * random.nextDouble(0.8, 1.2),
                volts * random.nextDouble(0, 0.03),
                random.nextDouble(-40, 125),
                random.nextDouble(-50, 50),
                random.nextDouble(-50, 50),
                random.nextDouble(0.95, 1.05));
        Map<String, Double> rails = Map.of(
                "vdd", point.vdd() + volts * random.nextDouble(-0.03, 0.03), "vss", volts * random.nextDouble(0, 0.03));
        return new Transient(
                arc,
                Math.exp(random.nextDouble(Math.log(slews[0]), Math.log(slews[slews.length - 1]))),
                Math.exp(random.nextDouble(Math.log(2 * loads[0]), Math.log(loads[loads.length - 1]))),
                point,
                OperatingPoint.of(rails::get));
    }

    private static List<Timing> simulate(List<Transient> edges, Simulator simulator) {
        return edges.parallelStream()
                .map(edge -> {
                    try {
                        return edge.simulate(simulator.ngspice(), simulator.transistors());
                    } catch (IOException e) {
                        throw new UncheckedIOException(edge.arc() + ": " + e.getMessage(), e);
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                        throw new IllegalStateException(e);
                    }
                })
                .toList();
    }

    private static ArcTables derived(Case each, Currents currents) {
        Transient edge = each.edge();
        Cell cell = edge.arc().cell();
        return new Exposure(
                        edge.point(), Collections.nCopies(cell.sinkCount(), edge.driver()), Deviation.ZERO, currents)
                .tables(cell, each.nominal(), edge.inputEdge(), edge.arc().edge());
    }

    private static void print(String row, List<Case> cases, Function<Case, ArcTables> model) {
        double least = LEAST_SHARE
                * cases.stream()
                        .mapToDouble(each -> each.truth().delay())
                        .average()
                        .orElse(0);
        DoubleSummaryStatistics delays = new DoubleSummaryStatistics();
        DoubleSummaryStatistics slews = new DoubleSummaryStatistics();
        Response found = new Response();
        for (Case each : cases) {
            model.apply(each).lookup(each.edge().slew(), each.edge().load(), found);
            delays.accept(Math.abs(found.delay - each.truth().delay())
                    / Math.max(least, each.truth().delay()));
            slews.accept(Math.abs(found.slew / each.truth().slew() - 1));
        }
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.1f%% | %.1f%% | %.1f%% | %.1f%% |%n",
                row,
                cases.size(),
                100 * delays.getAverage(),
                100 * delays.getMax(),
                100 * slews.getAverage(),
                100 * slews.getMax());
    }
}
