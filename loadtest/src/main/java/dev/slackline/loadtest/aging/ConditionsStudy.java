package dev.slackline.loadtest.aging;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.activity.Probabilities;
import dev.slackline.engines.aging.Age;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.variation.OperatingMap;
import dev.slackline.engines.variation.OperatingPoint;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Prints what operating points and an age cost on a design against plain timing, and how near its probabilities are to a simulation's. */
@Command(name = "conditions", description = "Measures what operating points and age cost the timer.")
public final class ConditionsStudy implements Callable<Integer> {
    private static final Age AGE = new Age(10, 50);

    @CommandLine.Parameters(arity = "1..*", paramLabel = "FILE", description = "A design with a clock.")
    private List<Path> files = new ArrayList<>();

    @CommandLine.Option(names = "--resizes", description = "In each of five rounds, of which the fastest counts.")
    private int resizes = 500;

    private final LibraryCache libraries = new LibraryCache();

    @Override
    public Integer call() {
        Map<String, Consumer<Analysis>> kinds = new LinkedHashMap<>();
        kinds.put("Plain", analysis -> {});
        kinds.put(
                "One supply",
                analysis -> analysis.operatingEditor()
                        .setEverywhere(OperatingPoint.of(Map.of("vdd", 0.9 * supply(analysis))::get), false));
        kinds.put("A supply for each cell", ConditionsStudy::loadMap);
        kinds.put("Aged", analysis -> analysis.operatingEditor().setAge(AGE));
        System.out.println(
                "| Conditions | Setting them, ms | A resize, µs | Swapping two nets, µs | Heap added, MB |\n|---|---|---|---|---|");
        measure(analysis -> analysis.operatingEditor().setAge(AGE));
        kinds.forEach((name, set) -> System.out.println("| " + name + measure(set)));
        compareProbabilities(open());
        return 0;
    }

    private Analysis open() {
        return Analysis.open(
                files.stream().map(SourceFile::of).toList(), Settings.parse(Map.of("threads", "1")), libraries);
    }

    private static int[] cells(Netlist netlist) {
        return netlist.instancesAndPorts()
                .filter(each -> !netlist.cell(each).arcs().isEmpty())
                .toArray();
    }

    private static double supply(Analysis analysis) {
        Netlist netlist = analysis.design().netlist();
        return netlist.cell(cells(netlist)[0]).traits().origin().supply();
    }

    private static void loadMap(Analysis analysis) {
        Random random = new Random(1);
        double supply = supply(analysis);
        Map<Integer, OperatingPoint> points = new HashMap<>();
        for (int instance : cells(analysis.design().netlist())) {
            points.put(instance, OperatingPoint.of(Map.of("vdd", supply * random.nextDouble(0.95, 1))::get));
        }
        analysis.operatingEditor().load(new OperatingMap(points, List.of()));
    }

    private String measure(Consumer<Analysis> set) {
        Analysis analysis = open();
        long before = heap();
        long start = System.nanoTime();
        set.accept(analysis);
        analysis.corners().update();
        double setting = (System.nanoTime() - start) / 1e6;
        long heap = heap() - before;
        Netlist netlist = analysis.design().netlist();
        List<Cell> library = List.copyOf(analysis.design().library().cells().values());
        Map<Cell, Cell> others = new HashMap<>();
        double resize = fastest(
                analysis,
                resizes,
                instance -> netlist.replaceCell(
                        instance, others.computeIfAbsent(netlist.cell(instance), cell -> otherSize(cell, library))));
        double swap = fastest(analysis, Math.max(1, resizes / 50), instance -> swapInputs(netlist, instance));
        return String.format(Locale.ROOT, " | %.0f | %.0f | %.0f | %.0f |", setting, resize, swap, heap / 1e6);
    }

    private static Cell otherSize(Cell cell, List<Cell> library) {
        return library.stream()
                .filter(other -> !other.equals(cell)
                        && other.hasSamePinsAs(cell)
                        && Objects.equals(
                                other.pin(other.slotCount() - 1).function(),
                                cell.pin(cell.slotCount() - 1).function()))
                .findFirst()
                .orElse(cell);
    }

    /** Which changes the logic of most gates that are not a plain AND or OR. */
    private static void swapInputs(Netlist netlist, int instance) {
        int first = netlist.firstPin(instance);
        int last = first + netlist.cell(instance).sinkCount() - 1;
        if (netlist.cell(instance).kind() == Cell.Kind.COMBINATIONAL
                && last > first
                && netlist.net(first) != NONE
                && netlist.net(last) != NONE) {
            int[] nets = {netlist.net(first), netlist.net(last)};
            netlist.disconnect(first);
            netlist.disconnect(last);
            netlist.connect(first, nets[1]);
            netlist.connect(last, nets[0]);
        }
    }

    /** The µs for each edit of a random cell, with its timing. */
    private static double fastest(Analysis analysis, int count, IntConsumer edit) {
        int[] cells = cells(analysis.design().netlist());
        Journal journal = analysis.design().journal();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 5; round++) {
            long position = journal.position();
            long start = System.nanoTime();
            new Random(1).ints(count, 0, cells.length).forEach(index -> {
                edit.accept(cells[index]);
                analysis.corners().update();
            });
            least = Math.min(least, System.nanoTime() - start);
            journal.undoTo(position);
            analysis.corners().update();
        }
        return least / 1e3 / count;
    }

    private static long heap() {
        // The serial collector leaves some garbage in place, but for every fourth time.
        IntStream.range(0, 4)
                .forEach(time -> ManagementFactory.getMemoryMXBean().gc());
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static void compareProbabilities(Analysis analysis) {
        Netlist netlist = analysis.design().netlist();
        Probabilities propagated = analysis.environment().aging().probabilities();
        analysis.activity().update();
        double[] errors = Arrays.stream(cells(netlist))
                .flatMap(netlist::pins)
                .filter(netlist::isDriver)
                .mapToDouble(
                        pin -> Math.abs(propagated.of(pin) - analysis.activity().probability(pin)))
                .sorted()
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "%nProbabilities against simulation, at %d outputs: mean error %.3f, and %.3f at the 95th percentile. %d registers are unsettled.%n",
                errors.length,
                Arrays.stream(errors).average().orElse(0),
                errors[errors.length * 95 / 100],
                propagated.unsettled());
    }
}
