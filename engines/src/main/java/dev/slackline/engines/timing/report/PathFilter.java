package dev.slackline.engines.timing.report;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.tag.Clocks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** Which paths a search wants. It follows a path backwards, so it counts down the through points still unseen. */
public final class PathFilter {
    /** Pins, or a clock's id; with neither, anything. */
    public record End(IntSet pins, int clock) {
        public static final End ANY = new End(IntSet.of(), NONE);

        private boolean takesPin(int pin) {
            return pins.isEmpty() || pins.contains(pin);
        }

        private boolean takesPhase(int phase) {
            return clock == NONE || (phase >= 0 && Clocks.clockOf(phase) == clock);
        }
    }

    private final End from;
    private final List<IntSet> through;
    private final End to;
    /** The pins that the start, and each through point, can reach; the search keeps to them. */
    private final List<IntPredicate> cones = new ArrayList<>();

    /** Takes a timer that is up to date. */
    public PathFilter(Timer timer, End from, List<IntSet> through, End to) {
        this.from = from;
        this.through = through;
        this.to = to;
        Graph graph = timer.topology().graph();
        cones.add(from.pins().isEmpty() ? pin -> true : cone(graph, from.pins())::contains);
        through.forEach(pins -> cones.add(cone(graph, pins)::contains));
    }

    private static IdSet cone(Graph graph, IntSet starts) {
        Netlist netlist = graph.netlist();
        IdSet cone = new IdSet();
        IntArrayList targets = new IntArrayList();
        for (int start : starts.toIntArray()) {
            cone.add(start);
            // No ordered edge leaves a latch's data pin.
            for (int pin = start; pin < netlist.endPin(netlist.instance(start)); pin++) {
                cone.add(pin);
            }
        }
        for (int index = 0; index < cone.size(); index++) {
            int pin = cone.get(index);
            if (netlist.isDriver(pin)) {
                for (int sink = graph.firstSink(graph.vertex(pin)); sink != NONE; sink = netlist.next(sink)) {
                    cone.add(sink);
                }
            } else {
                targets.clear();
                graph.addTargets(pin, targets);
                targets.forEach(vertex -> cone.add(graph.pin(vertex)));
            }
        }
        return cone;
    }

    /** Empty if any will do. */
    IntSet endPins() {
        return to.pins();
    }

    boolean mayEndAt(int pin) {
        return to.takesPin(pin) && mayPass(pin, unseenAtEnd(pin));
    }

    boolean takesClocks(int launchPhase, int capturePhase) {
        return from.takesPhase(launchPhase) && to.takesPhase(capturePhase);
    }

    int unseenAtEnd(int pin) {
        return unseenAfter(pin, through.size());
    }

    int unseenAfter(int pin, int unseen) {
        return unseen > 0 && through.get(unseen - 1).contains(pin) ? unseen - 1 : unseen;
    }

    boolean mayPass(int pin, int unseen) {
        return cones.get(unseen).test(pin) && cones.get(0).test(pin);
    }

    boolean startsAt(int pin, int unseen) {
        return unseen == 0 && from.takesPin(pin);
    }
}
