package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Pull;
import dev.slackline.engines.switching.Race;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Rivals;
import dev.slackline.engines.timing.tag.CommonPaths;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.tag.Tags;
import java.util.stream.Stream;

/**
 * Shortens a gate's early delays where other inputs can switch with an edge's own. Each edge gets the least delay that
 * it can have when its input leads, so arrivals, paths and required times go on adding edge delays. One is for one
 * thread.
 */
final class Races {
    /** An input that can make the edge. Its times are at the gate's output, by that input alone. */
    private static final class Entrant {
        final Pull pull = new Pull();
        final Pull fromEnd = new Pull();
        int at;
        double delay;

        /** The one base of all its tags, or {@link Netlist#NONE} if its times cannot be compared. */
        int base;

        double late;

        /** The latest that a hold check may take it to be. */
        double checked;
    }

    private final Graph graph;
    private final Tags tags;
    private final CommonPaths commonPaths;
    private final Arrivals arrivals;
    private final Slews slews;
    private final Derating derating;
    private final PullBounds bounds;
    private final Workspace workspace = new Workspace();
    private final Entrant[] bySlot =
            Stream.generate(Entrant::new).limit(Rivals.MOST_INPUTS).toArray(Entrant[]::new);
    private final Entrant[] field = bySlot.clone();
    private final Pull[] held =
            Stream.generate(Pull::new).limit(Rivals.MOST_INPUTS).toArray(Pull[]::new);
    private final Pull[] pulls = held.clone();

    Races(Graph graph, TagRules rules, Arrivals arrivals, Slews slews, Derating derating, PullBounds bounds) {
        this.graph = graph;
        this.tags = rules.tags();
        this.commonPaths = rules.commonPaths();
        this.arrivals = arrivals;
        this.slews = slews;
        this.derating = derating;
        this.bounds = bounds;
    }

    /**
     * Takes an early lane whose edges, like its late lane's, have their pin-to-pin delays.
     *
     * @param anySkew whether the slew that is returned must hold whatever the arrivals
     * @return the least slew that inputs switching together can give, or infinity
     */
    double shorten(int vertex, int lane, Rivals rivals, float[] edgeDelays, boolean anySkew) {
        int entered = 0;
        double slew = Double.POSITIVE_INFINITY;
        for (int index = 0; index < rivals.groups().size(); index++) {
            Rivals.Group group = rivals.groups().get(index);
            int count = 0;
            boolean comparable = true;
            for (int member = 0; member < group.slots().size(); member++) {
                int slot = group.slots().getInt(member);
                if ((entered & 1 << slot) == 0) {
                    enter(vertex, lane, slot, group.inputEdge(slot), requireNonNull(rivals.profile(slot)), edgeDelays);
                    entered |= 1 << slot;
                }
                if (bySlot[slot].at != NONE) {
                    field[count++] = bySlot[slot];
                    comparable &= bySlot[slot].base != NONE && bySlot[slot].base == field[0].base;
                }
            }
            for (int leader = 0; count > 1 && leader < count; leader++) {
                Entrant entrant = field[leader];
                float delay = (float) Grid.time(entrant.delay - gain(entrant, count, comparable));
                edgeDelays[entrant.at] = Math.min(edgeDelays[entrant.at], delay);
                slew = Math.min(slew, leastSlew(entrant, count, comparable && !anySkew));
            }
        }
        return Grid.slew(slew);
    }

    private void enter(int vertex, int lane, int slot, int inputEdge, Profile profile, float[] edgeDelays) {
        Entrant entrant = bySlot[slot];
        entrant.at = NONE;
        Edge[] edges = graph.stage(vertex).edges();
        for (int index = 0; index < edges.length; index++) {
            Edge edge = edges[index];
            int at = LANES * (graph.firstEdge(vertex) + index) + lane;
            if (edge.slot() == slot && edge.inputLane(lane) == inputEdge && Float.isFinite(edgeDelays[at])) {
                int sink = graph.firstInput(vertex) + slot;
                double slow = slews.acrossWire(sink, Lane.of(LATE, inputEdge), workspace).slew;
                Response across = slews.acrossWire(sink, inputEdge, workspace);
                bounds.clear(vertex, lane);
                for (ArcTables arc : edge.arcs(lane)) {
                    bounds.add(vertex, edge, arc, lane, profile, across.slew, slow);
                }
                entrant.at = at;
                entrant.delay = edgeDelays[at];
                double early = readArrivals(entrant, graph.source(sink), inputEdge, edgeDelays[at + Lane.of(LATE, 0)]);
                double wire = slews.derated(NONE, sink, inputEdge, false, across.delay);
                double derate = derating.cell(graph.pin(vertex), false, lane);
                entrant.pull.place(bounds.fromInput, early + wire, derate, early + entrant.delay);
                entrant.fromEnd.place(bounds.fromEnd, 0, derate, 0);
            }
        }
    }

    /**
     * Returns the earliest arrival, or 0 if it cannot be compared with another. That takes data from one clock edge and
     * under the same exceptions: a multicycle path may bring an earlier cycle's edge at any time.
     */
    private double readArrivals(Entrant entrant, int source, int inputEdge, double lateDelay) {
        double early = Double.POSITIVE_INFINITY;
        double late = Double.NEGATIVE_INFINITY;
        int first = NONE;
        int count = 0;
        boolean alike = true;
        for (int index = 0; source >= 0 && index < arrivals.count(source); index++) {
            int tag = arrivals.tag(source, index);
            // These come and go with generated clocks anywhere in the design, which must not move data's delays.
            if (tags.kind(tag) == Tags.RIPPLE) {
                continue;
            }
            first = count++ == 0 ? tag : first;
            alike &= tags.base(tag) == tags.base(first) && tags.kind(tag) == Tags.DATA;
            early = Math.min(early, arrivals.time(source, index, inputEdge));
            late = Math.max(late, arrivals.time(source, index, Lane.of(LATE, inputEdge)));
        }
        entrant.base = alike && Double.isFinite(early + late + lateDelay) ? tags.base(first) : NONE;
        if (entrant.base == NONE) {
            return 0;
        }
        entrant.late = Math.max(early + entrant.delay, late + lateDelay);
        // Common path credit takes an arrival to be later than it is, and so nearer to a rival that gets none.
        int node = tags.node(first);
        entrant.checked = count > 1
                ? entrant.late
                : Math.min(entrant.late, early + entrant.delay + commonPaths.credit(node, node));
        return early;
    }

    /** The most that the others can take off the delay of an input that none of them would beat alone. */
    private double gain(Entrant leader, int count, boolean comparable) {
        double end = comparable ? leader.checked : 0;
        int running = 0;
        for (int index = 0; index < count; index++) {
            Entrant entrant = field[index];
            Pull pull = held[running];
            if (entrant == leader) {
                pull.place(leader.pull, -leader.pull.end, 1, 0);
                running++;
            } else if (!comparable || entrant.late >= leader.pull.end) {
                pull.place(entrant.fromEnd, 0, 1, 0);
                if (comparable) {
                    pull.widen(LATE, entrant.pull, -end);
                }
                running++;
            }
        }
        return -Race.time(held, running);
    }

    private double leastSlew(Entrant leader, int count, boolean comparable) {
        int running = 0;
        for (int index = 0; index < count; index++) {
            if (!comparable || field[index].late >= leader.pull.end) {
                pulls[running++] = field[index].pull;
            }
        }
        double latest = comparable ? leader.late : Double.POSITIVE_INFINITY;
        return Race.slew(EARLY, pulls, pulls, running, latest, Double.NEGATIVE_INFINITY);
    }
}
