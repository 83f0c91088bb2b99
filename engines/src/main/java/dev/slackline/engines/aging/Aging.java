package dev.slackline.engines.aging;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.activity.Probabilities;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.activity.Recording;
import dev.slackline.engines.library.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A design's age, which changes through its journal, and each instance's {@link Wear} at that age. */
public final class Aging {
    private static final int ONLY = 0;

    private final Design design;
    private final Constraints constraints;
    private final Recording recording;
    private final Annotation<Age> age;
    private final Stacks stacks = new Stacks();
    private final List<IntConsumer> listeners = new ArrayList<>();

    /** Made on first use, so that a design that never ages pays nothing for its edits. */
    private @Nullable Probabilities probabilities;

    private double volts;

    public Aging(Design design, Constraints constraints, Recording recording) {
        this.design = design;
        this.constraints = constraints;
        this.recording = recording;
        age = new Annotation<>(design.journal());
        age.addListener(id -> {
            double before = volts;
            Age now = age();
            volts = now == null ? 0 : now.volts();
            IntStream.range(0, volts == before ? 0 : design.netlist().instanceLimit())
                    .forEach(this::tell);
        });
    }

    /** Null until one is set. */
    public @Nullable Age age() {
        return age.get(ONLY);
    }

    public void set(Age value) {
        age.set(ONLY, value);
    }

    /** Does some work at another age, and undoes both. */
    public <T> T at(Age other, Supplier<T> work) {
        long start = design.journal().position();
        try {
            set(other);
            return work.get();
        } finally {
            design.journal().undoTo(start);
        }
    }

    /** The present shift at half stress. */
    public double volts() {
        return volts;
    }

    /** The listener gets each instance whose wear may have changed. */
    public void addListener(IntConsumer listener) {
        listeners.add(listener);
    }

    private void tell(int instance) {
        for (int index = 0; index < listeners.size(); index++) {
            listeners.get(index).accept(instance);
        }
    }

    /** Up to date. */
    public Probabilities probabilities() {
        if (probabilities == null) {
            probabilities = new Probabilities(design, constraints, recording, this::tell);
        }
        probabilities.update();
        return probabilities;
    }

    /** Tells the listeners what the edits so far have done to the probabilities. */
    public void settle() {
        if (volts > 0) {
            probabilities();
        }
    }

    /** The connected pins of an instance that have a pMOS of their own. An inverting gate's output has only its inputs'. */
    public IntStream stressedPins(int instance) {
        Netlist netlist = design.netlist();
        Cell cell = netlist.cell(instance);
        boolean oneStage = cell.arcs().stream().allMatch(cell::isOneStage);
        return netlist.pins(instance)
                .filter(pin ->
                        !cell.arcs().isEmpty() && netlist.net(pin) != NONE && !(oneStage && netlist.isDriver(pin)));
    }

    /** The share of the time that such a pin's pMOS is on. */
    public double stress(int pin) {
        return design.netlist().isDriver(pin)
                ? probabilities().of(pin)
                : 1 - probabilities().of(pin);
    }

    /** The V that the timer takes a stress to have caused. */
    public double shift(double stress) {
        return volts / Wear.STEPS * Wear.level(stress);
    }

    /** Null while the design is fresh. */
    public @Nullable Wear wear(int instance) {
        if (volts == 0) {
            return null;
        }
        Probabilities ones = probabilities();
        int first = design.netlist().firstPin(instance);
        return Wear.of(design.netlist().cell(instance), volts, slot -> ones.of(first + slot), stacks);
    }
}
