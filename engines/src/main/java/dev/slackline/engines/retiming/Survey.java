package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.DontTouch;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PinTiming;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which registers may move and which gates they may cross, decided once for a job. It lists what stays, since those
 * instances keep their ids, while every register and gate that the job makes is free.
 */
final class Survey {
    private final Timer timer;
    private final Logic logic;
    private final Netlist netlist;
    private final Constraints constraints;
    private final DontTouch dontTouch;
    private final Int2ObjectMap<Reason> staying = new Int2ObjectOpenHashMap<>();
    private final BitSet opaque;
    private final BitSet pinned;
    private final Domain domain;
    private final NewCells cells;

    /**
     * Only one domain's registers move: the slowest's, or else the largest's.
     *
     * @throws InputException if no register may move
     */
    Survey(Analysis analysis, DontTouch dontTouch, boolean slowest) {
        timer = analysis.corners().slowest();
        netlist = analysis.design().netlist();
        constraints = timer.constraints();
        logic = new Logic(netlist);
        this.dontTouch = dontTouch;
        int[] registers = Arrays.stream(logic.instances())
                .filter(instance -> netlist.cell(instance).kind().isRegister())
                .toArray();
        Map<Domain, IntList> domains = new LinkedHashMap<>();
        for (int register : registers) {
            Reason reason = ownReason(register);
            if (reason == null) {
                Domain.of(timer, logic, register)
                        .ifPresentOrElse(
                                own -> domains.computeIfAbsent(own, key -> new IntArrayList())
                                        .add(register),
                                () -> stay(register, Reason.GATED));
            } else {
                stay(register, reason);
            }
        }
        domain = domains.keySet().stream()
                .min(Comparator.comparingDouble(each -> slowest
                        ? worstSlack(requireNonNull(domains.get(each)))
                        : -requireNonNull(domains.get(each)).size()))
                .orElseThrow(this::refusal);
        IntList members = requireNonNull(domains.remove(domain));
        domains.values().forEach(others -> others.forEach(register -> stay(register, Reason.OTHER_CLOCK)));

        BitSet looped = logic.where(instance -> netlist.cell(instance).kind() == Cell.Kind.COMBINATIONAL);
        logic.peel(looped, true, gate -> false);
        logic.peel(looped, false, gate -> false);
        new Hazards(timer, logic, domain, looped).forEach(this::stay);
        cells = new NewCells(timer, logic, members);
        members.forEach(this::examineUse);
        BitSet rings = logic.where(instance -> logic.isFlop(instance) && !staying.containsKey(instance));
        logic.peel(rings, true, register -> false);
        rings.stream().forEach(register -> stay(register, Reason.LOOP));
        if (staying.size() == registers.length) {
            throw refusal();
        }
        opaque = logic.where(instance -> logic.isFlop(instance)
                ? staying.containsKey(instance)
                : looped.get(instance) || !isPlainGate(instance));
        pinned = logic.where(instance -> isGate(instance) && mustStay(instance));
        // A filler may be deleted, and leave its id to a new register.
        opaque.andNot(pinless());
        pinned.andNot(pinless());
    }

    /** Fillers, taps and the like. */
    BitSet pinless() {
        return logic.where(instance -> netlist.cell(instance).slotCount() == 0);
    }

    private void stay(int instance, Reason reason) {
        if (netlist.cell(instance).kind().isRegister()) {
            staying.putIfAbsent(instance, reason);
        }
    }

    private @Nullable Reason ownReason(int register) {
        Cell cell = netlist.cell(register);

        if (cell.kind() == Cell.Kind.LATCH) {
            return Reason.LATCH;
        } else if (!logic.isFlop(register)) {
            return Flop.isAsynchronous(cell) ? Reason.ASYNCHRONOUS : Reason.NOT_PLAIN;
        } else if (isUntouchable(register) || nets(register).anyMatch(constraints.dontTouchNets::has)) {
            return Reason.DONT_TOUCH;
        } else if (timer.design().placement().isFixed(register)) {
            return Reason.FIXED;
        } else if (isNamed(register)) {
            return Reason.CONSTRAINED;
        }
        return Domain.clocksAt(timer, logic.clockPin(register)).isEmpty() ? Reason.UNTIMED : null;
    }

    private void examineUse(int register) {
        if (logic.outputs(register).flatMap(logic::sinks).findAny().isEmpty()) {
            stay(register, Reason.UNUSED);
        } else if (Double.isNaN(timer.slacks().of(logic.dataPin(register), LATE))) {
            stay(register, Reason.UNTIMED);
        } else if (!cells.canRebuild(register)) {
            stay(register, Reason.NO_CELL);
        }
    }

    private double worstSlack(IntList registers) {
        return registers
                .intStream()
                .flatMap(register -> IntStream.concat(IntStream.of(logic.dataPin(register)), logic.outputs(register)))
                .mapToDouble(pin -> PinTiming.of(timer, pin).worstSlack(LATE))
                .filter(Double::isFinite)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private IntStream nets(int instance) {
        return netlist.pins(instance).map(netlist::net).filter(net -> net != NONE);
    }

    private boolean isNamed(int instance) {
        return netlist.isConstrained(instance) || nets(instance).anyMatch(netlist::isNetConstrained);
    }

    private boolean isPlainGate(int instance) {
        return logic.isGate(instance)
                && logic.outputs(instance)
                        .allMatch(pin -> (netlist.net(pin) == NONE || logic.driver(pin) == pin)
                                && Domain.clocksAt(timer, pin).isEmpty());
    }

    /** A register on a constant would hide it from the timer, and be unknown at power-up. */
    private boolean mustStay(int gate) {
        return isUntouchable(gate)
                || isNamed(gate)
                || netlist.pins(gate).anyMatch(timer.topology().constants()::isConstant)
                || logic.inputs(gate).anyMatch(pin -> logic.driver(pin) == NONE)
                || logic.outputs(gate).flatMap(logic::sinks).findAny().isEmpty();
    }

    private InputException refusal() {
        return new InputException(
                Refusal.NOTHING_TO_RETIME,
                staying.isEmpty()
                        ? "The design has no registers, so there is nothing to retime."
                        : "No register can move safely. " + String.join(" ", notes()));
    }

    /** One for each reason, with a count and an example. */
    List<String> notes() {
        Map<Reason, List<String>> names = new EnumMap<>(Reason.class);
        staying.forEach((register, reason) ->
                names.computeIfAbsent(reason, key -> new ArrayList<>()).add(netlist.instanceName(register)));
        return names.entrySet().stream()
                .map(entry -> "Registers stay because " + entry.getKey().text() + ": "
                        + entry.getValue().size() + ", such as " + Collections.min(entry.getValue()) + ".")
                .toList();
    }

    int stayingCount() {
        return staying.size();
    }

    Logic logic() {
        return logic;
    }

    Domain domain() {
        return domain;
    }

    NewCells cells() {
        return cells;
    }

    /** Whether retiming treats it as it does a port: all that it takes and gives must stay the same in each cycle. */
    boolean isOpaque(int instance) {
        return opaque.get(instance);
    }

    boolean isFreeRegister(int instance) {
        return !opaque.get(instance) && netlist.cell(instance).kind().isRegister();
    }

    /** Pinned or not. */
    boolean isGate(int instance) {
        return !opaque.get(instance) && !netlist.cell(instance).kind().isRegister();
    }

    /** Whether no register may cross it. */
    boolean isPinned(int instance) {
        return opaque.get(instance) || pinned.get(instance);
    }

    boolean isUntouchable(int instance) {
        return dontTouch.protects(instance);
    }

    /**
     * The instances that reach a feedback loop, or a cell that can hold a value by itself. A wrong value after power-up
     * could stay there for good, where elsewhere it is flushed out.
     */
    BitSet feedingState() {
        BitSet left = logic.where(instance -> true);
        logic.peel(left, false, instance -> {
            Reason reason = staying.get(instance);
            return logic.isFlop(instance)
                    ? reason != null && !Domain.of(timer, logic, instance).equals(Optional.of(domain))
                    : !netlist.isPort(instance) && !logic.isGate(instance);
        });
        return left;
    }
}
