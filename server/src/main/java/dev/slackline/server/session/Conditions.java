package dev.slackline.server.session;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.refinement.EdgeTimes;
import dev.slackline.engines.timing.Timer;
import dev.slackline.protocol.ConditionState;
import dev.slackline.protocol.Op;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A session's standing conditions, by name. Immutable. One lasts until it is dropped or a pin of its own is deleted. */
final class Conditions {
    static final Conditions NO_CONDITIONS = new Conditions(new TreeMap<>());

    /** Every edit looks at each of them. */
    static final int MOST = 1000;

    /** An edge, with the serial number that tells its pin from a later one of the same name or id. */
    private record Bound(String pin, long serial, int edge) {
        static Bound of(Analysis analysis, String pin, String field, String edge) {
            Netlist netlist = analysis.design().netlist();
            return new Bound(
                    pin,
                    netlist.instanceSerial(netlist.instance(analysis.editor().pin(pin))),
                    Answers.oneOf(field, edge, "rise", "fall").equals("rise") ? RISE : FALL);
        }

        boolean exists(Netlist netlist) {
            int id = netlist.findPin(pin);
            return id != NONE && netlist.instanceSerial(netlist.instance(id)) == serial;
        }

        EdgeTimes.PinEdge in(Netlist netlist) {
            return new EdgeTimes.PinEdge(netlist.findPin(pin), edge);
        }
    }

    private record Standing(
            Op.SetCondition op, Bound edge, @Nullable Bound other) {
        boolean exists(Netlist netlist) {
            return edge.exists(netlist) && (other == null || other.exists(netlist));
        }

        boolean isPossible(Netlist netlist, EdgeTimes times) {
            return other == null
                    ? times.canBeLater(edge.in(netlist), requireNonNull(op.laterThan()))
                    : times.canComeWithin(edge.in(netlist), other.in(netlist), requireNonNull(op.within()));
        }
    }

    private final SortedMap<String, Standing> byName;

    private Conditions(SortedMap<String, Standing> byName) {
        this.byName = byName;
    }

    /** Does not time the design, so that a recovery need not. */
    Conditions with(Analysis analysis, Op.SetCondition op) {
        check(analysis.corners(), op);
        if (byName.size() >= MOST && !byName.containsKey(op.name())) {
            throw new InputException(
                    "too_many_conditions",
                    "A session may have " + MOST + " conditions. Use drop_condition, or an earlier one's name.");
        }
        Bound edge = Bound.of(analysis, op.pin(), "edge", op.edge());
        Bound other = op.otherPin() == null
                ? null
                : Bound.of(analysis, op.otherPin(), "other_edge", requireNonNull(op.otherEdge()));
        SortedMap<String, Standing> next = new TreeMap<>(byName);
        next.put(op.name(), new Standing(op, edge, other));
        return new Conditions(next);
    }

    private static void check(Corners corners, Op.SetCondition op) {
        Answers.requireItr(corners, "Conditions");
        long ofSkew = Stream.of(op.within(), op.otherPin(), op.otherEdge())
                .filter(Objects::nonNull)
                .count();
        if (ofSkew != (op.laterThan() == null ? 3 : 0)) {
            throw new InputException(
                    "bad_field", "Give a condition either later_than, or all of within, other_pin and other_edge.");
        }
        if (op.within() != null && op.within() < 0) {
            throw new InputException("bad_field", "within is " + op.within() + ". Give 0 or more, in ps.");
        }
        if (op.corner() != null && !corners.names().contains(op.corner())) {
            // Refuses it in the words that a query would get.
            corners.timers(op.corner());
        }
    }

    Conditions without(String name) {
        if (!byName.containsKey(name)) {
            throw new InputException(
                    "unknown_condition",
                    "No condition " + name + "." + Spelling.suggest(name, byName.keySet())
                            + " A condition ends when one of its pins is deleted.");
        }
        SortedMap<String, Standing> next = new TreeMap<>(byName);
        next.remove(name);
        return new Conditions(next);
    }

    /** Those whose pins are all still there. */
    Conditions surviving(Netlist netlist) {
        if (byName.isEmpty() || byName.values().stream().allMatch(standing -> standing.exists(netlist))) {
            return this;
        }
        SortedMap<String, Standing> next = new TreeMap<>(byName);
        next.values().removeIf(standing -> !standing.exists(netlist));
        return new Conditions(next);
    }

    /** Whether a condition of this name has been stated since there were those others. */
    @SuppressWarnings("ReferenceEquality") // Stating the same again counts.
    boolean isNewerThan(Conditions earlier, String name) {
        return earlier.byName.get(name) != byName.get(name);
    }

    /** The operations that state them all again. */
    Stream<Op> ops() {
        return byName.values().stream().map(Standing::op);
    }

    /** Sorted by name. */
    List<ConditionState> states(Analysis analysis) {
        if (byName.isEmpty()) {
            return List.of();
        }
        Netlist netlist = analysis.design().netlist();
        IdentityHashMap<Timer, EdgeTimes> times = new IdentityHashMap<>();
        Predicate<Standing> possible =
                standing -> analysis.corners().timers(standing.op().corner()).stream()
                        .anyMatch(timer -> standing.isPossible(netlist, times.computeIfAbsent(timer, EdgeTimes::new)));
        return byName.values().stream()
                .map(standing -> new ConditionState(
                        standing.op().name(), standing.exists(netlist) ? possible.test(standing) : null))
                .toList();
    }
}
