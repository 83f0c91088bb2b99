package dev.slackline.engines.refinement;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Refiner;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Asks whether an edge can still come at certain times. "No" holds for every completion of the assigned values; "yes"
 * says only that the windows do not rule it out.
 */
public final class EdgeTimes {
    /** A pin's rise or fall. */
    public record PinEdge(int pin, int edge) {}

    /** The arrivals that one clock edge starts, counted from time 0. A bound that is not known is infinite. */
    private record Span(int phase, double early, double late) {}

    private final Timer timer;
    private final Graph graph;
    private final Clocks clocks;
    private final Refiner refiner;
    private final Bundle arrivals = new Bundle();
    /** The edges known to have no untimed cause, so that many questions walk a cone once. */
    private final Set<PinEdge> timed = new HashSet<>();

    /** Takes a refined timer that is up to date, and serves until the design changes. */
    public EdgeTimes(Timer timer) {
        this.timer = timer;
        graph = timer.topology().graph();
        clocks = timer.rules().clocks();
        refiner = requireNonNull(timer.propagation().refiner());
    }

    public boolean canBeLater(PinEdge edge, double time) {
        return canOccur(edge) && (spans(edge).stream().anyMatch(span -> span.late() > time) || mayBeUntimed(edge));
    }

    public boolean canComeWithin(PinEdge one, PinEdge other, double skew) {
        if (!canOccur(one) || !canOccur(other)) {
            return false;
        }
        List<Span> others = spans(other);
        return spans(one).stream().anyMatch(a -> others.stream().anyMatch(b -> meet(a, b, skew)))
                || mayBeUntimed(one)
                || mayBeUntimed(other);
    }

    private boolean canOccur(PinEdge edge) {
        return !timer.topology().constants().isConstant(edge.pin()) && refiner.canMake(edge.pin(), edge.edge());
    }

    /** Edges of one phase come from one launch. Those of two phases may come from any two cycles. */
    private boolean meet(Span a, Span b, double skew) {
        double least = a.early() - b.late() - skew;
        double most = a.late() - b.early() + skew;
        if (a.phase() == b.phase()) {
            return least <= 0 && most >= 0;
        }
        if (a.phase() < 0 || b.phase() < 0 || !timer.checks().areRelated(a.phase(), b.phase())) {
            return true;
        }
        double first = clocks.clock(a.phase()).period();
        double second = clocks.clock(b.phase()).period();
        double step = Math.min(first, second);
        // Unless one period divides the other, the clocks are taken to drift through every offset.
        return Math.max(first, second) % step != 0 || Math.ceil(least / step) <= Math.floor(most / step);
    }

    private Collection<Span> hulls(PinEdge edge) {
        Tags tags = timer.rules().tags();
        timer.propagation().signals().atPin(edge.pin(), arrivals);
        Map<Integer, Span> byPhase = new HashMap<>();
        for (int index = 0; index < arrivals.size(); index++) {
            int tag = arrivals.tag(index);
            double early = arrivals.time(index, Lane.of(EARLY, edge.edge()));
            double late = arrivals.time(index, Lane.of(LATE, edge.edge()));
            if (tags.kind(tag) != Tags.BARE_DATA && (Double.isFinite(early) || Double.isFinite(late))) {
                byPhase.merge(
                        tags.phase(tag),
                        new Span(tags.phase(tag), early, late),
                        (a, b) -> new Span(a.phase(), Math.min(a.early(), b.early()), Math.max(a.late(), b.late())));
            }
        }
        return byPhase.values();
    }

    private List<Span> spans(PinEdge edge) {
        List<Span> spans = new ArrayList<>();
        for (Span hull : hulls(edge)) {
            double start = clocks.time(hull.phase());
            spans.add(
                    isTimed(hull)
                            ? new Span(
                                    hull.phase(),
                                    start + Math.min(hull.early(), hull.late()),
                                    start + Math.max(hull.early(), hull.late()))
                            : new Span(hull.phase(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        }
        return spans;
    }

    private static boolean isTimed(Span hull) {
        return hull.phase() != Clocks.UNCLOCKED && Double.isFinite(hull.early()) && Double.isFinite(hull.late());
    }

    /** Whether a signal with no arrival, such as an input with no delay, can still cause the edge. No window shows that. */
    private boolean mayBeUntimed(PinEdge last) {
        Set<PinEdge> seen = new HashSet<>(List.of(last));
        Deque<PinEdge> pending = new ArrayDeque<>(seen);
        while (!pending.isEmpty()) {
            PinEdge edge = pending.pop();
            Collection<Span> hulls = hulls(edge);
            if (hulls.isEmpty() || !hulls.stream().allMatch(EdgeTimes::isTimed)) {
                return true;
            }
            forEachCause(edge, cause -> {
                if (canOccur(cause) && !timed.contains(cause) && seen.add(cause)) {
                    pending.push(cause);
                }
            });
        }
        timed.addAll(seen);
        return false;
    }

    private void forEachCause(PinEdge effect, Consumer<PinEdge> causes) {
        if (timer.rules().startsPaths(effect.pin())) {
            return;
        }
        if (!graph.netlist().isDriver(effect.pin())) {
            IntArrayList drivers = new IntArrayList();
            graph.addDrivers(effect.pin(), drivers);
            drivers.forEach(vertex -> causes.accept(new PinEdge(graph.pin(vertex), effect.edge())));
            return;
        }
        int vertex = graph.vertex(effect.pin());
        int lane = Lane.of(LATE, effect.edge());
        Edge[] edges = graph.stage(vertex).edges();
        for (int index = 0; index < edges.length; index++) {
            Edge edge = edges[index];
            double delay = timer.propagation().delays().stageDelay(graph.firstEdge(vertex) + index, lane);
            if (edge.role() == Edge.Role.GATE && Double.isFinite(delay)) {
                causes.accept(new PinEdge(graph.firstInput(vertex) + edge.slot(), Lane.edge(edge.inputLane(lane))));
            }
        }
    }
}
