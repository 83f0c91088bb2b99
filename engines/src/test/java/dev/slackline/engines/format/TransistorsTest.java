package dev.slackline.engines.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.format.spice.Transistors;
import dev.slackline.engines.format.text.SourceFile;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransistorsTest {
    private static final String TEXT = """
            * Cells
            .MODEL N.1 nmos level = 1 $ binned
            *# shell date
            + vto=0.3
            .global VSS
            .SUBCKT Inv a y VPWR
            X1 a y / leg ; the only one
            .ENDS
            .subckt leg g d
            M1 d g vss vss n w=1u
            .ends
            .subckt unused a
            B1 a 0 v=1
            .ends
            """;

    private static Subcircuit inverter(String text) {
        return Transistors.read(List.of(SourceFile.of("cells.cdl", text)), new Warnings())
                .subcircuit("INV");
    }

    @Test
    void aDeckGetsTheCircuitAndNothingElse() {
        Subcircuit inverter = inverter(TEXT);
        assertThat(inverter.text()).isEqualTo("""
                .MODEL N.1 nmos level=1 vto=0.3
                .global vss
                vglobal1 vss 0 0
                .SUBCKT Inv a y VPWR
                X1 a y leg
                .ENDS
                .subckt leg g d
                M1 d g vss vss n w=1u
                .ends
                """);
        assertThat(inverter.instance("0", Map.of("A", "in", "Y", "out"))).isEqualTo("x0 in out slackline_supply Inv\n");
        assertThatThrownBy(() -> inverter.instance("0", Map.of("A", "in"))).hasMessageContaining("terminal y");
        assertThatThrownBy(() -> inverter.instance("0", Map.of("A", "1", "B", "2", "Y", "3")))
                .hasMessageContaining("no terminal B");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ".global VSS | .control | cells.cdl:5: .control has no place here.",
                "M1 d g | .control d g | cells.cdl:10: .control has no place in a cell.",
                ".global VSS | .include other.sp | cells.cdl:5: .include is not followed.",
                ".global VSS | .global clk | cells.cdl:5: The global node clk is no rail.",
                "vss n w | vss p w | cells.cdl:10: No file has the model p.",
                "vss vss n | vss n | cells.cdl:10: A transistor needs",
                "/ leg | / arm | cells.cdl:7: No file has the subcircuit arm.",
                ".ENDS | * | cells.cdl:6: This subcircuit has no .ends",
                "* Cells | + w=1 | cells.cdl:1: This line continues nothing.",
                "Inv a | Inw a | No netlist has a subcircuit INV."
            })
    void namesTheLineOfAFault(String right, String wrong, String message) {
        assertThatThrownBy(() -> inverter(TEXT.replace(right, wrong)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(message);
    }
}
