package dev.slackline.loadtest.switching;

import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.characterize.Fixture;
import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.loadtest.accuracy.LibertyText;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The timer's errors on slews, loads and skews that the fit has not seen. Its tables are the simulated pin-to-pin values
 * of each point, so that the error is that of the model and not of a library made from other transistors.
 */
final class HeldOut {
    static final String HEADER = """
            | Cell | Points | Delay: pin-to-pin | estimate | characterised | its median | its sum over the delays' | Slew: pin-to-pin | estimate | characterised |
            |---|---|---|---|---|---|---|---|---|---|""";

    private static final int DRIVES = 60;
    private static final int TRIALS = 5;

    private static final String LIBRARY = """
            library (point) {
              delay_model : table_lookup; time_unit : "1ps"; capacitive_load_unit (1, ff);
              %s
              cell (%s) { %s pin (%s) { direction : output; function : "%s"; %s } }
            }
            """;

    private static final String ARC = """
            timing () {
              related_pin : "%s";
              cell_rise (scalar) { values ("%2$s"); } rise_transition (scalar) { values ("%3$s"); }
              cell_fall (scalar) { values ("%2$s"); } fall_transition (scalar) { values ("%3$s"); }
            }
            """;

    private HeldOut() {}

    static String row(Cell cell, Simulator simulator, SourceFile ratios) throws IOException, InterruptedException {
        List<Fixture> fixtures = Fixture.allOf(cell);
        Random random = new Random(cell.name().hashCode());
        double[][] delayErrors = new double[3][DRIVES * TRIALS];
        double[][] slewErrors = new double[3][DRIVES * TRIALS];
        double missedPs = 0;
        double delaysPs = 0;
        for (int draw = 0; draw < DRIVES; draw++) {
            Simulator.Drive drive = Simulator.Drive.random(fixtures.get(draw % fixtures.size()), random);
            List<MeasuredEdge> alone = simulator.alone(drive);
            double spread =
                    alone.stream().mapToDouble(MeasuredEdge::delay).average().orElse(0)
                            + drive.slews().doubleStream().average().orElse(0) / 2;
            List<double[]> trials = Stream.generate(() -> arrivals(drive, spread, random))
                    .limit(TRIALS)
                    .toList();
            List<MeasuredEdge> truth = simulator.together(drive, trials);
            for (int trial = 0; trial < TRIALS; trial++) {
                double[] arrivals = trials.get(trial);
                List<SourceFile> files = files(drive, alone, arrivals);
                List<MeasuredEdge> timed = List.of(
                        time(drive.fixture(), arrivals, "single", files),
                        time(drive.fixture(), arrivals, "simultaneous", files),
                        time(
                                drive.fixture(),
                                arrivals,
                                "simultaneous",
                                Stream.concat(files.stream(), Stream.of(ratios)).toList()));
                double first = Arrays.stream(arrivals).min().orElse(0);
                missedPs += Math.abs(timed.get(2).delay() - truth.get(trial).delay());
                delaysPs += Math.abs(truth.get(trial).delay() - first);
                for (int model = 0; model < timed.size(); model++) {
                    delayErrors[model][TRIALS * draw + trial] =
                            Math.abs((timed.get(model).delay() - first)
                                            / (truth.get(trial).delay() - first)
                                    - 1);
                    slewErrors[model][TRIALS * draw + trial] =
                            Math.abs(timed.get(model).slew() / truth.get(trial).slew() - 1);
                }
            }
        }
        double[] sorted = Arrays.stream(delayErrors[2]).sorted().toArray();
        return "| `%s` | %s | %s | %s | %s | %s |"
                .formatted(
                        cell.name(),
                        sorted.length,
                        means(delayErrors),
                        percent(sorted[sorted.length / 2]),
                        percent(missedPs / delaysPs),
                        means(slewErrors));
    }

    /** Two or more inputs switch, each at a time drawn evenly from the spread. */
    private static double[] arrivals(Simulator.Drive drive, double spread, Random random) {
        double[] arrivals = Simulator.steady(drive);
        random.ints(0, arrivals.length)
                .distinct()
                .limit(2L + random.nextInt(arrivals.length - 1))
                .forEach(member -> arrivals[member] = spread * random.nextDouble());
        return arrivals;
    }

    private static String means(double[][] errors) {
        return Stream.of(errors)
                .map(each -> percent(Arrays.stream(each).average().orElse(0)))
                .collect(Collectors.joining(" | "));
    }

    static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    private static List<SourceFile> files(Simulator.Drive drive, List<MeasuredEdge> alone, double[] arrivals) {
        Fixture fixture = drive.fixture();
        Cell cell = fixture.cell();
        String output = cell.pin(fixture.outputSlot()).name();
        List<String> inputs = IntStream.range(0, cell.sinkCount())
                .mapToObj(slot -> cell.pin(slot).name())
                .toList();
        StringBuilder arcs = new StringBuilder();
        StringBuilder sdc = new StringBuilder("create_clock -name c -period 1e6\n");
        for (int member = 0; member < fixture.size(); member++) {
            String input = inputs.get(fixture.slot(member));
            arcs.append(ARC.formatted(
                    input, alone.get(member).delay(), alone.get(member).slew()));
            sdc.append("set_input_delay %s -clock c %s\nset_input_transition %s %2$s\n"
                    .formatted(
                            Double.isFinite(arrivals[member]) ? arrivals[member] : 0,
                            input,
                            drive.slews().getDouble(member)));
        }
        String library = LIBRARY.formatted(
                LibertyText.thresholds(fixture.thresholds(fixture.edge())),
                cell.name(),
                "pin (" + String.join(", ", inputs) + ") { direction : input; capacitance : 0; }",
                output,
                minterms(requireNonNull(cell.pin(fixture.outputSlot()).function()), inputs),
                arcs);
        String verilog = "module top (%s); input %1$s; %s u (%s, .%s(y)); endmodule\n"
                .formatted(
                        String.join(", ", inputs),
                        cell.name(),
                        inputs.stream().map(pin -> "." + pin + "(" + pin + ")").collect(Collectors.joining(", ")),
                        output);
        return List.of(
                SourceFile.of("point.lib", library),
                SourceFile.of("point.v", verilog),
                SourceFile.of("point.sdc", sdc.toString()));
    }

    private static String minterms(BoolExpr function, List<String> inputs) {
        return IntStream.range(0, 1 << inputs.size())
                .filter(row -> function.holds(pin -> (row >> inputs.indexOf(pin) & 1) != 0))
                .mapToObj(row -> inputs.stream()
                        .map(pin -> (row >> inputs.indexOf(pin) & 1) != 0 ? pin : "!" + pin)
                        .collect(Collectors.joining(" & ", "(", ")")))
                .collect(Collectors.joining(" | "));
    }

    /** Timing simulation: refinement with every input assigned. */
    private static MeasuredEdge time(Fixture fixture, double[] arrivals, String switching, List<SourceFile> files) {
        Analysis analysis = Analysis.open(
                files, Settings.parse(Map.of("analysis", "itr", "switching", switching)), LibraryCache.NONE);
        for (int slot = 0; slot < fixture.cell().sinkCount(); slot++) {
            int member = fixture.group().slots().indexOf(slot);
            int before = fixture.group().startsHigh(slot) ? 1 : 0;
            int after = member >= 0 && Double.isFinite(arrivals[member]) ? 1 - before : before;
            analysis.corners()
                    .refinement()
                    .assign(analysis.editor().pin(fixture.cell().pin(slot).name()), new TwoFrames(before, after));
        }
        int output = analysis.editor()
                .pin("u/" + fixture.cell().pin(fixture.outputSlot()).name());
        PinTiming timing = PinTiming.of(analysis.timer(), output);
        int lane = Lane.of(LATE, fixture.edge());
        return new MeasuredEdge(timing.arrival().get(lane), timing.slew().get(lane));
    }
}
