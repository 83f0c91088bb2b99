package dev.slackline.server.session;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.SteppedRace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A small seeded network of gates, with a simulator that shares only the parsed library with the timer. */
final class GateCircuit {
    static final int INPUTS = 4;
    static final int GATES = 12;
    static final int NETS = INPUTS + GATES;
    static final int FIRST_OUTPUT = NETS - 3;

    private static final int PERIOD = 999;
    private static final Library LIBRARY = LibertyReader.read(RandomCircuit.LIBRARY.liberty(), new Warnings());

    record Gate(Cell cell, Map<String, Integer> inputs) {
        boolean holds(Predicate<String> high) {
            return cell.pin(cell.slot("Y")).function().holds(high);
        }
    }

    /** A net under one pair of vectors. */
    record Wave(boolean before, boolean after, double time, double slew) {
        boolean fits(String value) {
            return value.charAt(0) != (before ? '0' : '1') && value.charAt(1) != (after ? '0' : '1');
        }

        String value() {
            return (before ? "1" : "0") + (after ? "1" : "0");
        }

        boolean makes(String edge) {
            return before != after && after == edge.equals("rise");
        }
    }

    private final List<Gate> gates = new ArrayList<>();
    private final StringBuilder verilog = new StringBuilder(
            "module top (n0, n1, n2, n3, n13, n14, n15); input n0, n1, n2, n3; output n13, n14, n15;\n");

    private final boolean simultaneous;
    private final double wireFf;

    GateCircuit(Random random) {
        this(random, false, 0);
    }

    /** Takes whether inputs that switch together race, and a load for every gate's output. */
    GateCircuit(Random random, boolean simultaneous, double wireFf) {
        this.simultaneous = simultaneous;
        this.wireFf = wireFf;
        for (int net = INPUTS; net < NETS; net++) {
            SyntheticCell family = SyntheticCell.GATES.get(random.nextInt(SyntheticCell.GATES.size()));
            Map<String, Integer> inputs = new TreeMap<>();
            verilog.append(family.name(1) + " g" + net + " (.Y(n" + net + ")");
            for (String input : family.inputs()) {
                inputs.put(input, random.nextInt(net));
                verilog.append(", ." + input + "(n" + inputs.get(input) + ")");
            }
            verilog.append(");\n");
            gates.add(new Gate(LIBRARY.cells().get(family.name(1)), inputs));
        }
    }

    static String pin(int net) {
        return net < INPUTS ? "n" + net : "g" + net + "/Y";
    }

    static List<String> pins(int count) {
        return IntStream.range(0, count).mapToObj(GateCircuit::pin).toList();
    }

    /** When an output must have settled. */
    static double latest(int output) {
        return PERIOD - 10 * output;
    }

    /** When an output may first change. */
    static double earliest(int output) {
        return 5 * output;
    }

    Gate driver(int net) {
        return gates.get(net - INPUTS);
    }

    Channel open(String analysis) {
        return open(Map.of("analysis", analysis, "switching", simultaneous ? "simultaneous" : "single"));
    }

    Channel open(Map<String, String> settings) {
        StringBuilder sdc = new StringBuilder("create_clock -name c -period " + PERIOD + "\n");
        for (int net = 0; net < INPUTS; net++) {
            sdc.append("set_input_delay " + 7 * net + " -clock c n" + net + "\n");
            sdc.append("set_input_transition " + (5 + 40 * net) + " n" + net + "\n");
        }
        for (int net = FIRST_OUTPUT; net < NETS; net++) {
            sdc.append("set_output_delay -max " + (PERIOD - latest(net)) + " -clock c n" + net + "\n");
            sdc.append("set_output_delay -min " + -earliest(net) + " -clock c n" + net + "\n");
        }
        for (int net = INPUTS; wireFf > 0 && net < NETS; net++) {
            sdc.append("set_load " + wireFf + " [get_nets n" + net + "]\n");
        }
        return Sessions.open(settings, "top.v", verilog + "endmodule\n", "top.sdc", sdc.toString());
    }

    /** For each pair of vectors, every net's wave. */
    List<List<Wave>> everyPair() {
        return IntStream.range(0, 1 << (2 * INPUTS)).mapToObj(this::simulate).toList();
    }

    /**
     * Assigns one input bit after another until one pair is left. After each it passes on the event, and the pairs that
     * still fit.
     */
    void narrow(Channel session, Random random, BiConsumer<Event.Applied, List<List<Wave>>> afterEach) {
        List<Integer> bits =
                new ArrayList<>(IntStream.range(0, 2 * INPUTS).boxed().toList());
        Collections.shuffle(bits, random);
        List<List<Wave>> left = everyPair();
        for (int bit : bits) {
            String value = bit < INPUTS ? random.nextInt(2) + "x" : "x" + random.nextInt(2);
            left = left.stream()
                    .filter(waves -> waves.get(bit % INPUTS).fits(value))
                    .toList();
            afterEach.accept(session.apply(new Op.Assign(pin(bit % INPUTS), value)), left);
        }
    }

    private List<Wave> simulate(int pair) {
        List<Wave> waves = new ArrayList<>();
        for (int net = 0; net < INPUTS; net++) {
            waves.add(new Wave((pair >> net & 1) != 0, (pair >> (INPUTS + net) & 1) != 0, 7 * net, 5 + 40 * net));
        }
        for (int net = INPUTS; net < NETS; net++) {
            waves.add(simulate(net, waves));
        }
        return waves;
    }

    /** The inputs' effects arrive one by one. The output switches with the one that leaves it no choice. */
    private Wave simulate(int net, List<Wave> waves) {
        Gate gate = driver(net);
        Function<String, Wave> at = name -> waves.get(gate.inputs().get(name));
        boolean before = gate.holds(name -> at.apply(name).before());
        boolean after = gate.holds(name -> at.apply(name).after());
        if (before == after) {
            return new Wave(before, after, Double.NaN, Double.NaN);
        }
        Map<String, Wave> effects = effects(net, after, waves);
        if (simultaneous && gate.cell().name().matches("(N?AND|N?OR|AOI).*")) {
            return race(gate, at, effects);
        }
        List<String> open = new ArrayList<>(gate.inputs().keySet());
        open.removeIf(name -> at.apply(name).before() == at.apply(name).after());
        for (String next : effects.keySet().stream()
                .sorted(Comparator.comparingDouble(name -> effects.get(name).time()))
                .toList()) {
            open.remove(next);
            if (settles(net, open, waves)) {
                return effects.get(next);
            }
        }
        throw new AssertionError("The output never settled");
    }

    /** The output waits for every least set of inputs that can hold it back. The inputs of such a set race. */
    private static Wave race(Gate gate, Function<String, Wave> at, Map<String, Wave> effects) {
        List<String> names = List.copyOf(effects.keySet());
        Wave any = effects.get(names.get(0));
        IntPredicate holdsBack = set -> any.after()
                != gate.holds(name -> (names.contains(name) && (set >> names.indexOf(name) & 1) != 0)
                        ? at.apply(name).before()
                        : at.apply(name).after());
        return IntStream.range(1, 1 << names.size())
                .filter(set -> holdsBack.test(set)
                        && IntStream.range(1, set).noneMatch(less -> (less & ~set) == 0 && holdsBack.test(less)))
                .mapToObj(set -> SteppedRace.of(
                        gate.cell(),
                        names.stream()
                                .filter(name -> (set >> names.indexOf(name) & 1) != 0)
                                .map(name -> new SteppedRace.Input(
                                        at.apply(name).time(),
                                        at.apply(name).slew(),
                                        effects.get(name).time(),
                                        effects.get(name).slew()))
                                .toList()))
                .max(Comparator.comparingDouble(SteppedRace::time).thenComparingDouble(SteppedRace::slew))
                .map(last -> new Wave(any.before(), any.after(), last.time(), last.slew()))
                .orElseThrow();
    }

    /** Whether a gate has its last value whatever these inputs are, once the others have theirs. */
    boolean settles(int net, List<String> open, List<Wave> waves) {
        Gate gate = driver(net);
        return IntStream.range(0, 1 << open.size())
                        .mapToObj(rest -> gate.holds(name -> open.contains(name)
                                ? (rest >> open.indexOf(name) & 1) != 0
                                : waves.get(gate.inputs().get(name)).after()))
                        .distinct()
                        .count()
                == 1;
    }

    /** By input, the edge that it alone would make at a gate's output. */
    Map<String, Wave> effects(int net, boolean rises, List<Wave> waves) {
        int edge = rises ? RISE : FALL;
        double load = wireFf
                + gates.stream()
                        .flatMapToDouble(sink -> sink.inputs().entrySet().stream()
                                .filter(input -> input.getValue() == net)
                                .mapToDouble(input -> sink.cell()
                                        .pin(sink.cell().slot(input.getKey()))
                                        .capacitance(edge)))
                        .sum();
        Map<String, Wave> effects = new HashMap<>();
        for (Arc arc : driver(net).cell().arcs()) {
            Wave input = waves.get(driver(net).inputs().get(arc.from()));
            if (input.before() != input.after() && (arc.sense() == Arc.Sense.POSITIVE) == (input.after() == rises)) {
                effects.put(
                        arc.from(),
                        new Wave(
                                !rises,
                                rises,
                                input.time() + arc.table(edge).lookup(input.slew(), load),
                                arc.slewTable(edge).lookup(input.slew(), load)));
            }
        }
        return effects;
    }
}
