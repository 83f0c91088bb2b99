package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Sessions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperatingMapTest {
    private static final String NETLIST = """
            module top (a, y); input a; output y;
              INV_X1 u1 (.A(a), .Y(n)); INV_X1 \\u[2] (.A(n), .Y(y));
            endmodule
            """;

    private final Channel session = Sessions.open(Map.of(), "top.v", NETLIST);

    private static Result.OperatingPoint at(Channel session, String instance) {
        return Sessions.ask(session, new Op.GetOperatingPoint(instance, null), Result.OperatingPoint.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                """
                Instance,Terminal,Layer,X location,Y location,Voltage
                u\\[2\\],VDD,metal1,1.5,2.5,1.06
                u\\[2\\],VDD,metal1,1.9,2.5,1.05
                u\\[2\\],VDD,metal2,1,2,1.07
                """,
                "Instance name, X location, Y location, Voltage\nu[2], 1.5, 2.5, 1.05\n",
                "\uFEFFIR drop, run 7;;\r\n;;\r\nInstance;VDD (V);\r\nu[2];1,05;\r\n;;\r\n",
                "sep=,\n\"Instance\",\"Supply [mV]\"\n\"u[2]\",\"1050,0\"",
                "vdd\tinstance\r1.05E+00\tu[2]\r"
            })
    void readsWhatToolsAndSpreadsheetsWrite(String text) {
        session.apply(new Op.Csv(text));
        for (Channel each : List.of(session, Sessions.open(Map.of(), "top.v", NETLIST, "drop.csv", text))) {
            assertThat(at(each, "u[2]").vdd()).isEqualTo(1.05);
            assertThat(at(each, "u1").vdd()).isEqualTo(1.1);
        }
    }

    @Test
    void aGroundsRowsAndTilesAddToASupplys() {
        session.apply(new Op.Move("u1", 10, 0), new Op.Move("u[2]", 9.9, 0), new Op.Csv("instance,vdd\nu1,1\n"));
        assertThat(session.apply(new Op.Csv("Instance,Terminal,Voltage,Owner\nu1,VGND,0.02,me\nu1,VNB,0,me\n"))
                        .warnings())
                .containsExactly(
                        "csv:1: The column 'Owner' is not used.",
                        "csv:3: VNB is a well's bias, which is not modelled.");
        session.apply(new Op.Csv("x1,y1,x2,y2,Temperature (K)\n0,0,10,10,300.15\n10,0,20,10,373.15\n"));
        Result.OperatingPoint point = at(session, "u1");
        assertThat(List.of(point.vdd(), point.vss())).containsExactly(1.0, 0.02);
        assertThat(point.temperature()).isCloseTo(100, within(1e-9));
        assertThat(at(session, "u[2]").temperature()).isCloseTo(27, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "instance,vdd/u1,1/u3,1 | csv:3: No instance 'u3' in the design.",
                "title/instance,vdd/u[2],1//u1,low | csv:5: vdd is 'low'.",
                "instance,vdd/u1,1,05 | csv:2: This row has 3 fields, and the header 2.",
                "instance,vdd/u1,1050 | csv:2: vdd cannot be 1050.0. Give it in volts",
                "instance,vdd (A)/u1,1 | csv:2: The header gives vdd in 'a'.",
                "instance,temp/u1,50/u1,60 | csv:3: An earlier row gives u1 another temperature",
                "instance,vdd,supply/u1,1,1 | csv:1: Two columns give vdd.",
                "left,bottom,right,top,vdd/5,0,1,1,1 | csv:2: The region is empty.",
                "instance,vdd | csv:1: The map has no row",
                "u1,1.05 | csv:1: The map has no header.",
                "instance,vdd/u[2],1/u1,0.4 | The supply across u1 would be 0.400 V, which is too near the threshold"
            })
    void aFaultIsNamedAndNothingIsApplied(String lines, String message) {
        assertThat(Sessions.refusal(session, new Op.Csv(lines.replace('/', '\n')))
                        .message())
                .startsWith(message);
        assertThat(at(session, null).instanceCount()).isZero();
    }
}
