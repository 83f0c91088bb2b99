package dev.slackline.server.testing;

import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.protocol.Op;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded operations of every kind for a {@link RandomCircuit}. They know names, not the state, so some are refused. */
public final class RandomEdits {
    private final Random random;
    private final RandomCircuit circuit;
    private final RandomConstraints constraints;
    private final boolean assigns;
    private final Map<String, List<String>> pins = new LinkedHashMap<>();
    private final Map<String, String> cells;
    private final List<String> nets;
    private int made;

    public RandomEdits(Random random, RandomCircuit circuit, boolean assigns) {
        this.random = random;
        this.circuit = circuit;
        this.assigns = assigns;
        constraints = new RandomConstraints(random, circuit);
        cells = new LinkedHashMap<>(circuit.cells);
        nets = new ArrayList<>(circuit.nets);
        circuit.connections.forEach((name, connected) -> pins.put(name, List.copyOf(connected.keySet())));
    }

    /** Every pin and port that has ever been there. */
    public List<String> allPins() {
        return Stream.of(
                        Stream.of("clk0", "clk1"),
                        RandomCircuit.INPUTS.stream(),
                        RandomCircuit.OUTPUTS.stream(),
                        pins.keySet().stream()
                                .flatMap(name -> pins.get(name).stream().map(pin -> name + "/" + pin)))
                .flatMap(each -> each)
                .toList();
    }

    public List<Op> edit() {
        String instance = instance();
        String pin = circuit.pick(allPins());
        return switch (random.nextInt(assigns ? 16 : 12)) {
            case 0, 1 ->
                List.of(new Op.ReplaceCell(
                        instance, cells.get(instance).replaceAll("X\\d", "X" + circuit.pick(SyntheticCell.SIZES))));
            case 2 -> insertBuffer(pin, circuit.pick(nets));
            case 3 -> {
                String name = circuit.pick(List.copyOf(circuit.connections.keySet()));
                String own = circuit.pick(pins.get(name));
                yield own.matches("Y|Q|QN|S|CO")
                        ? List.of()
                        : insertBuffer(
                                name + "/" + own, circuit.connections.get(name).get(own));
            }
            case 4 -> List.of(new Op.DisconnectPin(pin), new Op.ConnectPin(pin, circuit.pick(nets)));
            case 5 ->
                List.of(circuit.pick(List.<Op>of(
                        new Op.DisconnectPin(pin),
                        new Op.DeleteInstance(instance),
                        new Op.DeleteNet(circuit.pick(nets)))));
            case 6 -> remake(circuit.pick(List.copyOf(circuit.connections.keySet())));
            case 7, 8 ->
                IntStream.range(0, 6)
                        .<Op>mapToObj(each -> new Op.Move(
                                instance(),
                                random.nextInt(30) * 4,
                                random.nextInt(30) * 1.4,
                                circuit.pick(List.of("N", "FS"))))
                        .toList();
            case 9 -> List.of(parasitics(circuit.pick(circuit.nets)));
            case 10, 11 ->
                List.of(new Op.Sdc(constraints.command(circuit.pick(List.of(RandomConstraints.Family.values())))));
            case 12 -> List.of(new Op.Unassign(pin));
            default ->
                List.of(new Op.Assign(pin, circuit.pick(List.of("01", "10", "00", "11", "0x", "1x", "x0", "x1"))));
        };
    }

    /** An operating point or an age, which no written file holds. So it is no part of {@link #edit}. */
    public Op operatingPoint() {
        if (random.nextInt(4) == 0) {
            return new Op.SetAge(random.nextInt(6) * 2.5, random.nextInt(4) == 0 ? null : random.nextDouble(10, 40));
        }
        int place = random.nextInt(5);
        double left = random.nextInt(3) * 40;
        if (place == 4) {
            return new Op.Csv("instance,vdd,temperature\n" + instance() + ",1.0" + random.nextInt(10) + ",\n");
        }
        return new Op.SetOperatingPoint(
                perhaps(0.7, 1.3),
                perhaps(0, 0.05),
                perhaps(-40, 125),
                perhaps(-50, 50),
                perhaps(-50, 50),
                perhaps(0.9, 1.1),
                place < 2 ? List.of(random.nextInt(5) == 0 ? "*1*" : instance()) : null,
                place == 2 ? new Op.Region(left, 0, left + 60, 30) : null,
                random.nextInt(6) == 0);
    }

    public Op dies() {
        String die = random.nextInt(5) == 0 ? null : circuit.pick(List.of("a", "b", "c"));
        List<String> cells = allPins().stream()
                .filter(pin -> pin.contains("/"))
                .map(pin -> pin.substring(0, pin.indexOf('/')))
                .distinct()
                .toList();
        return switch (random.nextInt(20)) {
            case 0 -> random.nextBoolean() ? DieEdits.NO_DIES : DieEdits.matrix("ca", 0, 7, 7, 0);
            case 1, 2 -> DieEdits.row(random.nextInt(40));
            case 3 -> DieEdits.matrix("cab", 0, 2, 3, 2, 0, 4, 3, 4, 0);
            case 4, 5, 6 -> DieEdits.on(die, circuit.pick(List.of("g*", "*1*", "r*", "ck*", "eco*")));
            case 7, 8 -> new Op.AssignDie(die, null, List.of(circuit.pick(List.of("clk0", "in*", "in1", "out0"))));
            case 9, 10 -> DieEdits.on(die, cells.get(cells.size() - 1));
            default -> DieEdits.on(die, circuit.pick(cells), circuit.pick(cells));
        };
    }

    /** Declares or drops one of a few groups, which may hold the newest cell or a pattern. */
    public Op group() {
        String name = "line" + random.nextInt(3);
        String newest = List.copyOf(cells.keySet()).get(cells.size() - 1);
        return random.nextInt(4) == 0
                ? new Op.DropGroup(name)
                : new Op.SetGroup(
                        name,
                        List.of(instance(), circuit.pick(List.of(instance(), instance(), newest, "ck_l*", "eco*"))),
                        circuit.pick(List.of("horizontal", "vertical")));
    }

    /** A checkpoint, a rollback, a watch or a condition. Takes whether a pin is still there. */
    public Op control(Predicate<String> exists) {
        String name = "c" + random.nextInt(3);
        List<String> pins = new ArrayList<>(allPins());
        Collections.shuffle(pins, random);
        String edge = random.nextBoolean() ? "rise" : "fall";
        return switch (random.nextInt(15)) {
            case 9 -> new Op.Watch(null, null, null, random.nextInt(4) > 0, null);
            case 10 ->
                new Op.Watch(null, null, null, true, List.of("widest", "pulse").subList(0, random.nextInt(3)));
            case 11, 12 -> new Op.SetCondition(name, pins.get(0), edge, random.nextInt(100));
            case 13 -> new Op.SetCondition(name, pins.get(0), edge, 20, pins.get(1), "rise");
            case 14 -> new Op.DropCondition(name);
            case 0, 1 -> new Op.Checkpoint(name);
            case 2, 3 -> new Op.Rollback(name);
            case 4, 5 -> new Op.DropCheckpoint(name);
            case 6 -> new Op.Watch(null, pins.stream().filter(exists).limit(12).toList(), null);
            case 7 -> new Op.Watch(null, null, random.nextBoolean() ? 0 : 20.0);
            default -> new Op.Watch(random.nextInt(4) > 0, null, null);
        };
    }

    private Double perhaps(double least, double most) {
        return random.nextInt(3) == 0 ? random.nextDouble(least, most) : null;
    }

    public Op query() {
        return switch (random.nextInt(5)) {
            case 0 -> new Op.GetPaths(3, circuit.pick(List.of("setup", "hold")), null);
            case 1 -> new Op.WhatIf(List.of(new Op.Alternative(edit()), new Op.Alternative(edit())));
            case 2 -> new Op.GetOptimalRegion(instance(), circuit.pick(List.of("dp", "cp")));
            default -> new Op.GetPin(circuit.pick(allPins()));
        };
    }

    private String instance() {
        return circuit.pick(List.copyOf(cells.keySet()));
    }

    private List<Op> insertBuffer(String pin, String net) {
        String name = "eco" + made++;
        cells.put(name, "BUF_X1");
        pins.put(name, List.of("A", "Y"));
        nets.add(name + "n");
        return List.of(
                new Op.MakeInstance(name, "BUF_X1"),
                new Op.MakeNet(name + "n"),
                new Op.DisconnectPin(pin),
                new Op.ConnectPin(pin, name + "n"),
                new Op.ConnectPin(name + "/A", net),
                new Op.ConnectPin(name + "/Y", name + "n"));
    }

    private List<Op> remake(String name) {
        List<Op> ops =
                new ArrayList<>(List.of(new Op.DeleteInstance(name), new Op.MakeInstance(name, cells.get(name))));
        circuit.connections.get(name).forEach((pin, net) -> ops.add(new Op.ConnectPin(name + "/" + pin, net)));
        return ops;
    }

    /** A random tree over the pins that the net had at first. */
    private Op parasitics(String net) {
        List<String> nodes = new ArrayList<>();
        StringBuilder text = new StringBuilder(
                "*SPEF \"IEEE 1481-1998\"\n*DELIMITER :\n*C_UNIT 1 FF\n*R_UNIT 1 KOHM\n*T_UNIT 1 PS\n*D_NET " + net
                        + " 1\n*CONN\n");
        if (net.matches("(clk|in|out)\\d")) {
            nodes.add(net);
            text.append("*P " + net + " B\n");
        }
        circuit.connections.forEach((name, connected) -> connected.forEach((pin, on) -> {
            if (on.equals(net)) {
                nodes.add(name + ":" + pin);
                text.append("*I " + name + ":" + pin + " B\n");
            }
        }));
        text.append("*CAP\n");
        for (int index = 0; index < nodes.size(); index++) {
            text.append((index + 1) + " " + nodes.get(index) + " " + random.nextInt(40) / 8.0 + "\n");
        }
        text.append("*RES\n");
        for (int index = 1; index < nodes.size(); index++) {
            text.append(index + " " + nodes.get(random.nextInt(index)) + " " + nodes.get(index) + " "
                    + (1 + random.nextInt(20)) / 16.0 + "\n");
        }
        return new Op.Spef(text.append("*END\n").toString());
    }
}
