package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Simulates a netlist of the synthetic library with three values, in 64 lanes. It knows the cells by name, and shares
 * nothing with the job's own check.
 */
final class Waves {
    /** The lanes in which a net is known to be 1, and to be 0. */
    record Value(long one, long zero) {
        static final Value UNKNOWN = new Value(0, 0);

        static Value of(long bits) {
            return new Value(bits, ~bits);
        }

        Value not() {
            return new Value(/* one= */ zero, /* zero= */ one);
        }

        Value and(Value other) {
            return new Value(one & other.one, zero | other.zero);
        }

        Value or(Value other) {
            return not().and(other.not()).not();
        }

        Value xor(Value other) {
            return and(other.not()).or(not().and(other));
        }
    }

    private record Part(String family, Map<String, String> nets) {}

    private final List<Part> gates = new ArrayList<>();
    private final List<Part> registers = new ArrayList<>();
    private final Map<String, String> inputs = new TreeMap<>();
    private final Map<String, String> outputs = new TreeMap<>();

    Waves(Analysis analysis) {
        Netlist netlist = analysis.design().netlist();
        for (String name : netlist.instanceNames()) {
            int instance = netlist.findInstance(name);
            Map<String, String> nets = new HashMap<>();
            netlist.pins(instance)
                    .filter(pin -> netlist.net(pin) != NONE)
                    .forEach(pin -> nets.put(netlist.cellPin(pin).name(), netlist.netName(netlist.net(pin))));
            String family = netlist.cell(instance).name().replaceAll("_X.$", "");
            if (!nets.isEmpty()) {
                (family.equals("DFF") ? registers : gates).add(new Part(family, nets));
            }
        }
        for (String port : netlist.portNames()) {
            (port.startsWith("out") ? outputs : inputs).put(port, netlist.netName(netlist.net(netlist.findPin(port))));
        }
    }

    /** The nets of the ports. */
    List<Map<String, String>> ports() {
        return List.of(inputs, outputs);
    }

    /** The outputs in each cycle from {@code first} on. Takes each register's value then, and the inputs by cycle. */
    List<List<Value>> run(IntFunction<Value> start, int first, int end, IntFunction<LongSupplier> stimuli) {
        List<Value> state = IntStream.range(0, registers.size()).mapToObj(start).toList();
        List<List<Value>> seen = new ArrayList<>();
        for (int cycle = first; cycle < end; cycle++) {
            Map<String, Value> values = new HashMap<>();
            LongSupplier bits = stimuli.apply(cycle);
            inputs.forEach((port, net) -> values.put(net, Value.of(port.equals("clk") ? 0 : bits.getAsLong())));
            for (int index = 0; index < state.size(); index++) {
                values.put(registers.get(index).nets().get("Q"), state.get(index));
                values.put(
                        registers.get(index).nets().get("QN"), state.get(index).not());
            }
            List<Part> waiting = new ArrayList<>(gates);
            while (!waiting.isEmpty()) {
                assertThat(waiting.removeIf(gate -> evaluate(gate, values)))
                        .as("a gate has its inputs")
                        .isTrue();
            }
            seen.add(outputs.values().stream().map(values::get).toList());
            state = registers.stream()
                    .map(register -> values.get(register.nets().get("D")))
                    .toList();
        }
        return seen;
    }

    private static boolean evaluate(Part gate, Map<String, Value> values) {
        List<Value> in = Stream.of("A", "B", "C", gate.family().equals("MUX2") ? "S" : "")
                .filter(gate.nets()::containsKey)
                .map(pin -> values.get(gate.nets().get(pin)))
                .toList();
        if (in.stream().anyMatch(Objects::isNull)) {
            return false;
        }
        Value a = in.get(0);
        Value b = in.get(Math.min(1, in.size() - 1));
        Value c = in.get(in.size() - 1);
        if (gate.family().equals("HA")) {
            values.put(gate.nets().get("S"), a.xor(b));
            values.put(gate.nets().get("CO"), a.and(b));
            return true;
        }
        values.put(
                gate.nets().get("Y"),
                switch (gate.family()) {
                    case "BUF", "AND2" -> a.and(b);
                    case "INV", "NAND2", "NAND3" -> a.and(b).and(c).not();
                    case "OR2" -> a.or(b);
                    case "NOR2" -> a.or(b).not();
                    case "AOI21" -> a.and(b).or(c).not();
                    case "XOR2" -> a.xor(b);
                    case "MUX2" -> a.and(c.not()).or(b.and(c));
                    default -> throw new AssertionError(gate.family());
                });
        return true;
    }

    /** From an unknown state, with other random inputs in each lane. */
    List<List<Value>> fromUnknown(int cycles) {
        return run(register -> Value.UNKNOWN, 0, cycles, cycle -> new SplittableRandom(cycle)::nextLong);
    }
}
