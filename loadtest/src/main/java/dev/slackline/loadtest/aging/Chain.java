package dev.slackline.loadtest.aging;

import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.aging.Age;
import dev.slackline.engines.characterize.ArcState;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A path of gates whose side inputs are ports, as a design and as a circuit with a shift on each pMOS. */
record Chain(List<Gate> gates, double inputOnes) {
    private static final double SLEW_PS = 30;
    private static final double START_PS = 10;
    private static final int GATE_OF_TRANSISTOR = 2;

    /**
     * @param sideOnes by pin, the probability of 1 over the years
     * @param load of the wire after it, in fF
     */
    record Gate(ArcState arc, Map<String, Double> sideOnes, double load) {}

    static Chain random(List<Cell> cells, int length, Random random) {
        List<Gate> gates = new ArrayList<>();
        for (int count = 0; count < length; count++) {
            List<ArcState> arcs = ArcState.allOf(cells.get(random.nextInt(cells.size())));
            ArcState arc = arcs.get(random.nextInt(arcs.size()));
            Map<String, Double> sides = new TreeMap<>();
            for (int slot = 0; slot < arc.cell().sinkCount(); slot++) {
                sides.put(arc.cell().pin(slot).name(), workload(random));
            }
            sides.remove(arc.input());
            gates.add(new Gate(arc, sides, random.nextDouble(0.5, 6)));
        }
        return new Chain(gates, workload(random));
    }

    /** Half of all signals are data, and half are controls that seldom change. */
    private static double workload(Random random) {
        double seldom = Math.pow(10, random.nextDouble(-4, -1));
        return random.nextBoolean() ? random.nextDouble(0.2, 0.8) : random.nextBoolean() ? seldom : 1 - seldom;
    }

    /** Of each net along the path, by enumeration. */
    private double[] ones() {
        double[] ones = new double[gates.size() + 1];
        ones[0] = inputOnes;
        for (int index = 0; index < gates.size(); index++) {
            Cell cell = gates.get(index).arc().cell();
            for (int row = 0; row < 1 << cell.sinkCount(); row++) {
                int bits = row;
                double share = requireNonNull(cell.pin(cell.sinkCount()).function())
                                .holds(name -> (bits >> cell.sinkSlot(name) & 1) != 0)
                        ? 1
                        : 0;
                for (int slot = 0; slot < cell.sinkCount(); slot++) {
                    double high = gates.get(index)
                            .sideOnes()
                            .getOrDefault(cell.pin(slot).name(), ones[index]);
                    share *= (row >> slot & 1) != 0 ? high : 1 - high;
                }
                ones[index + 1] += share;
            }
        }
        return ones;
    }

    String lastNet() {
        return "n" + gates.size();
    }

    SourceFile verilog() {
        List<String> inputs = new ArrayList<>(List.of("n0"));
        StringBuilder body = new StringBuilder();
        for (int index = 0; index < gates.size(); index++) {
            ArcState arc = gates.get(index).arc();
            body.append("%s g%s (.%s(n%s), .%s(n%s)"
                    .formatted(arc.cell().name(), index, arc.input(), index, arc.output(), index + 1));
            for (String side : gates.get(index).sideOnes().keySet()) {
                inputs.add("s" + index + side);
                body.append(", .%s(s%s%s)".formatted(side, index, side));
            }
            body.append(");\n");
        }
        String ports = String.join(", ", inputs);
        return SourceFile.of(
                "chain.v",
                "module chain (%s, %s);\ninput %s;\noutput %s;\n%sendmodule\n"
                        .formatted(ports, lastNet(), ports, lastNet(), body));
    }

    /** Without {@code sidesAge} the side inputs' transistors stay fresh, and the path's own nets keep their probabilities. */
    SourceFile sdc(boolean sidesAge) {
        StringBuilder text = new StringBuilder("""
            set_units -time ps -capacitance fF
            create_clock -name clock -period 10000
            set_input_delay 0 -clock clock n0
            set_output_delay 0 -clock clock [all_outputs]
            set_input_transition %s n0
            """.formatted(SLEW_PS));
        String state = "set_switching_activity -static_probability %s [get_nets %s]\n";
        text.append(state.formatted(inputOnes, "n0"));
        double[] ones = ones();
        for (int index = 0; index < gates.size(); index++) {
            Gate gate = gates.get(index);
            text.append("set_load %s [get_nets n%s]\n".formatted(gate.load(), index + 1));
            for (Map.Entry<String, Double> side : gate.sideOnes().entrySet()) {
                text.append(state.formatted(sidesAge ? side.getValue() : 1, "s" + index + side.getKey()));
            }
            text.append(sidesAge ? "" : state.formatted(Math.min(1, ones[index + 1]), "n" + (index + 1)));
        }
        return SourceFile.of("chain.sdc", text.toString());
    }

    /** The ps from the first net's middle to the last one's, for an edge of the last. */
    double simulate(Simulator simulator, int lastEdge, Age age) throws IOException, InterruptedException {
        StringBuilder deck = new StringBuilder("aged path\n");
        double[] ones = ones();
        boolean rises = lastEdge == RISE;
        for (int index = 0; index < gates.size(); index++) {
            Gate gate = gates.get(index);
            Subcircuit cell =
                    simulator.transistors().subcircuit(gate.arc().cell().name());
            int start = cell.text().toLowerCase(Locale.ROOT).indexOf(".subckt");
            Map<String, Double> lows = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            gate.sideOnes().forEach((pin, high) -> lows.put(pin, 1 - high));
            lows.put(gate.arc().input(), 1 - ones[index]);
            // The one inner node of a gate of two stages is its output's opposite.
            double inner = Math.min(1, ones[index + 1]);
            String name = "cell" + index;
            deck.append(index == 0 ? cell.text().substring(0, start) : "")
                    .append(aged(
                                    cell.text(),
                                    start,
                                    node -> age.volts() * Age.factor(Math.max(0, lows.getOrDefault(node, inner))))
                            .replace(cell.name(), name))
                    .append(new Subcircuit(name, cell.terminals(), "")
                            .instance("g" + index, gate.arc().nodes("n" + index, "n" + (index + 1))))
                    .append("c%s n%s 0 %sf\n".formatted(index, index + 1, gate.load()));
            rises ^= gate.arc().inverts();
        }
        double volts = simulator.volts();
        double ramp = SLEW_PS * gates.get(0).arc().cell().traits().rise().swingPerSlew();
        double from = rises ? 0 : volts;
        deck.append("vsupply %s 0 %s\n".formatted(Subcircuit.SUPPLY, volts))
                .append("vinput n0 0 pwl(0 %s %sp %s %sp %s)\n"
                        .formatted(from, START_PS, from, START_PS + ramp, volts - from))
                .append(".meas tran middle when v(%s)=%s %s=1\n"
                        .formatted(lastNet(), volts / 2, lastEdge == RISE ? "rise" : "fall"))
                .append(".options num_threads=1 autostop\n.temp %s\n.tran 1p %sp\n.end\n"
                        .formatted(simulator.celsius(), 500 * gates.size()));
        return requireNonNull(simulator.ngspice().measure(deck.toString()).get("middle")) - START_PS - ramp / 2;
    }

    /** The cards from {@code start} on. A pMOS's threshold is negative, and so is the shift that weakens it. */
    private static String aged(String cards, int start, ToDoubleFunction<String> shiftByGate) {
        Set<String> pmos = Pattern.compile("(?im)^\\.model (\\S+) pmos")
                .matcher(cards)
                .results()
                .map(model -> model.group(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        return cards.substring(start)
                .lines()
                .map(card -> {
                    List<String> words = List.of(card.toLowerCase(Locale.ROOT).split(" ", -1));
                    return words.get(0).startsWith("m") && words.stream().anyMatch(pmos::contains)
                            ? card + " delvto=" + -shiftByGate.applyAsDouble(words.get(GATE_OF_TRANSISTOR))
                            : card;
                })
                .collect(Collectors.joining("\n", "", "\n"));
    }
}
