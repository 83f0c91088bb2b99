package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.timing.Timer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * A copy of a netlist's gates and free registers, which runs 64 simulations at once. The outputs of all else are its
 * inputs.
 */
@SuppressWarnings("ArrayRecordComponent") // Its records are never compared.
final class Machine {
    /** A function of the values on a gate's inputs, by slot. */
    private interface Formula {
        long of(long[] values, int[] inputs);
    }

    /** One output of a gate. Here and below, nets are indices into the values. */
    private record Output(Formula formula, int[] inputs, int net) {}

    private record Register(int data, int plain, int inverted) {}

    /** A pin and its net. */
    record Point(String instance, int net) {}

    private final List<Output> outputs = new ArrayList<>();
    private final List<Register> registers = new ArrayList<>();
    private final Map<String, Point> points = new LinkedHashMap<>();
    private final Map<String, Integer> inputs = new TreeMap<>();
    private final List<String> faults = new ArrayList<>();

    /** Two more than the nets: one for open inputs, and one for open outputs. */
    private final int size;

    Machine(Timer timer, Survey survey) {
        Logic logic = survey.logic();
        Netlist netlist = logic.netlist();
        size = netlist.netLimit() + 2;
        IntUnaryOperator net =
                pin -> netlist.net(pin) != NONE ? netlist.net(pin) : size - (netlist.isDriver(pin) ? 1 : 2);
        BitSet gates = logic.where(survey::isGate);
        IdentityHashMap<CellPin, Formula> formulas = new IdentityHashMap<>();
        logic.peel(gates, true, gate -> false).forEach(gate -> {
            int[] sources = logic.inputs(gate).map(net).toArray();
            logic.outputs(gate).forEach(pin -> {
                Formula formula = formulas.computeIfAbsent(
                        netlist.cellPin(pin), own -> compile(requireNonNull(own.function()), netlist.cell(gate)));
                outputs.add(new Output(formula, sources, net.applyAsInt(pin)));
            });
        });
        gates.stream().forEach(gate -> faults.add(netlist.instanceName(gate) + " is on a new loop, or after one"));
        for (int instance : logic.instances()) {
            String name = netlist.instanceName(instance);
            int first = netlist.firstPin(instance);
            if (!survey.isFreeRegister(instance)) {
                netlist.pins(instance)
                        .filter(pin -> netlist.net(pin) != NONE)
                        .forEach(pin -> points.put(netlist.pinName(pin), new Point(name, net.applyAsInt(pin))));
            } else if (Domain.of(timer, logic, instance).equals(Optional.of(survey.domain()))) {
                Flop flop = logic.flop(instance);
                registers.add(new Register(
                        net.applyAsInt(first + flop.data()),
                        net.applyAsInt(first + flop.plain()),
                        flop.inverted() == NONE ? size - 1 : net.applyAsInt(first + flop.inverted())));
            } else {
                faults.add(name + " is on the wrong clock");
            }
        }
        netlist.nets().forEach(id -> {
            int driver = netlist.soleDriver(id);
            if (driver == NONE || survey.isOpaque(netlist.instance(driver))) {
                inputs.put(driver == NONE ? "net " + netlist.netName(id) : netlist.pinName(driver), id);
            }
        });
    }

    private static Formula compile(BoolExpr expression, Cell cell) {
        if (expression instanceof BoolExpr.Variable variable) {
            int slot = cell.sinkSlot(variable.name());
            return (values, inputs) -> values[inputs[slot]];
        } else if (expression instanceof BoolExpr.Not not) {
            Formula operand = compile(not.operand(), cell);
            return (values, inputs) -> ~operand.of(values, inputs);
        } else if (expression instanceof BoolExpr.Gate gate) {
            Formula[] operands =
                    gate.operands().stream().map(each -> compile(each, cell)).toArray(Formula[]::new);
            return (values, inputs) -> {
                long result = operands[0].of(values, inputs);
                for (int index = 1; index < operands.length; index++) {
                    long next = operands[index].of(values, inputs);
                    result = switch (gate.operator()) {
                        case AND -> result & next;
                        case OR -> result | next;
                        case XOR -> result ^ next;
                    };
                }
                return result;
            };
        }
        long constant = expression.holds(name -> false) ? -1 : 0;
        return (values, inputs) -> constant;
    }

    /** The connected pins of all but the free registers, by name. */
    Map<String, Point> points() {
        return points;
    }

    /** The nets that it does not drive itself, by their drivers' names. */
    Map<String, Integer> inputs() {
        return inputs;
    }

    /** What it could not copy. */
    List<String> faults() {
        return faults;
    }

    /** Values in which each register holds random bits. */
    long[] poweredUp(SplittableRandom random) {
        long[] values = new long[size];
        registers.forEach(register -> hold(register, random.nextLong(), values));
        return values;
    }

    /** The values just after a clock edge. */
    long[] clocked(long[] before) {
        long[] values = new long[size];
        registers.forEach(register -> hold(register, before[register.data()], values));
        return values;
    }

    private static void hold(Register register, long value, long[] values) {
        values[register.plain()] = value;
        values[register.inverted()] = ~value;
    }

    /** Works out the gates, but for the nets that the caller has forced. */
    void settle(long[] values, BitSet forced) {
        for (Output output : outputs) {
            if (!forced.get(output.net())) {
                values[output.net()] = output.formula().of(values, output.inputs());
            }
        }
    }

    BitSet gateOutputs() {
        BitSet nets = new BitSet();
        outputs.forEach(output -> nets.set(output.net()));
        return nets;
    }
}
