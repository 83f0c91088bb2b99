package dev.slackline.engines.timing;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreadsTest {
    private static final List<String> CHANGES = List.of(
            "set_timing_derate -late 1.1",
            "set_input_transition 90 [all_inputs]",
            "set_propagated_clock clk",
            "set_input_transition 5 [get_ports clk]");

    /** Levels of 1,500 gates are wide enough to be shared. */
    @ParameterizedTest
    @CsvSource({"false, single", "true, single", "true, simultaneous"})
    void anyNumberOfThreadsGivesTheSameBits(boolean placed, String switching) {
        List<SourceFile> files = new ArrayList<>(new SyntheticDesign(1500, 1, 4, 1).files());
        if (!placed) {
            files = List.of(
                    files.get(0),
                    SourceFile.of("top.v", open(files, 1, switching).write("v")),
                    files.get(3));
        }
        Analysis alone = open(files, 1, switching);
        Analysis shared = open(files, 4, switching);

        assertThat(shared.timer().wires().anyWire()).isEqualTo(placed);
        for (String change : CHANGES) {
            double[] before = values(alone);
            alone.readSdc(change);
            shared.readSdc(change);
            assertThat(values(shared)).as(change).isEqualTo(values(alone)).isNotEqualTo(before);
        }
    }

    private static Analysis open(List<SourceFile> files, int threads, String switching) {
        return Analysis.open(
                files, Settings.parse(Map.of("threads", "" + threads, "switching", switching)), LibraryCache.NONE);
    }

    private static double[] values(Analysis analysis) {
        Timer timer = analysis.timer();
        DoubleArrayList values = new DoubleArrayList();
        for (int vertex = 0; vertex < timer.topology().graph().vertexLimit(); vertex++) {
            for (int lane = 0; lane < LANES; lane++) {
                values.add(timer.propagation().slews().atVertex(vertex, lane));
            }
        }
        for (int pin : IntStream.of(timer.slacks().pins()).sorted().toArray()) {
            values.add(timer.slacks().of(pin, EARLY));
            values.add(timer.slacks().of(pin, LATE));
        }
        return values.toDoubleArray();
    }
}
