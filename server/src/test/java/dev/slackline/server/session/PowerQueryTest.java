package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.OpenSta;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PowerQueryTest {
    private static final String VERILOG = """
            module top (clk, a, b, y); input clk, a, b; output y;
            INV_X1 inv (.A(a), .Y(n1)); BUF_X2 buffer (.A(n1), .Y(n2)); NAND2_X4 nand2 (.A(n1), .B(n2), .Y(n3));
            OR2_X1 or2 (.A(n3), .B(b), .Y(n4)); NAND3_X2 nand3 (.A(n4), .B(n4), .C(n4), .Y(n5));
            DFF_X1 register (.CK(clk), .D(n5), .Q(y), .QN(n6)); endmodule
            """;

    private static final String SDC = """
            create_clock -period 500 [get_ports clk]
            set_input_delay 0 -clock clk {a b}
            set_input_transition 20 {a b}
            set_load 6 y
            set_power_activity -global -activity 0.2 -duty 0.5
            """;

    /**
     * OpenSTA 2.0.17 charges each toggle a rise's energy and a fall's, so twice ours. It does not scale an
     * output's weights to 1, and a NAND3's come to 1.25. It halves what a register's data pin costs, a 23rd of the whole.
     */
    private static final Map<String, Double> INTERNAL_RATIOS =
            Map.of("inv", 2.0, "buffer", 2.0, "nand2", 2.0, "or2", 2.0, "nand3", 2.5, "register", 2 - 1.0 / 23);

    @Test
    void agreesWithOpenStaAtEqualActivity(@TempDir Path folder) throws IOException, InterruptedException {
        // It counts only tables that name a supply pin, and takes the larger of a pin's two capacitances.
        String library = TextFiles.read(RandomCircuit.LIBRARY.liberty())
                .replace("nom_voltage : 1.1;", "nom_voltage : 1.1; voltage_map (VDD, 1.1);")
                .replace("area :", "pg_pin (VDD) { voltage_name : VDD; pg_type : primary_power; } area :")
                .replace("direction :", "related_power_pin : VDD; direction :")
                .replace("internal_power () {", "internal_power () { related_pg_pin : VDD;")
                .replaceAll("fall_capacitance : [\\d.]+;", "");
        List<List<String>> theirs =
                OpenSta.run(folder, Map.of("cells.lib", library, "top.v", VERILOG, "top.sdc", SDC), """
                foreach cell [get_cells *] { puts "= [get_full_name $cell] [sta::instance_power $cell [sta::cmd_corner]]" }
                """);
        Channel session = Sessions.open(
                Map.of(),
                List.of(
                        SourceFile.of("cells.lib", library),
                        SourceFile.of("top.v", VERILOG),
                        SourceFile.of("top.sdc", SDC)));
        Map<String, Result.PowerShare> ours = power(session, null).instances().stream()
                .collect(Collectors.toMap(Result.PowerShare::name, share -> share));

        assertThat(theirs).hasSameSizeAs(INTERNAL_RATIOS.keySet()).allSatisfy(words -> {
            Result.PowerShare share = ours.get(words.get(0));
            assertThat(share.internal() * INTERNAL_RATIOS.get(share.name()))
                    .isCloseTo(1e6 * Double.parseDouble(words.get(1)), withinPercentage(2.5));
            assertThat(share.switching()).isCloseTo(1e6 * Double.parseDouble(words.get(2)), withinPercentage(0.1));
            assertThat(share.leakage()).isCloseTo(1e6 * Double.parseDouble(words.get(3)), withinPercentage(0.1));
        });
    }

    @Test
    void answersForTheHungriestCornerUnlessOneIsNamed() {
        Channel session = Sessions.open(Sessions.TWO_CORNERS, "top.v", VERILOG, "top.sdc", SDC);
        Result.Power worst = power(session, null);

        assertThat(worst.total())
                .isEqualTo(Math.max(
                        power(session, "slow").total(),
                        power(session, "typical").total()))
                .isCloseTo(
                        worst.groups().stream()
                                .mapToDouble(Result.PowerShare::total)
                                .sum(),
                        within(1e-6))
                .isCloseTo(2 * worst.energy(), within(1e-6));
        assertThat(power(session, "slow").leakage())
                .isCloseTo(power(session, "typical").leakage() / 1.25, within(1e-3));
        assertThat(worst).isEqualTo(power(session, worst.corner()));
        assertThat(worst.activity()).isEqualTo(new Result.ActivityCounts("simulation", 0, 7, 0, 3));
        assertThat(Sessions.refusal(session, new Op.GetPower(-1, null)).code()).isEqualTo("bad_field");
    }

    private static Result.Power power(Channel session, @Nullable String corner) {
        return Sessions.ask(session, new Op.GetPower(10, corner), Result.Power.class);
    }
}
