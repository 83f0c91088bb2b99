package dev.slackline.engines.embed;

import static dev.slackline.engines.embed.Check.HOLD;
import static dev.slackline.engines.embed.Check.SETUP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On two inverters in a row, whose delays are constants, so that every figure can be worked out on paper. */
class TimedDesignTest {
    private static final String INVERTER = """
            cell (%s) { area : %d;
              pin (A) { direction : input; capacitance : 1; }
              pin (Y) { direction : output; function : "!A";
                timing () { related_pin : "A"; timing_sense : negative_unate;
                  cell_rise (scalar) { values ("%d"); } cell_fall (scalar) { values ("%d"); }
                  rise_transition (scalar) { values ("4"); } fall_transition (scalar) { values ("3"); } } } }
            """;
    private static final String MACRO = """
            MACRO %1$s CLASS CORE ; SIZE %2$d BY 2 ; SITE core ;
              PIN A DIRECTION INPUT ; PORT LAYER m1 ; RECT 0.1 0.4 0.3 0.6 ; END END A
              PIN Y DIRECTION OUTPUT ; PORT LAYER m1 ; RECT 0.7 1.4 0.9 1.6 ; END END Y
            END %1$s
            """;
    private static final String DEF = """
            VERSION 5.8 ; DESIGN top ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 20000 2000 ) ;
            ROW r core 1000 0 N DO 18 BY 1 STEP 1000 0 ;
            COMPONENTS 2 ; - u1 SLOW + FIXED ( 3000 0 ) N ; - u2 SLOW + PLACED ( 10000 0 ) N ; END COMPONENTS
            PINS 2 ; - a + NET a + DIRECTION INPUT + FIXED ( 0 500 ) N ;
            - y + NET y + DIRECTION OUTPUT + FIXED ( 20000 1500 ) N ; END PINS
            NETS 3 ; - a ( PIN a ) ( u1 A ) ; - n ( u1 Y ) ( u2 A ) ; - y ( u2 Y ) ( PIN y ) ; END NETS
            END DESIGN
            """;
    private static final String UNMATCHED = "set_load 1 [get_ports %s]";
    private static final Map<String, String> NO_WIRES = Map.of("wire_r", "0", "wire_c", "0.1", "analysis", "itr");

    @TempDir
    Path folder;

    private final List<Path> files = new ArrayList<>();
    private TimedDesign design;
    private Timing timing;

    @BeforeEach
    void open() throws IOException {
        write(
                "cells.lib",
                "library (two) { time_unit : \"1ps\"; capacitive_load_unit (1, ff);\n"
                        + INVERTER.formatted("SLOW", 2, 30, 20) + INVERTER.formatted("FAST", 4, 12, 7) + "}");
        write(
                "cells.lef",
                "VERSION 5.8 ; SITE core CLASS CORE ; SIZE 1 BY 2 ; END core\n" + MACRO.formatted("SLOW", 1)
                        + MACRO.formatted("FAST", 2) + "END LIBRARY");
        write("top.def", DEF);
        write(
                "top.sdc",
                "create_clock -name c -period 45\nset_input_delay 5 -clock c a\nset_output_delay 0 -clock c y");
        design = TimedDesign.open(files, NO_WIRES);
        timing = design.timing();
        design.takeWarnings();
    }

    private void write(String name, String text) throws IOException {
        files.add(Files.writeString(folder.resolve(name), text));
    }

    private static String codeOf(Runnable call) {
        return catchThrowableOfType(RefusedException.class, call::run).code();
    }

    @Test
    void aCrossingBetweenDiesAddsItsDelay() {
        List<List<Integer>> distances = List.of(List.of(0, 2), List.of(2, 0));
        design.setDies(List.of("p", "q"), List.of(9.0, 9.0), distances, 7, 3);
        design.assignDie("p", List.of("u1"), List.of());
        design.assignDie("q", List.of(), List.of("y"));
        assertThat(design.layout().die("u2")).contains("p");
        assertThat(timing.worstSlack(SETUP)).isEqualTo(-10 - 7 - 2 * 3);
        assertThat(codeOf(() -> design.setDies(List.of("p", "q"), List.of(9.0), distances, 7, 3)))
                .isEqualTo("bad_field");
    }

    @Test
    void timesAWorkedExample() {
        // One inverter rises and the other falls: 45 - (5 + 30 + 20).
        assertThat(timing.worstSlack(SETUP)).isEqualTo(-10);
        assertThat(timing.tns(SETUP)).isEqualTo(-10);
        assertThat(timing.violations(SETUP)).isEqualTo(1);
        assertThat(timing.worstSlack(HOLD)).isEqualTo(55);
        assertThat(timing.takeChanges()).isEmpty();

        design.replaceCell("u2", "FAST");

        // The output falls at 5 + 30 + 7, and rises at 5 + 20 + 12.
        assertThat(timing.takeChanges()).containsExactly(new Endpoint("y", 3, 37));
        assertThat(timing.takeChanges()).isEmpty();
        PinTimes middle = timing.pin("u1/Y");
        assertThat(middle.arrival(SETUP, Edge.RISE)).isEqualTo(35);
        assertThat(middle.required(SETUP, Edge.FALL)).isEqualTo(33);
        assertThat(middle.slew(HOLD, Edge.FALL)).isEqualTo(3);
        assertThat(middle.slack(SETUP)).isEqualTo(3);
        List<TimingPath> paths = timing.worstPaths(SETUP, 5);
        assertThat(paths).extracting(TimingPath::slack).containsExactly(3.0, 8.0);
        assertThat(paths.get(0).stages())
                .extracting(stage -> stage.instance().orElse(""), TimingPath.Stage::edge, TimingPath.Stage::arrival)
                .containsExactly(
                        tuple("", Edge.FALL, 5.0),
                        tuple("u1", Edge.FALL, 5.0),
                        tuple("u1", Edge.RISE, 35.0),
                        tuple("u2", Edge.RISE, 35.0),
                        tuple("u2", Edge.FALL, 42.0),
                        tuple("", Edge.FALL, 42.0));

        design.assign("a", "01");
        assertThat(timing.value("u1/Y")).isEqualTo("10");
        assertThat(timing.pin("y").canSwitch(Edge.FALL)).isFalse();
        assertThat(timing.pin("y").arrival(SETUP, Edge.FALL)).isNaN();
        assertThat(timing.pin("y").slack(SETUP)).isEqualTo(8);
        assertThat(codeOf(() -> design.assign("y", "10"))).isEqualTo("logic_conflict");

        design.deleteNet("n");
        assertThat(timing.takeChanges()).containsExactly(new Endpoint("y", Double.NaN, Double.NaN));
        assertThat(timing.worstSlack(SETUP)).isNaN();
        assertThat(paths.get(0).stages().get(2).pin()).isEqualTo("u1/Y");
    }

    @Test
    void showsTheNetlistAndThePlacement() {
        design.makeInstance("loose", "FAST");
        Circuit circuit = design.circuit();
        assertThat(circuit.instances()).containsExactly("loose", "u1", "u2");
        assertThat(circuit.ports()).containsExactly("a", "y");
        assertThat(circuit.nets()).containsExactly("a", "n", "y");
        assertThat(circuit.cells()).containsExactly("FAST", "SLOW");
        assertThat(circuit.area(circuit.cellOf("loose"))).isEqualTo(4);
        assertThat(circuit.pinsOf("u2")).containsExactly("u2/A", "u2/Y");
        assertThat(circuit.pinsOn("y")).containsExactly("u2/Y", "y");
        assertThat(circuit.netOf("u2/A")).contains("n");
        assertThat(circuit.netOf("loose/A")).isEmpty();
        assertThat(circuit.instanceOf("u2/A")).contains("u2");
        assertThat(circuit.instanceOf("a")).isEmpty();
        assertThat(Stream.of("a", "y", "u1/A", "u1/Y").filter(circuit::isDriver))
                .containsExactly("a", "u1/Y");

        Layout layout = design.layout();
        assertThat(layout.rows())
                .extracting(Layout.Row::x, Layout.Row::y, Layout.Row::sites, Layout.Row::step, Layout.Row::orientation)
                .containsExactly(tuple(1.0, 0.0, 18, 1.0, "N"));
        assertThat(circuit.instances().stream().filter(layout::isFixed)).containsExactly("u1");
        assertThat(List.of(layout.x("loose"), layout.y("loose"), layout.pinX("loose/A"), layout.pinY("loose/A")))
                .allMatch(value -> value.isNaN());
        assertThat(List.of(layout.cellWidth("SLOW"), layout.cellHeight("SLOW"))).containsExactly(1.0, 2.0);
        assertThat(layout.illegalInstances()).containsExactly("loose");
        assertThat(layout.halfPerimeter()).isEqualTo(3.2 + (6.4 + 1) + 9.2, within(1e-9));

        design.move("u2", 12, 4, "FN");
        assertThat(List.of(layout.x("u2"), layout.y("u2"), layout.pinY("u2/A"))).containsExactly(12.0, 4.0, 4.5);
        assertThat(layout.orientation("u2")).isEqualTo("FN");
        assertThat(layout.pinX("u2/A")).isEqualTo(12.8, within(1e-9));
    }

    @Test
    void refusesWithItsOwnExceptionEverywhere() {
        assertThatThrownBy(() -> TimedDesign.open(List.of(files.get(0), folder.resolve("none.v")), Map.of()))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("none.v");
        assertThat(codeOf(() -> TimedDesign.open(files, Map.of("analysis", "x"))))
                .isEqualTo("bad_setting");
        assertThat(codeOf(() -> TimedDesign.open(files, Map.of()).timing().value("a")))
                .isEqualTo("needs_itr");
        assertThat(codeOf(() -> design.move("u1", 0, 0))).isEqualTo("fixed_instance");
        assertThat(codeOf(() -> design.move("u2", Double.NaN, 0))).isEqualTo("bad_field");
        assertThat(codeOf(() -> design.circuit().pinsOn("m"))).isEqualTo("unknown_net");
        assertThat(codeOf(() -> design.layout().x("u3"))).isEqualTo("unknown_instance");
        assertThat(codeOf(() -> design.layout().cellWidth("MID"))).isEqualTo("unknown_cell");
        assertThat(codeOf(() -> timing.pin("u1/Z"))).isEqualTo("unknown_pin");
        assertThat(codeOf(() -> timing.worstPaths(HOLD, -1))).isEqualTo("bad_field");
        assertThat(codeOf(() -> design.export("gds"))).isEqualTo("bad_field");
        assertThat(codeOf(() -> design.optimize("legalise", Map.of()))).isEqualTo("unknown_method");
        assertThat(codeOf(() -> design.optimize("legalize", Map.of("seed", "one"))))
                .isEqualTo("bad_field");
        assertThat(timing.worstPaths(SETUP, Integer.MAX_VALUE)).hasSize(2);
    }

    @Test
    void undoesAScriptThatFailsHalfWay() {
        String script = "set_input_delay 0 -clock c a\n" + UNMATCHED.formatted("lost") + "\nno_such_command";
        assertThat(codeOf(() -> design.sdc(script))).isEqualTo("bad_file");
        assertThat(timing.worstSlack(SETUP)).isEqualTo(-10);
        assertThat(design.takeWarnings()).isEmpty();
    }

    @Test
    void undoesAGroupOnAnyExceptionAndOnlyThatGroup() {
        List<Checkpoint> inside = new ArrayList<>();
        design.atomically(() -> {
            design.replaceCell("u2", "FAST");
            assertThatThrownBy(() -> design.atomically(() -> {
                        inside.add(design.checkpoint());
                        design.replaceCell("u1", "FAST");
                        assertThat(timing.takeChanges()).containsExactly(new Endpoint("y", 21, 24));
                        throw new StackOverflowError();
                    }))
                    .isInstanceOf(StackOverflowError.class);
        });
        assertThat(timing.takeChanges()).containsExactly(new Endpoint("y", 3, 37));
        assertThat(codeOf(inside.get(0)::rollback)).isEqualTo("unknown_checkpoint");
    }

    @Test
    void rollsBackAnyNumberOfTimesButNotOutOfAGroup() {
        Checkpoint first = design.checkpoint();
        design.replaceCell("u2", "FAST");
        Checkpoint second = design.checkpoint();
        for (int round = 0; round < 2; round++) {
            design.replaceCell("u1", "FAST");
            second.rollback();
            assertThat(timing.worstSlack(SETUP)).isEqualTo(3);
        }
        assertThatIllegalStateException().isThrownBy(() -> design.atomically(first::rollback));
        assertThat(timing.worstSlack(SETUP)).isEqualTo(3);
        first.rollback();
        assertThat(timing.worstSlack(SETUP)).isEqualTo(-10);
        assertThat(timing.takeChanges()).isEmpty();
        assertThat(codeOf(second::rollback)).isEqualTo("unknown_checkpoint");
        first.close();
        assertThat(codeOf(first::rollback)).isEqualTo("unknown_checkpoint");
    }

    @Test
    void keepsNoHistoryThatNothingCanReturnTo() {
        Analysis analysis =
                Analysis.open(files.stream().map(SourceFile::of).toList(), Settings.parse(NO_WIRES), LibraryCache.NONE);
        Journal journal = analysis.design().journal();
        TimedDesign own = new TimedDesign(analysis);
        List<Runnable> uses = List.of(
                () -> own.move("u2", 7.3, 0),
                () -> own.optimize("legalize", Map.of()),
                () -> own.atomically(() -> own.makeNet("m")),
                () -> {
                    Checkpoint older = own.checkpoint();
                    own.deleteNet("m");
                    Checkpoint newer = own.checkpoint();
                    own.replaceCell("u2", "FAST");
                    older.close();
                    newer.rollback();
                    own.makeNet("k");
                    newer.close();
                });
        for (Runnable use : uses) {
            long before = journal.position();
            use.run();
            assertThat(journal.position()).isGreaterThan(before);
            assertThatIllegalArgumentException().isThrownBy(() -> journal.undoTo(journal.position() - 1));
        }
    }

    @Test
    void keepsWarningsThroughJobsAndRefusals() {
        design.sdc(UNMATCHED.formatted("first"));
        // Only timing finds this loop.
        design.makeInstance("ring", "SLOW");
        design.makeNet("round");
        design.connectPin("ring/A", "round");
        design.connectPin("ring/Y", "round");
        assertThatThrownBy(() -> design.atomically(() -> {
                    design.sdc(UNMATCHED.formatted("undone"));
                    timing.tns(SETUP);
                    design.deleteNet("none");
                }))
                .isInstanceOf(RefusedException.class);
        design.sdc(UNMATCHED.formatted("last"));
        design.optimize("legalize", Map.of());
        assertThat(design.takeWarnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("first"),
                        warning -> assertThat(warning).contains("ring"),
                        warning -> assertThat(warning).contains("last"));
        assertThat(design.takeWarnings()).isEmpty();
    }

    @Test
    void countsTheWarningsThatItHasNoRoomFor() {
        for (int index = 0; index < 1007; index++) {
            design.sdc(UNMATCHED.formatted("p" + index));
        }
        assertThat(codeOf(() -> design.sdc(UNMATCHED.formatted("q") + "\nno_such_command")))
                .isEqualTo("bad_file");
        assertThat(design.takeWarnings()).hasSize(1001).last().asString().contains("7 more warnings");
    }

    @Test
    void runsAJobUnlessInterrupted() {
        design.move("u2", 7.3, 0.4);
        Thread.currentThread().interrupt();
        String code = codeOf(() -> design.optimize("legalize", Map.of()));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(code).isEqualTo("cancelled");
        assertThat(design.optimize("legalize", Map.of("dont_touch", List.of("u1")))
                        .editCount())
                .isEqualTo(1);
        assertThat(design.export("def")).contains("( 7000 0 ) N");
    }
}
