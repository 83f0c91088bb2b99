package dev.slackline.loadtest.mixes;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Cell;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/**
 * A test generator's searches. Each sets a checkpoint, asks a gate for an edge, decides values while it watches that
 * gate's window, and rolls back. Some decisions conflict, as they do in a real search.
 */
final class Assignments implements Supplier<Request> {
    private static final List<String> VALUES = List.of("01", "10", "00", "11");
    private static final String CHECKPOINT = "search";
    private static final int DECISIONS = 14;

    /** The outputs of gates, and those of registers; or of gates again in a design that has no register. */
    record Pins(List<String> targets, List<String> decisions) {}

    private final Pins pins;
    private final Random random;
    private String target = "";
    private int step;

    Assignments(Pins pins, long seed) {
        this.pins = pins;
        random = new Random(seed);
    }

    static Pins pins(Netlist netlist) {
        List<String> gates = new ArrayList<>();
        List<String> registers = new ArrayList<>();
        for (int pin = 0; pin < netlist.pinLimit(); pin++) {
            if (netlist.hasPin(pin) && netlist.isDriver(pin) && !netlist.isPort(netlist.instance(pin))) {
                boolean gate = netlist.cell(netlist.instance(pin)).kind() == Cell.Kind.COMBINATIONAL;
                (gate ? gates : registers).add(netlist.pinName(pin));
            }
        }
        if (gates.isEmpty()) {
            throw new InputException(
                    Refusal.BAD_USAGE,
                    "The atpg mix needs gates, and this design has none. Choose another with --mix.");
        }
        return new Pins(gates, registers.isEmpty() ? gates : registers);
    }

    @Override
    public Request get() {
        int now = step;
        step = (step + 1) % (DECISIONS + 3);
        if (now == 0) {
            // Alone in its request, since a conflict would take the checkpoint with it.
            return Request.of(new Op.Checkpoint(CHECKPOINT));
        }
        if (now == 1) {
            target = any(pins.targets());
            return Request.of(new Op.Assign(target, random.nextBoolean() ? "01" : "10"), new Op.GetPin(target));
        }
        if (step == 0) {
            return Request.of(new Op.Rollback(CHECKPOINT));
        }
        return Request.of(new Op.Assign(any(pins.decisions()), any(VALUES)), new Op.GetPin(target));
    }

    private String any(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
