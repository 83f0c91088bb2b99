package dev.slackline.engines.timing.report;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Requirement;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.Tags;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The k worst paths, by a best-first search backwards from the endpoints. The arrivals at a pin give exactly the worst
 * slack that a partial path can still reach, common path credit included, so the search takes no wrong turn.
 */
public final class PathSearch {
    /**
     * The end of a path, from {@code pin} to its endpoint.
     *
     * @param check {@code null} for an endpoint whose checks have not been listed yet
     * @param cause the arrival at the pin that gives {@code slack}, and the delay to the next pin
     * @param window the worst arrival at the pin from any register. Refinement can make it tighter than a path's sum.
     * @param suffix the delay from the pin to the endpoint
     * @param limit the arrival at the endpoint that the windows on the way allow
     * @param unseen how many of the filter's through points are still to come
     */
    private record Tail(
            double slack,
            Fanin.Cause cause,
            double window,
            double suffix,
            double limit,
            int length,
            int unseen,
            @Nullable Requirement check,
            @Nullable Tail next) {}

    /** Tails that agree in all this have the same ways on, in the same order. */
    private record Visit(
            int pin,
            int lane,
            int base,
            int unseen,
            int captureNode,
            @Nullable Requirement latch) {}

    private record Branch(int pin, int lane, int base, int phase) {}

    private static final double ROUNDING = 0.001;
    private static final double WIDEST_BAND = 1000;

    private final Timer timer;
    private final Slacks slacks;
    private final Netlist netlist;
    private final Tags tags;
    private final Clocks clocks;
    private final Fanin fanin;
    private final PriorityQueue<Tail> queue = new PriorityQueue<>(this::compare);
    private final int mode;

    private final int count;
    private final PathFilter filter;
    private final Map<Visit, Integer> visits = new HashMap<>();

    private double queuedBelow = Double.NEGATIVE_INFINITY;
    private double band = 1;

    private PathSearch(Timer timer, int mode, int count, PathFilter filter) {
        slacks = timer.slacks();
        this.count = count;
        this.filter = filter;
        this.timer = timer;
        this.mode = mode;
        netlist = timer.design().netlist();
        tags = timer.rules().tags();
        clocks = timer.rules().clocks();
        fanin = new Fanin(timer);
    }

    /** For setup (late) or hold (early), worst first. */
    public static List<TimedPath> worst(Timer timer, int mode, int count, PathFilter filter) {
        PathSearch search = new PathSearch(timer, mode, count, filter);
        search.queueNamedEndpoints();
        List<TimedPath> paths = new ArrayList<>();
        while (paths.size() < count && search.hasNext()) {
            Tail tail = search.queue.remove();
            if (tail.check() == null) {
                search.open(tail.cause().pin());
            } else if (search.isWorthFollowing(tail, tail.check())
                    && (tail.cause().starts() || !search.extend(tail, tail.check()))
                    && filter.startsAt(tail.cause().pin(), tail.unseen())) {
                paths.add(search.assemble(tail, tail.check()));
            }
        }
        return paths;
    }

    /** A search to some pins then costs nothing for the endpoints that are worse. */
    private void queueNamedEndpoints() {
        for (int pin : filter.endPins().toIntArray()) {
            queuedBelow = Double.POSITIVE_INFINITY;
            if (filter.mayEndAt(pin) && !Double.isNaN(slacks.of(pin, mode))) {
                queueEndpoint(pin);
            }
        }
    }

    /** Endpoints join the queue in ever wider bands of slack, so that one worst path costs nothing for all the others. */
    private boolean hasNext() {
        while (queuedBelow < Double.POSITIVE_INFINITY) {
            if (!queue.isEmpty() && queue.element().slack() < queuedBelow - 2 * ROUNDING) {
                return true;
            }
            double from = queuedBelow;
            queuedBelow = band > WIDEST_BAND ? Double.POSITIVE_INFINITY : Slacks.rounded(slacks.worst(mode) + band);
            band *= 8;
            slacks.forEachBelow(mode, queuedBelow, pin -> {
                if (filter.mayEndAt(pin) && slacks.of(pin, mode) >= from) {
                    queueEndpoint(pin);
                }
            });
        }
        return !queue.isEmpty();
    }

    private void queueEndpoint(int pin) {
        // A little early, because the endpoint's slack has been rounded.
        Fanin.Cause cause = new Fanin.Cause(pin, 0, NONE, 0, 0, false);
        queue.add(new Tail(slacks.of(pin, mode) - ROUNDING, cause, 0, 0, 0, 0, 0, null, null));
    }

    /** A filter can make the search stray. But no more than k of the k worst paths can share a pin on their way. */
    private boolean isWorthFollowing(Tail tail, Requirement check) {
        Fanin.Cause at = tail.cause();
        Visit visit = new Visit(
                at.pin(),
                at.lane(),
                tags.base(at.tag()),
                tail.unseen(),
                check.captureNode,
                check.kind == CheckArc.Kind.LATCH_SETUP ? check : null);
        return filter.mayPass(at.pin(), tail.unseen())
                && (timer.propagation().refiner() != null || visits.merge(visit, 1, Integer::sum) <= count);
    }

    /** Ties go to the longer tail, which finishes one path before it starts the next, and then by name. */
    private int compare(Tail a, Tail b) {
        int order = Double.compare(a.slack(), b.slack());
        order = order != 0 ? order : Integer.compare(b.length(), a.length());
        for (Tail x = a, y = b; order == 0 && x != null && y != null; x = x.next(), y = y.next()) {
            order = x.cause().pin() == y.cause().pin()
                    ? x.cause().lane() - y.cause().lane()
                    : netlist.pinName(x.cause().pin())
                            .compareTo(netlist.pinName(y.cause().pin()));
        }
        return order != 0 ? order : describe(a.check()).compareTo(describe(b.check()));
    }

    private String describe(@Nullable Requirement check) {
        if (check == null) {
            return "";
        }
        int launch = tags.phase(check.dataTag);
        return name(launch) + " " + Clocks.edgeOf(launch) + " " + name(check.capturePhase) + " "
                + Clocks.edgeOf(check.capturePhase) + " " + check.kind + " " + check.clockLane + " " + check.arrival
                + " " + check.margin;
    }

    private void open(int pin) {
        Map<Branch, List<Requirement>> branches = new HashMap<>();
        timer.checks().forEach(pin, check -> {
            if (Lane.mode(check.lane) == mode && filter.takesClocks(tags.phase(check.dataTag), check.capturePhase)) {
                branches.computeIfAbsent(
                                new Branch(pin, check.lane, tags.base(check.dataTag), check.capturePhase),
                                key -> new ArrayList<>())
                        .add(check.copy());
            }
        });
        for (List<Requirement> checks : branches.values()) {
            Requirement worst = Collections.min(
                    checks, Comparator.comparingDouble(Requirement::slack).thenComparing(this::describe));
            double window = worstOf(checks.stream().mapToDouble(check -> check.arrival));

            Fanin.Cause end = new Fanin.Cause(pin, worst.lane, worst.dataTag, worst.arrival, 0, false);
            queue.add(new Tail(worst.slack(), end, window, 0, window, 1, filter.unseenAtEnd(pin), worst, null));
        }
    }

    /** Returns false if the tail's pin is where its signal starts. */
    private boolean extend(Tail tail, Requirement check) {
        Map<Branch, List<Fanin.Cause>> branches =
                fanin
                        .of(
                                tail.cause().pin(),
                                tail.cause().lane(),
                                tags.base(tail.cause().tag()))
                        .stream()
                        .collect(Collectors.groupingBy(
                                cause -> new Branch(cause.pin(), cause.lane(), tags.base(cause.tag()), 0)));
        for (List<Fanin.Cause> causes : branches.values()) {
            double window = worstOf(causes.stream().mapToDouble(Fanin.Cause::time));
            queue.add(Collections.min(
                    causes.stream()
                            .map(cause -> longer(tail, cause, window, check))
                            .toList(),
                    Comparator.comparingDouble(Tail::slack)));
        }
        return !branches.isEmpty();
    }

    private Tail longer(Tail tail, Fanin.Cause cause, double window, Requirement check) {
        double suffix = tail.suffix() + cause.delay();
        double slack = own(check, cause.tag(), heldTo(cause.time() + suffix, tail.limit()))
                .slack();
        return new Tail(
                slack,
                cause,
                window,
                suffix,
                heldTo(window + suffix, tail.limit()),
                tail.length() + 1,
                filter.unseenAfter(cause.pin(), tail.unseen()),
                check,
                tail);
    }

    private double worstOf(DoubleStream times) {
        return times.reduce(Lane.absent(mode), (a, b) -> Lane.worse(mode, a, b));
    }

    private double heldTo(double time, double limit) {
        return Lane.worse(Lane.opposite(mode), time, limit);
    }

    /** The check as one path to it meets it. */
    private Requirement own(Requirement check, int launchTag, double arrival) {
        Requirement own = check.copy();
        own.arrival = arrival;
        own.settle(timer.rules().commonPaths(), tags.node(launchTag));
        return own;
    }

    private TimedPath assemble(Tail start, Requirement check) {
        int phase = tags.phase(check.dataTag);
        double launchTime = clocks.time(phase);
        List<TimedPath.Step> clockPath = new ArrayList<>();
        Fanin.Cause first = start.cause();
        if (tags.isClock(first.tag())) {
            clockPath.addAll(trace(first.pin(), first.lane(), first.tag(), first.time(), launchTime));
            clockPath.remove(clockPath.size() - 1);
        }
        List<TimedPath.Step> steps = new ArrayList<>();
        double previous = clockPath.isEmpty()
                ? launchTime
                : clockPath.get(clockPath.size() - 1).arrival();
        double time = first.time();
        for (Tail tail = start; tail != null; tail = tail.next()) {
            Fanin.Cause at = tail.cause();
            time = heldTo(time, tail.window());
            steps.add(step(at.pin(), at.lane(), at.tag(), launchTime + time - previous, launchTime + time));
            previous = launchTime + time;
            time += at.delay();
        }
        List<TimedPath.Step> capturePath = check.clockPin == NONE
                ? List.of()
                : trace(
                        check.clockPin,
                        check.clockLane,
                        check.clockTag,
                        check.captureLatency,
                        launchTime + check.captureTime);
        Requirement own = own(check, first.tag(), time);
        return new TimedPath(own, launchTime, name(phase), name(check.capturePhase), clockPath, steps, capturePath);
    }

    /** The worst way from a clock's source to a pin. */
    private List<TimedPath.Step> trace(int pin, int lane, int tag, double time, double edgeTime) {
        List<TimedPath.Step> steps = new ArrayList<>();
        Fanin.Cause at = new Fanin.Cause(pin, lane, tag, time, 0, false);
        double sign = Lane.mode(lane) == LATE ? -1 : 1;
        while (at != null) {
            Fanin.Cause before = at.starts()
                    ? null
                    : fanin.of(at.pin(), at.lane(), tags.base(at.tag())).stream()
                            .min(Comparator.<Fanin.Cause>comparingDouble(cause -> sign * (cause.time() + cause.delay()))
                                    .thenComparing(cause -> netlist.pinName(cause.pin())))
                            .orElse(null);
            steps.add(step(
                    at.pin(), at.lane(), at.tag(), before == null ? at.time() : before.delay(), edgeTime + at.time()));
            at = before;
        }
        Collections.reverse(steps);
        return steps;
    }

    private TimedPath.Step step(int pin, int lane, int tag, double delay, double arrival) {
        double load = netlist.isDriver(pin)
                ? timer.wires().load(timer.topology().graph().vertex(pin), lane)
                : Double.NaN;
        double slew = timer.propagation().signals().isIdealClock(tag)
                ? clocks.idealSlew(tags.phase(tag), lane)
                : timer.propagation().slews().atPin(pin, lane);
        return new TimedPath.Step(pin, Lane.edge(lane), load, slew, delay, arrival);
    }

    private @Nullable String name(int phase) {
        return phase < 0 ? null : clocks.clock(phase).name();
    }
}
