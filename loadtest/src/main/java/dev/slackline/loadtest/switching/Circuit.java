package dev.slackline.loadtest.switching;

import static dev.slackline.engines.library.Lane.EARLY;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.characterize.Fixture;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Units;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.timing.check.Slacks;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A combinational circuit with no wires, whose inputs all switch at time 0. */
record Circuit(SourceFile liberty, SourceFile verilog, LibraryCache cache) {
    static final String HEADER = """
            | Circuit | Shortest delay: pin-to-pin | simultaneous | Fall | Fall at each output, mean | largest | Time to re-time |
            |---|---|---|---|---|---|---|""";

    private static final double INPUT_SLEW_PS = 20;
    private static final double OUTPUT_LOAD_FF = 4;
    private static final int ROUNDS = 200;

    /** The names of the cells that it has and that the model is for. */
    Stream<String> racingCells() {
        Netlist netlist = open("single").design().netlist();
        return netlist.instancesAndPorts()
                .mapToObj(netlist::cell)
                .distinct()
                .filter(cell -> !Fixture.allOf(cell).isEmpty())
                .map(Cell::name);
    }

    String row(SourceFile ratios) {
        Analysis single = open("single");
        Analysis together = open("simultaneous", ratios);
        double[] before = shortest(single);
        double[] after = shortest(together);
        DoubleSummaryStatistics falls = IntStream.range(0, before.length)
                .filter(output -> before[output] > 0)
                .mapToDouble(output -> 1 - after[output] / before[output])
                .summaryStatistics();
        double leastBefore =
                Arrays.stream(before).filter(delay -> delay > 0).min().orElse(Double.NaN);
        double leastAfter =
                Arrays.stream(after).filter(delay -> delay > 0).min().orElse(Double.NaN);
        double singleNanos = Double.POSITIVE_INFINITY;
        double togetherNanos = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            singleNanos = Math.min(singleNanos, retime(single, round));
            togetherNanos = Math.min(togetherNanos, retime(together, round));
        }
        return String.format(
                Locale.ROOT,
                "| %s | %.1f ps | %.1f ps | %s | %s | %s | %.1f× |",
                Path.of(verilog.name()).getFileName().toString().replaceFirst("\\..*", ""),
                leastBefore,
                leastAfter,
                HeldOut.percent(1 - leastAfter / leastBefore),
                HeldOut.percent(falls.getAverage()),
                HeldOut.percent(falls.getMax()),
                togetherNanos / singleNanos);
    }

    private Analysis open(String switching, SourceFile... more) {
        List<SourceFile> files =
                Stream.concat(Stream.of(liberty, verilog), Stream.of(more)).toList();
        Analysis analysis = Analysis.open(files, Settings.parse(Map.of("switching", switching, "threads", "1")), cache);
        Units units = analysis.timer().options().late().units();
        analysis.readSdc("""
                create_clock -name c -period 1e3
                set_input_delay 0 -clock c [all_inputs]
                set_output_delay 0 -clock c [all_outputs]
                set_input_transition %s [all_inputs]
                set_load %s [all_outputs]
                """.formatted(INPUT_SLEW_PS / units.ps(), OUTPUT_LOAD_FF / units.ff()));
        return analysis;
    }

    /** With no output delay, an output's hold slack is its shortest delay. */
    private static double[] shortest(Analysis analysis) {
        Slacks slacks = analysis.corners().slacks();
        return IntStream.of(slacks.pins())
                .sorted()
                .mapToDouble(pin -> slacks.of(pin, EARLY))
                .toArray();
    }

    /** A change to the clock re-times everything. */
    private static double retime(Analysis analysis, int round) {
        analysis.readSdc("set_clock_uncertainty -setup " + round % 2 + " c");
        long start = System.nanoTime();
        analysis.corners().update();
        return (double) (System.nanoTime() - start);
    }
}
