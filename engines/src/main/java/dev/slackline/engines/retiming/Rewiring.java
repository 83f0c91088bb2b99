package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.retiming.Signal.Stop;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * Rebuilds one signal's registers for new lags. A net or a register whose age is still in use stays, with its name and
 * its values. That is how ports keep their nets.
 */
final class Rewiring {
    private record Value(int age, boolean inverted) {}

    private final Logic logic;
    private final Netlist netlist;
    private final Signal signal;
    private final Workshop.Bench bench;

    /** The age that the driver now has. */
    private final int youngest;

    private final Map<Value, Integer> nets = new HashMap<>();

    /** By the age of their outputs. */
    private final TreeMap<Integer, List<Stop>> registers = new TreeMap<>();

    private final IntList touchedNets = new IntArrayList();

    Rewiring(Survey survey, Signal signal, int lag, Workshop.Bench bench) {
        this.signal = signal;
        this.bench = bench;
        logic = survey.logic();
        netlist = logic.netlist();
        youngest = lag;
    }

    /**
     * @param lagOfTap by sink pin
     * @param keepsItsNet the sinks that cannot change their nets
     * @param merges whether registers that hold the same values become one
     */
    void run(IntUnaryOperator lagOfTap, IntPredicate keepsItsNet, boolean merges) {
        for (Stop tap : signal.taps()) {
            if (keepsItsNet.test(tap.id())) {
                nets.putIfAbsent(new Value(tap.age(), tap.inverted()), netlist.net(tap.id()));
            }
        }
        for (Stop net : signal.nets()) {
            nets.putIfAbsent(new Value(net.age(), net.inverted()), net.id());
            touchedNets.add(net.id());
        }
        Map<Value, Double> loads = new HashMap<>();
        for (Stop tap : signal.taps()) {
            Value wanted = new Value(tap.age() + lagOfTap.applyAsInt(tap.id()), tap.inverted());
            loads.merge(wanted, netlist.cellPin(tap.id()).riseCapacitance(), Double::sum);
        }
        moveDriver(loads);
        for (Stop tap : signal.taps()) {
            int age = tap.age() + lagOfTap.applyAsInt(tap.id());
            if (age != tap.age() || age == youngest || (merges && !keepsItsNet.test(tap.id()))) {
                connect(tap.id(), carrying(new Value(age, tap.inverted()), loads));
            }
        }
        prune(merges, loads);
    }

    private void moveDriver(Map<Value, Double> loads) {
        for (Stop register : signal.registers()) {
            if (register.age() < youngest) {
                netlist.deleteInstance(register.id());
            } else {
                registers
                        .computeIfAbsent(register.age() + 1, age -> new ArrayList<>())
                        .add(register);
            }
        }
        connect(signal.driver(), net(new Value(youngest, false)));
        int oldest = loads.keySet().stream().mapToInt(Value::age).max().orElse(youngest);
        for (int age = youngest + 1; age <= oldest; age++) {
            if (!registers.containsKey(age)) {
                Value value = new Value(age, false);
                int register = bench.register(
                        Math.max(loads.getOrDefault(value, 0.0), loads.getOrDefault(new Value(age, true), 0.0)));
                netlist.connect(logic.dataPin(register), carrying(new Value(age - 1, false), loads));
                netlist.connect(
                        netlist.firstPin(register) + logic.flop(register).plain(), net(value));
                registers.put(age, List.of(new Stop(register, age - 1, false)));
            }
        }
    }

    /** The net for a value, which may have no driver yet. */
    private int net(Value value) {
        return nets.computeIfAbsent(value, key -> {
            int net = bench.net();
            touchedNets.add(net);
            return net;
        });
    }

    /** The net for a value, driven by a register's output if one has it, or else by an inverter. */
    private int carrying(Value value, Map<Value, Double> loads) {
        int net = net(value);
        for (Stop register : registers.getOrDefault(value.age(), List.of())) {
            int slot = logic.flop(register.id()).output(register.inverted() != value.inverted());
            if (netlist.firstDriver(net) == NONE && slot != NONE) {
                netlist.connect(netlist.firstPin(register.id()) + slot, net);
            }
        }
        if (netlist.firstDriver(net) == NONE) {
            // The driver, or each register's plain output, has the other polarity, so this call goes no deeper.
            int opposite = carrying(new Value(value.age(), !value.inverted()), loads);
            int inverter = bench.inverter(loads.getOrDefault(value, 0.0));
            netlist.connect(netlist.firstPin(inverter), opposite);
            netlist.connect(netlist.firstPin(inverter) + 1, net);
        }
        return net;
    }

    private void connect(int pin, int net) {
        if (netlist.net(pin) != net) {
            netlist.disconnect(pin);
            netlist.connect(pin, net);
        }
    }

    /** From the oldest back, deletes the registers that are left with no use, and feeds the others. */
    private void prune(boolean merges, Map<Value, Double> loads) {
        for (List<Stop> alike : registers.descendingMap().values()) {
            for (Stop register : alike) {
                if (logic.outputs(register.id()).flatMap(logic::sinks).findAny().isEmpty()) {
                    netlist.deleteInstance(register.id());
                } else if (merges || register.age() == youngest) {
                    connect(
                            logic.dataPin(register.id()),
                            carrying(new Value(register.age(), register.inverted()), loads));
                }
            }
        }
        touchedNets
                .intStream()
                .filter(net -> netlist.firstDriver(net) == NONE && netlist.firstSink(net) == NONE)
                .forEach(netlist::deleteNet);
    }
}
