package dev.slackline.server.cli;

import static dev.slackline.engines.library.Lane.RISE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.characterization.CharacterizationReader;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Drive;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.Programs;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Characterises a square-law NAND, and holds a session against a deck of the test's own. Needs {@code ngspice}. */
class CharacterizeTest {
    private static final String MODELS = """
            .model n nmos level=1 vto=0.3 kp=100u lambda=0.1
            .model p pmos level=1 vto=-0.3 kp=50u lambda=0.1
            """;

    private static final String NETLIST = """
            .subckt NAND2_X1 A B Y VDD VSS
            m1 Y A mid VSS n w=1u l=0.1u
            m2 mid B VSS VSS n w=1u l=0.1u
            m3 Y A VDD VDD p w=1u l=0.1u
            m4 Y B VDD VDD p w=1u l=0.1u
            c1 Y VSS 1f
            c2 mid VSS 0.3f
            .ends
            """;

    private static final String POINT = """
            library (point) {
              delay_model : table_lookup; time_unit : "1ps"; capacitive_load_unit (1, ff);
              cell (NAND2_X1) {
                pin (A, B) { direction : input; capacitance : 1; }
                pin (Y) {
                  direction : output; function : "!(A & B)";
                  timing () { related_pin : "A"; cell_rise (scalar) { values ("%s"); } rise_transition (scalar) { values ("%s"); } }
                  timing () { related_pin : "B"; cell_rise (scalar) { values ("%s"); } rise_transition (scalar) { values ("%s"); } }
                }
              }
            }
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("cells.lib"), TextFiles.read(RandomCircuit.LIBRARY.liberty()));
        Files.writeString(folder.resolve("cells.cdl"), NETLIST);
        Files.writeString(folder.resolve("models.sp"), MODELS);
    }

    private Invocation characterize(String... options) {
        Stream<String> files = Stream.of("cells.lib", "cells.cdl", "models.sp").map(this::path);
        return Invocation.timed(
                "",
                Stream.of(Stream.of("characterize", "--write", path("cells.char")), files, Stream.of(options))
                        .flatMap(words -> words)
                        .toArray(String[]::new));
    }

    private String path(String name) {
        return folder.resolve(name).toString();
    }

    /** Stands in for ngspice: logs each call, and fails as on a circuit that does not converge after so many. */
    private String failingAfter(int runs) throws IOException {
        Path script = Files.writeString(folder.resolve("spice" + runs), """
                #!/bin/sh
                echo >> '%s'
                [ "$(wc -l < '%1$s')" -le %s ] && exec ngspice "$@"
                echo 'doAnalyses: TRAN:  Timestep too small'
                """.formatted(path("calls" + runs), runs));
        assertThat(script.toFile().setExecutable(true)).isTrue();
        return script.toString();
    }

    @Test
    void resumesAfterAFailureAndFitsTheSimulations() throws Exception {
        Programs.require("ngspice");
        Invocation failed = characterize("--vdd", "1", "--threads", "1", "--ngspice", failingAfter(15));
        assertThat(failed.status()).isOne();
        assertThat(failed.err())
                .contains(
                        "No netlist has a subcircuit AND2_X1",
                        "NAND2_X1, Y rising from A and B, at ",
                        "Timestep too small");
        assertThat(folder.resolve("cells.char")).doesNotExist();

        Invocation resumed = characterize("--vdd", "1", "--threads", "2", "--ngspice", failingAfter(99));
        assertThat(resumed.status()).as(resumed.err()).isZero();
        assertThat(Files.readAllLines(folder.resolve("calls99"))).hasSize(40 - 15);
        assertThat(folder.resolve("cells.char.partial")).doesNotExist();

        double[] skews = {-25, -10, 0, 8, 20};
        double[] truth = simulate(skews);
        double together = 0;
        double single = 0;
        for (int index = 0; index < skews.length; index++) {
            double delay = truth[4 + 2 * index] - Math.min(0, skews[index]);
            together += Math.abs(rise(truth, skews[index], "simultaneous") - truth[4 + 2 * index]) / delay;
            single += Math.abs(rise(truth, skews[index], "single") - truth[4 + 2 * index]) / delay;
        }
        assertThat(together / skews.length).isLessThan(0.05);
        assertThat(single / skews.length).isGreaterThan(0.2);
    }

    /** With slews of 30 ps on A and 18 ps on B: the output's time and slew for A alone, B alone, and each skew. */
    private double[] simulate(double[] skews) throws IOException, InterruptedException {
        StringBuilder deck =
                new StringBuilder("check\n" + MODELS + NETLIST + "v1 vdd 0 1\n.temp 25\n.tran 0.2p 300p\n");
        for (int copy = 0; copy < skews.length + 2; copy++) {
            double a = copy == 1 ? 900 : 100;
            double b = copy == 0 ? 900 : copy == 1 ? 100 : 100 + skews[copy - 2];
            deck.append("""
                    va# a# 0 pwl(0 1 %sp 1 %sp 0)
                    vb# b# 0 pwl(0 1 %sp 1 %sp 0)
                    x# a# b# y# vdd 0 NAND2_X1
                    c# y# 0 7f
                    .meas tran time# trig at=100p targ v(y#) val=0.5 rise=1
                    .meas tran slew# trig v(y#) val=0.2 rise=1 targ v(y#) val=0.8 rise=1
                    """.formatted(a - 25, a + 25, b - 15, b + 15).replace("#", "" + copy));
        }
        Map<String, Double> times = new Ngspice("ngspice", folder).measure(deck + ".end\n");
        return IntStream.range(0, 2 * (skews.length + 2))
                .mapToDouble(at -> times.get((at % 2 == 0 ? "time" : "slew") + at / 2))
                .toArray();
    }

    private double rise(double[] alone, double skew, String switching) {
        Channel session = Sessions.open(
                Map.of("switching", switching),
                List.of(
                        SourceFile.of("point.lib", POINT.formatted(alone[0], alone[1], alone[2], alone[3])),
                        SourceFile.of(folder.resolve("cells.char")),
                        SourceFile.of("top.v", "module top (a, b); input a, b; NAND2_X1 u (.A(a), .B(b)); endmodule"),
                        SourceFile.of("top.sdc", """
                                create_clock -name c -period 1000
                                set_input_delay 0 -clock c a; set_input_transition 30 a
                                set_input_delay %s -clock c b; set_input_transition 18 b
                                """.formatted(skew))));
        return Sessions.pin(session, "u/Y").rise().arrival().early();
    }

    @Test
    void currentsGiveBackTheTransistorsAndEndTheEstimate() throws IOException {
        Programs.require("ngspice");
        Invocation run = characterize("--vdd", "1.1", "--currents");
        assertThat(run.status()).as(run.err()).isZero();
        SourceFile file = SourceFile.of(folder.resolve("cells.char"));
        Library library = LibertyReader.read(RandomCircuit.LIBRARY.liberty(), new Warnings());
        Drive up = CharacterizationReader.read(List.of(file), library, new Warnings())
                .currents()
                .byArc()
                .get(new Currents.Key("NAND2_X1", "A", "Y", RISE));
        // A level 1 transistor follows W / L, the square law below saturation, and the power 1.5 of the temperature.
        assertThat(up.lengthPower()).isCloseTo(1, within(0.1));
        assertThat(up.alpha()).isBetween(1.4, 2.1);
        assertThat(up.threshold()).isCloseTo(0.3, within(0.1));
        assertThat(up.mobility()).isCloseTo(1.5, within(0.2));
        Channel session = Sessions.open(
                Map.of(),
                List.of(
                        RandomCircuit.LIBRARY.liberty(),
                        file,
                        SourceFile.of("top.v", "module top (a); input a; INV_X1 u (.A(a)); endmodule")));
        assertThat(session.apply(new Op.SetOperatingPoint(1.0, null)).warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--vdd 1 --ngspice no-such-spice | 1 | Cannot find the program no-such-spice. Install ngspice",
                "--vdd 1 --cells NAND2_X9 | 2 | The library has no cell NAND2_X9. Did you mean",
                "--vdd 1 --cells NAND2_X1,NOR2_X1 | 2 | No netlist has a subcircuit NOR2_X1.",
                "--vdd 1 --cells XOR2_X1 | 2 | XOR2_X1 has no inputs that switch in parallel.",
                "--vdd 1 --currents --cells AND2_X1 | 2 | AND2_X1 is no inverting gate",
                "--vdd -1 | 2 | --vdd cannot be -1.0."
            })
    void namesWhatIsMissing(String options, int status, String message) {
        Invocation run = characterize(options.split(" ", -1));
        assertThat(run.status()).isEqualTo(status);
        assertThat(run.err()).contains(message);
        assertThat(folder).isDirectoryNotContaining("glob:**.char*");
    }
}
