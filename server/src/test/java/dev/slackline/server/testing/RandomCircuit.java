package dev.slackline.server.testing;

import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/** A small seeded design on the synthetic library, with every kind of cell and a tangled clock network. */
public final class RandomCircuit {
    public static final SyntheticLibrary LIBRARY = new SyntheticLibrary(1);
    public static final List<String> INPUTS = List.of("in0", "in1", "in2", "in3", "in4");
    public static final List<String> OUTPUTS = List.of("out0", "out1", "out2");

    /** Each instance's cell, and the net on each of its pins. */
    public final Map<String, String> cells = new LinkedHashMap<>();

    public final Map<String, Map<String, String>> connections = new LinkedHashMap<>();
    public final List<String> registers = new ArrayList<>();
    public final List<String> gates = new ArrayList<>();
    public final List<String> nets = new ArrayList<>();

    private final Random random;
    private final boolean plain;
    private final boolean latches;
    private final List<String> signals = new ArrayList<>(INPUTS);

    /** How much of a design is of the unusual kind. */
    public enum Style {
        /** With loops, nets that have two drivers, and latches that have two clocks. */
        TANGLED,
        PLAIN,
        NO_LATCHES
    }

    public RandomCircuit(Random random, int registerCount, int gateCount, Style style) {
        this.random = random;
        plain = style != Style.TANGLED;
        latches = style != Style.NO_LATCHES;
        List<String> clockNets = addClockNetwork();
        for (int index = 0; index < registerCount; index++) {
            signals.add("q" + index);
        }
        add("tie", "TIE" + random.nextInt(2), "Y", "tied");
        for (int index = 0; index < gateCount; index++) {
            addGate("g" + index, "n" + index);
        }
        for (int index = 0; index < registerCount; index++) {
            addRegister(
                    "r" + index,
                    "q" + index,
                    pick(plain && index == 0 ? List.of("inverted", "left", "other", "slow") : clockNets));
        }
        for (String output : OUTPUTS) {
            add(output + "_buf", "BUF_X1", "A", recent(), "Y", output);
        }
    }

    public <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** A register's clock pin. */
    public String clockPin(String register) {
        return register + (connections.get(register).containsKey("G") ? "/G" : "/CK");
    }

    public String verilog() {
        StringBuilder text = new StringBuilder(
                "module top (clk0, clk1, " + String.join(", ", INPUTS) + ", " + String.join(", ", OUTPUTS) + ");\n");
        text.append(
                "input clk0, clk1, " + String.join(", ", INPUTS) + ";\noutput " + String.join(", ", OUTPUTS) + ";\n");
        nets.stream().filter(net -> !net.matches("(clk|in|out)\\d")).forEach(net -> text.append("wire " + net + ";\n"));
        cells.forEach((name, cell) -> text.append(connections.get(name).entrySet().stream()
                .map(pin -> "." + pin.getKey() + "(" + pin.getValue() + ")")
                .collect(Collectors.joining(", ", cell + " " + name + " (", ");\n"))));
        return text.append("endmodule\n").toString();
    }

    private List<String> addClockNetwork() {
        add("ck_root", "BUF_X4", "A", "clk0", "Y", "root");
        add("ck_left", "BUF_X1", "A", "root", "Y", "left");
        add("ck_right", "BUF_X2", "A", "root", "Y", "right");
        add("ck_leaf", "BUF_X1", "A", "left", "Y", "leaf");
        add("ck_inv", "INV_X1", "A", "right", "Y", "inverted");
        add("ck_gate", pick(List.of("AND2_X1", "OR2_X1", "NAND2_X1")), "A", "right", "B", "q0", "Y", "gated");
        add("ck_other", "BUF_X1", "A", "clk1", "Y", "other");
        if (random.nextInt(3) == 0 && !plain) {
            add("ck_mesh", "BUF_X2", "A", "clk1", "Y", "other");
        }
        add("ck_mux", "MUX2_X1", "A", "left", "B", "other", "S", "in0", "Y", "muxed");
        add("divider", "DFF_X1", "CK", "left", "D", "divided_n", "Q", "divided", "QN", "divided_n");
        add("ck_div", "BUF_X1", "A", "divided", "Y", "slow");
        return List.of("left", "leaf", "leaf", "right", "right", "inverted", "gated", "other", "muxed", "slow");
    }

    private void addGate(String name, String output) {
        int kind = random.nextInt(20);
        if (kind == 0) {
            add(name, "HA_X1", "A", recent(), "B", recent(), "S", output, "CO", output + "c");
            signals.add(output + "c");
        } else if (kind == 1) {
            add(name, "TBUF_X1", "A", recent(), "EN", recent(), "Y", output);
            if (!plain) {
                add(name + "b", "TBUF_X2", "A", recent(), "EN", recent(), "Y", output);
            }
        } else {
            SyntheticCell gate = pick(SyntheticCell.GATES);
            List<String> pins = new ArrayList<>(List.of("Y", output));
            gate.inputs().forEach(pin -> Collections.addAll(pins, pin, random.nextInt(25) == 0 ? "tied" : recent()));
            add(name, gate.name(pick(SyntheticCell.SIZES)), pins.toArray(String[]::new));
            if (kind == 2 && gate.inputs().size() == 1 && !pins.contains("tied")) {
                add(name + "b", gate.name(pick(SyntheticCell.SIZES)), pins.toArray(String[]::new));
            }
        }
        gates.add(name);
        signals.add(output);
    }

    /** OpenSTA 2.0.17 can hang on a latch that is its own data. */
    private String latchData(String output) {
        String data = recent();
        return plain && data.equals(output) ? "n0" : data;
    }

    private void addRegister(String name, String output, String clock) {
        switch (random.nextInt(latches ? 5 : 4)) {
            case 0 -> add(name, "DFFR_X1", "CK", clock, "D", recent(), "RN", pick(signals), "Q", output);
            case 4 ->
                add(
                        name,
                        "LATCH_X1",
                        "G",
                        plain && clock.equals("muxed") ? "other" : clock,
                        "D",
                        latchData(output),
                        "Q",
                        output);
            default -> add(name, "DFF_X" + pick(SyntheticCell.SIZES), "CK", clock, "D", recent(), "Q", output);
        }
        registers.add(name);
    }

    /** Half the time one of the latest signals, which makes paths long. */
    private String recent() {
        return pick(random.nextBoolean() ? signals : signals.subList(Math.max(0, signals.size() - 6), signals.size()));
    }

    private void add(String name, String cell, String... pinsAndNets) {
        Map<String, String> pins = new LinkedHashMap<>();
        for (int at = 0; at < pinsAndNets.length; at += 2) {
            pins.put(pinsAndNets[at], pinsAndNets[at + 1]);
            if (!nets.contains(pinsAndNets[at + 1])) {
                nets.add(pinsAndNets[at + 1]);
            }
        }
        cells.put(name, cell);
        connections.put(name, pins);
    }
}
