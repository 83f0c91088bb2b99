package dev.slackline.server.testing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A {@link RandomCircuit} strewn over rows, as a DEF. Beside it stands a lopsided pipeline on a clock of its own, and a
 * weak gate with a long wire. {@link RandomEdits} does not know them, so the optimisers always have work.
 */
public final class PlacedCircuit {
    public static final String PIPELINE_SDC = """
            create_clock -name pipe -period 200 [get_ports pipe_clk]
            set_input_delay 0 -clock pipe [get_ports pipe_in]
            set_output_delay -max -200 -clock pipe [get_ports pipe_out]
            set_input_delay 0 -clock v [get_ports far_in]
            set_output_delay 450 -clock v [get_ports far_out]
            """;

    private static final int ROWS = 30;
    private static final int SITES = 3000;

    private final Map<String, String> cells;
    private final Map<String, List<String>> nets = new LinkedHashMap<>();

    private PlacedCircuit(RandomCircuit circuit) {
        cells = new LinkedHashMap<>(circuit.cells);
        circuit.connections.forEach((name, pins) -> pins.forEach((pin, net) -> connect(net, name, pin)));
        cells.put("pipe_weak", "INV_X1");
        connect("far_in", "pipe_weak", "A");
        connect("far_out", "pipe_weak", "Y");
        String net = "pipe_in";
        for (char stage = 'a'; stage <= 'j'; stage++) {
            String name = "pipe_" + stage;
            boolean register = stage == 'a' || stage >= 'i';
            cells.put(name, register ? "DFF_X1" : "INV_X1");
            connect(net, name, register ? "D" : "A");
            net = stage == 'j' ? "pipe_out" : name + "_net";
            connect(net, name, register ? "Q" : "Y");
            if (register) {
                connect("pipe_clk", name, "CK");
            }
        }
    }

    public static String def(RandomCircuit circuit, Random random) {
        return new PlacedCircuit(circuit).text(random);
    }

    private void connect(String net, String owner, String pin) {
        nets.computeIfAbsent(net, unused -> new ArrayList<>()).add("( " + owner + " " + pin + " )");
    }

    private String text(Random random) {
        List<String> ports = Stream.of(
                        List.of("clk0", "clk1", "pipe_clk", "pipe_in", "pipe_out", "far_in", "far_out"),
                        RandomCircuit.INPUTS,
                        RandomCircuit.OUTPUTS)
                .flatMap(List::stream)
                .toList();
        ports.forEach(port -> connect(port, "PIN", port));
        StringBuilder def = new StringBuilder("VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\n");
        def.append("DIEAREA ( 0 0 ) ( %s %s ) ;\n".formatted(200 * SITES, 1400 * ROWS));
        for (int row = 0; row < ROWS; row++) {
            def.append("ROW row%s core 0 %s N DO %s BY 1 STEP 200 0 ;\n".formatted(row, 1400 * row, SITES));
        }
        def.append("COMPONENTS " + cells.size() + " ;\n");
        cells.forEach((name, cell) -> def.append("- %s %s + PLACED %s ;\n".formatted(name, cell, place(random, name))));
        def.append("END COMPONENTS\nPINS " + ports.size() + " ;\n");
        ports.forEach(port -> def.append("- %1$s + NET %1$s + DIRECTION %2$s + FIXED %3$s ;\n"
                .formatted(port, port.contains("out") ? "OUTPUT" : "INPUT", place(random, port))));
        def.append("END PINS\nNETS " + nets.size() + " ;\n");
        nets.forEach((net, pins) -> def.append("- " + net + " " + String.join(" ", pins) + " ;\n"));
        return def.append("END NETS\nEND DESIGN\n").toString();
    }

    private static String place(Random random, String name) {
        int site = name.equals("far_out") ? SITES : random.nextInt(600);
        return "( %s %s ) N".formatted(200 * site, 1400 * random.nextInt(ROWS));
    }
}
