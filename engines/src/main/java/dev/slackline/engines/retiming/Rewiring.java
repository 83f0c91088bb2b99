package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.retiming.Signal.Stop;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * Rebuilds one signal's registers for new lags. A net or a register whose age is still in use stays, with its name and
 * its values. That is how ports keep their nets.
 *
 * <p>Registers of one age become one. They may power up unequal, so moving only some sinks from one to another would give
 * the design a state that it never had.
 */
final class Rewiring {
    private record Value(int age, boolean inverted) {}

    private final Logic logic;
    private final Netlist netlist;
    private final Signal signal;
    private final Workshop.Bench bench;
    private final IntUnaryOperator lagAt;

    /** The age that the driver now has. */
    private final int youngest;

    private final Map<Value, Integer> nets = new HashMap<>();
    private final Map<Value, Double> loads = new HashMap<>();

    /** By the age of their outputs. */
    private final TreeMap<Integer, Stop> registers = new TreeMap<>();

    private final IntList touchedNets = new IntArrayList();

    /** Takes the lags by pin. */
    Rewiring(Logic logic, Signal signal, IntUnaryOperator lagAt, Workshop.Bench bench) {
        this.logic = logic;
        this.signal = signal;
        this.lagAt = lagAt;
        this.bench = bench;
        netlist = logic.netlist();
        youngest = lagAt.applyAsInt(signal.driver());
    }

    /** Takes the sinks that cannot change their nets. No two nets with the same values may have one. */
    void run(IntPredicate keepsItsNet) {
        for (Stop tap : signal.taps()) {
            loads.merge(wanted(tap), netlist.cellPin(tap.id()).riseCapacitance(), Double::sum);
            if (keepsItsNet.test(tap.id())) {
                nets.put(wanted(tap), netlist.net(tap.id()));
            }
        }
        for (Stop net : signal.nets()) {
            nets.putIfAbsent(new Value(net.age(), net.inverted()), net.id());
            touchedNets.add(net.id());
        }
        int oldest = loads.keySet().stream().mapToInt(Value::age).max().orElse(youngest);
        keepRegisters(oldest);
        connect(signal.driver(), net(new Value(youngest, false)));
        for (int age = youngest + 1; age <= oldest; age++) {
            Stop register = registers.computeIfAbsent(age, this::newRegister);
            connect(logic.dataPin(register.id()), carrying(new Value(register.age(), register.inverted())));
        }
        signal.taps().forEach(tap -> connect(tap.id(), carrying(wanted(tap))));
        touchedNets
                .intStream()
                .filter(net -> netlist.firstDriver(net) == NONE && netlist.firstSink(net) == NONE)
                .forEach(netlist::deleteNet);
    }

    private Value wanted(Stop tap) {
        return new Value(tap.age() + lagAt.applyAsInt(tap.id()), tap.inverted());
    }

    /** Keeps the first of each age that is in use, and has it drive the nets that stay. */
    private void keepRegisters(int oldest) {
        for (Stop register : signal.registers()) {
            int age = register.age() + 1;
            if (age <= youngest || age > oldest || registers.putIfAbsent(age, register) != null) {
                netlist.deleteInstance(register.id());
            }
        }
        registers.forEach((age, register) -> logic.outputs(register.id())
                .filter(pin -> netlist.net(pin) != NONE)
                .forEach(pin -> connect(pin, net(new Value(age, register.inverted() != logic.isInvertedOutput(pin))))));
    }

    private Stop newRegister(int age) {
        double load =
                Math.max(loads.getOrDefault(new Value(age, false), 0.0), loads.getOrDefault(new Value(age, true), 0.0));
        return new Stop(bench.register(load), age - 1, false);
    }

    /** The net for a value, which may have no driver yet. */
    private int net(Value value) {
        return nets.computeIfAbsent(value, key -> {
            int net = bench.net();
            touchedNets.add(net);
            return net;
        });
    }

    /** The net for a value, driven by its register if that has such an output, or else by an inverter. */
    private int carrying(Value value) {
        int net = net(value);
        if (netlist.firstDriver(net) != NONE) {
            return net;
        }
        Stop register = registers.get(value.age());
        int slot = register == null ? NONE : logic.flop(register.id()).output(register.inverted() != value.inverted());
        if (register != null && slot != NONE) {
            netlist.connect(netlist.firstPin(register.id()) + slot, net);
        } else {
            // The driver, or the register's plain output, has the other polarity, so this call goes no deeper.
            int opposite = carrying(new Value(value.age(), !value.inverted()));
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
}
