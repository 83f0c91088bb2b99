package dev.slackline.engines.timing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AllocationTest {
    private static final int EDITS = 300;

    @ParameterizedTest
    @CsvSource({
        "single, ''",
        "single, set_propagated_clock clk; set_timing_derate -late 1.1; set_multicycle_path 2 -through g3_3/Y",
        "simultaneous, ''"
    })
    void propagationAllocatesNothing(String switching, String constraints) {
        Analysis analysis = Analysis.open(
                new SyntheticDesign(16, 2, 8, 1).files(),
                Settings.parse(Map.of("switching", switching)),
                LibraryCache.NONE);
        analysis.readSdc(constraints);
        Timer timer = analysis.timer();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = 0;
        // The first pass compiles cells and lets the columns grow.
        for (int pass = 0; pass < 3; pass++) {
            allocated = 0;
            for (int edit = 0; edit < EDITS; edit++) {
                String name = edit % 10 == 0 ? "r9_" + edit % 16 : "g" + (1 + edit % 8) + "_" + edit % 15;
                String cell = analysis.design()
                        .netlist()
                        .cell(analysis.editor().instance(name))
                        .name();
                for (String size : List.of(cell.replaceAll("_X.", "_X4"), cell)) {
                    analysis.editor().replaceCell(name, size);
                    long before = threads.getCurrentThreadAllocatedBytes();
                    timer.update();
                    allocated += threads.getCurrentThreadAllocatedBytes() - before;
                }
            }
        }

        assertThat(timer.propagation().pinsTimed()).isGreaterThan(10L * EDITS);
        assertThat(allocated).isZero();
    }
}
