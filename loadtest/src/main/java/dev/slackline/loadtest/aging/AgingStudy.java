package dev.slackline.loadtest.aging;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.aging.Age;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.characterize.ArcState;
import dev.slackline.engines.characterize.DriveFit;
import dev.slackline.engines.characterize.Fixture;
import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.diagnostic.Progress;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.characterization.CharacterizationWriter;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.operating.Headroom;
import dev.slackline.engines.programs.Programs;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.loadtest.accuracy.CellFiles;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/**
 * Prints the error of aged path delays against ngspice with the same threshold shifts. The library was not made from the model cards,
 * so each side's aged delay is taken as a multiple of its own fresh one.
 */
@Command(name = "aging", description = "Measures aged delays against ngspice.")
public final class AgingStudy implements Callable<Integer> {
    private static final List<String> MIXED = List.of(
            "INV_X1",
            "NAND2_X1",
            "NAND3_X1",
            "NOR2_X1",
            "NOR3_X1",
            "AOI21_X1",
            "OAI21_X1",
            "BUF_X1",
            "AND2_X1",
            "OR2_X1");
    private static final List<String> NOR = List.of("NOR2_X1", "NOR3_X1");
    private static final int GATES = 8;

    @CommandLine.Mixin
    private CellFiles files = new CellFiles();

    @CommandLine.Option(names = "--paths", description = "Of each kind. Both edges of each are timed.")
    private int paths = 25;

    @CommandLine.Option(names = "--shift", description = "In mV, after ten years at half stress.")
    private double shiftMv = 50;

    @CommandLine.Option(names = "--seed")
    private int seed = 2;

    @CommandLine.Option(names = "--keep", description = "A folder that keeps ngspice's results for the next run.")
    private @Nullable Path keep;

    private final LibraryCache libraries = new LibraryCache();

    /** With ngspice's aged delay over its fresh one. */
    private record Case(Chain chain, int edge, double growth) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Programs programs = Programs.inNewFolder()) {
            Library library = LibertyReader.read(files.liberty(), new Warnings());
            Cell.Origin origin = Fixture.named(library, MIXED.get(0)).traits().origin();
            Headroom.check(origin, true);
            Simulator simulator = new Simulator(
                    new Ngspice("ngspice", keep == null ? programs.folder() : keep),
                    files.transistors(),
                    files.volts(),
                    origin.temperature());
            List<ArcState> arcs = cells(library, MIXED).stream()
                    .filter(ArcState::isInverting)
                    .flatMap(cell -> ArcState.allOf(cell).stream())
                    .toList();
            SourceFile currents = SourceFile.of(
                    "currents.char",
                    CharacterizationWriter.writeCurrents(
                            DriveFit.drives(DriveFit.ofAll(
                                    simulator, arcs, Runtime.getRuntime().availableProcessors(), Progress.NOBODY)),
                            ""));
            Random random = new Random(HashCommon.murmurHash3(seed));
            System.out.println("| Paths | Model | Mean error | Lowest | Highest |\n|---|---|---|---|---|");
            for (List<String> names : List.of(MIXED, NOR)) {
                List<Case> cases = cases(cells(library, names), simulator, random);
                String kind = names.equals(NOR) ? "NOR gates" : "Mixed";
                print(kind + " | No aging", cases, each -> 1);
                print(kind + " | From Liberty alone", cases, each -> growth(each, true));
                print(kind + " | Characterised", cases, each -> growth(each, true, currents));
                print(kind + " | The same, with no series correction", cases, each -> growth(each, false, currents));
            }
            return 0;
        }
    }

    private static List<Cell> cells(Library library, List<String> names) {
        return names.stream().map(name -> Fixture.named(library, name)).toList();
    }

    private List<Case> cases(List<Cell> cells, Simulator simulator, Random random)
            throws IOException, InterruptedException {
        Age age = new Age(10, shiftMv);
        List<Case> cases = new ArrayList<>();
        for (int count = 0; count < paths; count++) {
            Chain chain = Chain.random(cells, GATES, random);
            for (int edge = RISE; edge <= FALL; edge++) {
                cases.add(new Case(
                        chain,
                        edge,
                        chain.simulate(simulator, edge, age) / chain.simulate(simulator, edge, age.after(0))));
            }
        }
        return cases;
    }

    private double growth(Case each, boolean sidesAge, SourceFile... currents) {
        Chain chain = each.chain();
        Analysis analysis = Analysis.open(
                Stream.concat(Stream.of(files.liberty(), chain.verilog(), chain.sdc(sidesAge)), Stream.of(currents))
                        .toList(),
                Settings.parse(Map.of()),
                libraries);
        int end = analysis.editor().pin(chain.lastNet());
        DoubleSupplier delay =
                () -> PinTiming.of(analysis.timer(), end).arrival().getOr(Lane.of(LATE, each.edge()), Double.NaN);
        double fresh = delay.getAsDouble();
        analysis.operatingEditor().setAge(new Age(10, shiftMv));
        return delay.getAsDouble() / fresh;
    }

    private static void print(String row, List<Case> cases, ToDoubleFunction<Case> growth) {
        double[] errors = cases.stream()
                .mapToDouble(each -> 100 * (growth.applyAsDouble(each) / each.growth() - 1))
                .sorted()
                .toArray();

        System.out.printf(
                Locale.ROOT,
                "| %s | %.1f%% | %+.1f%% | %+.1f%% |%n",
                row,
                Arrays.stream(errors).map(Math::abs).average().orElse(0),
                errors[0],
                errors[errors.length - 1]);
    }
}
