package dev.slackline.engines.format.sdc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.design.Editor;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.tcl.OutsideProgram;
import dev.slackline.engines.library.Cell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreedomCommandsTest {
    private static final String ALL = Bench.CLOCKS + """
            set_dont_touch [get_cells {s0 flat/out a_reg[0]}]
            set_dont_touch [get_nets {held s1/both}]
            set_dont_use [get_lib_cells */*]
            unset_dont_use */INV
            set_multicycle_path 2 -to sync/D
            """;

    private final Bench bench = new Bench();

    private List<String> kept() {
        Netlist netlist = bench.design.netlist();
        return Stream.concat(
                        Arrays.stream(bench.constraints.dontTouch.ids()).mapToObj(netlist::instanceName),
                        Arrays.stream(bench.constraints.dontTouchNets.ids())
                                .mapToObj(net -> "net " + netlist.netName(net)))
                .sorted()
                .toList();
    }

    private List<String> banned() {
        return bench.design.library().cells().values().stream()
                .filter(cell -> !bench.constraints.mayUse(cell))
                .map(Cell::name)
                .sorted()
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            set_dont_touch mix                                                 | mix
            set_dont_touch [get_cells s0] TRUE                                 | s0/g, s0/r
            set_dont_touch [get_nets held]                                     | net held
            set_dont_touch {held mix} 1                                        | mix, net held
            set_dont_touch [get_lib_cells */INV]                               | back, ckinv
            set_dont_touch {s0 mix held}; unset_dont_touch {s0/g held}         | mix, s0/r
            set_dont_touch {s0 mix}; set_dont_touch s0 false                   | mix
            set_dont_touch {div mix back}; remove_dont_touch [get_lib_cells */DFF] | back, mix
            """)
    void marksInstancesAndNets(String script, String expected) {
        bench.quietly(script);

        assertThat(String.join(", ", kept())).isEqualTo(expected);
    }

    @Test
    void marksEveryInstanceOfTheDesignButNoPort() {
        bench.quietly("set_dont_touch [current_design]");

        assertThat(kept())
                .containsExactlyInAnyOrderElementsOf(bench.design.netlist().instanceNames());
    }

    @Test
    void bansCellsAndAllowsThemAgain() {
        bench.quietly("set_dont_use {*/BUF cells/INV}; set_dont_use [get_lib_cells */AND*]");
        assertThat(banned()).containsExactly("AND2", "BUF", "INV");

        bench.quietly("unset_dont_use */BUF; set_dont_use */AND2 false");

        assertThat(banned()).containsExactly("INV");
        assertThat(bench.written())
                .contains("set_dont_use [get_lib_cells {*/INV}]")
                .doesNotContain("unset_dont_use");
    }

    @Test
    void saysWhatItCannotUse() {
        assertThat(bench.read("set_dont_use */NONESUCH"))
                .singleElement()
                .asString()
                .contains("a.sdc:1", "NONESUCH");
        assertThat(bench.read("set_dont_touch [get_ports en]"))
                .singleElement()
                .asString()
                .contains("a.sdc:1", "port en");
        assertThatThrownBy(() -> bench.read("\nset_dont_touch mix back"))
                .hasMessageContainingAll("a.sdc:2", "true or false", "one list");
        assertThat(kept()).isEmpty();
        assertThat(banned()).isEmpty();
    }

    @Test
    void isUndoneAndDiesWithItsInstance() {
        bench.quietly("set_dont_touch mix; set_dont_use */BUF");
        Journal journal = bench.design.journal();
        journal.start();
        long start = journal.position();
        Editor editor = new Editor(bench.design);
        editor.deleteInstance("mix");
        editor.makeInstance("mix", "AND2");
        bench.quietly("set_dont_touch held; unset_dont_use */BUF; set_dont_use */INV");
        assertThat(kept()).containsExactly("net held");
        assertThat(banned()).containsExactly("INV");

        journal.undoTo(start);

        assertThat(kept()).containsExactly("mix");
        assertThat(banned()).containsExactly("BUF");
    }

    @Test
    void readsBackWhatItWrites() throws Exception {
        bench.quietly(ALL);
        Bench again = new Bench();

        again.quietly(bench.written());

        assertThat(kept()).hasSize(6);
        assertThat(again.state()).isEqualTo(bench.state());
        assertThat(again.constraints.dontUse()).hasSize(4).isEqualTo(bench.constraints.dontUse());
    }

    /** OpenSTA 2.0.17 has none of these commands. So each is written under a condition. */
    @Test
    void costsOpenStaNoOtherConstraint(@TempDir Path directory) throws Exception {
        bench.quietly(ALL);
        Files.writeString(directory.resolve("cells.lib"), Bench.resource("cells.lib"));
        Files.writeString(directory.resolve("top.v"), Bench.resource("top.v"));

        List<String> with = sta(directory, bench.written());

        assertThat(with)
                .anyMatch(line -> line.startsWith("sync/D"))
                .isEqualTo(sta(directory, Bench.CLOCKS + "set_multicycle_path 2 -to sync/D\n"))
                .isNotEqualTo(sta(directory, Bench.CLOCKS));
    }

    private static List<String> sta(Path directory, String sdc) throws Exception {
        Files.writeString(directory.resolve("top.sdc"), sdc);
        String script = """
                read_liberty cells.lib
                read_verilog top.v
                link_design top
                read_sdc top.sdc
                report_checks -group_count 99 -format end -digits 4
                """;
        return OutsideProgram.run(directory, script, "sta", "-no_init", "-no_splash", "-exit")
                .lines()
                .toList();
    }
}
