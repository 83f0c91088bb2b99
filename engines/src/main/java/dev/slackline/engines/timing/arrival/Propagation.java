package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.LevelQueue;
import dev.slackline.engines.timing.graph.Levels;
import dev.slackline.engines.timing.graph.Topology;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.wire.Wires;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The forward walk: takes queued vertices level by level, has their delays and arrivals worked out, and queues what
 * follows only where a value changed.
 */
public final class Propagation {
    /** Hears what the walk reaches. */
    public interface Listener {
        void vertexTimed(int vertex);

        /** The signal has changed at a pin that may be an endpoint, or may clock one. */
        void pinChanged(int pin);

        /** A vertex that has or had a clock has been timed. */
        void clockNetworkChanged();
    }

    private static final int EVERYTHING = Arrivals.SLEW_CHANGED | Arrivals.DATA_CHANGED | Arrivals.CLOCK_CHANGED;

    /** Beside the bits of what changed: the arrivals still need the general merge. */
    private static final int UNMERGED = 2 * Arrivals.CLOCK_CHANGED;

    /** For a vertex that only the calling thread may time. */
    private static final int UNTIMED = -1;

    private final Graph graph;
    private final Levels levels;
    private final Crew crew;
    private final Workspace workspace = new Workspace();
    private final IntArrayList level = new IntArrayList();
    private final Netlist netlist;
    private final TagRules rules;
    private final LevelQueue queue;
    private final Borrows borrows = new Borrows();
    private final BackAnnotation annotation;
    private final Slews slews;
    private final Arrivals arrivals;
    private final Signals signals;
    private final Delays delays;
    private final Merge merge;
    private final IntArrayList targets = new IntArrayList();
    private @Nullable Refiner refiner;
    private @Nullable BitSet confines;
    private IdSet[] watchers = new IdSet[0];
    private byte[] ruled = new byte[0];
    private long pinsTimed;
    private boolean cleared;

    /** Takes a way to find the library cell that drives a port. */
    public Propagation(
            Topology topology,
            Constraints constraints,
            TagRules rules,
            Wires wires,
            DelayModel model,
            Derating derating,
            Design design,
            Function<String, @Nullable CellModel> cells,
            int threads) {
        levels = topology.levels();
        crew = new Crew(threads);
        this.graph = topology.graph();
        this.netlist = graph.netlist();
        this.rules = rules;
        queue = new LevelQueue(topology.levels());
        Drives drives = new Drives(graph, constraints, wires, model, cells);
        annotation = new BackAnnotation(graph, design, drives);
        slews = new Slews(graph, wires, model, derating, annotation);
        arrivals = new Arrivals(rules);
        signals =
                new Signals(topology, rules, arrivals, slews, new Starts(graph, constraints, rules, drives, derating));
        Supplier<Races> races = () ->
                new Races(graph, rules, arrivals, slews, derating, new PullBounds(graph, wires, model, annotation));
        delays = new Delays(graph, wires, model, derating, slews, signals, drives, borrows, annotation, races);
        merge = new Merge(topology, rules, arrivals, delays, signals, borrows);
    }

    public BackAnnotation annotation() {
        return annotation;
    }

    public Slews slews() {
        return slews;
    }

    public Arrivals arrivals() {
        return arrivals;
    }

    public Signals signals() {
        return signals;
    }

    public Delays delays() {
        return delays;
    }

    public Merge merge() {
        return merge;
    }

    public Borrows borrows() {
        return borrows;
    }

    public @Nullable Refiner refiner() {
        return refiner;
    }

    public void setRefiner(@Nullable Refiner refiner) {
        this.refiner = refiner;
    }

    /**
     * Times only these vertices from now on, or with null all. The others keep their values, so whatever is changed
     * meanwhile must be undone, and timed, before the confines are lifted.
     */
    public void confineTo(@Nullable BitSet vertices) {
        confines = vertices;
    }

    /** Makes one edge of one vertex later, as a fault does, or with {@link Netlist#NONE} none. Returns the vertex that was. */
    public int slow(int vertex, int edge, double ps) {
        int before = merge.slowedVertex();
        merge.slow(vertex, edge, Grid.time(ps));
        return before;
    }

    /** From now on, adds to the set each vertex whose load, slews or arrivals may have changed. */
    public void watch(IdSet vertices) {
        watchers = Arrays.copyOf(watchers, watchers.length + 1);
        watchers[watchers.length - 1] = vertices;
    }

    private void tellWatchers(int vertex) {
        for (IdSet watcher : watchers) {
            watcher.add(vertex);
        }
    }

    /** How many driver pins have been timed. */
    public long pinsTimed() {
        return pinsTimed;
    }

    /** Call when the graph has changed, before anything is queued. */
    public void fit() {
        queue.fit(graph.vertexLimit());
        ruled = Columns.fit(ruled, graph.vertexLimit());
        slews.fit();
        arrivals.fit(graph.vertexLimit());
        delays.fit();
    }

    /** Forgets every arrival, because the tags are void. The next {@link #run} times every vertex. */
    public void clear() {
        cleared = true;
        arrivals.clear();
    }

    public boolean isIdle() {
        return queue.isEmpty();
    }

    /** Queues a vertex whose stage or rules may have changed. */
    public void restage(int vertex) {
        int pin = graph.pin(vertex);
        ruled[vertex] = (byte) (rules.hasRules(pin) || netlist.isPort(netlist.instance(pin)) ? 1 : 0);
        reload(vertex);
    }

    /** Queues a vertex whose load has changed. */
    public void reload(int vertex) {
        if (!cleared) {
            queue.push(vertex, LevelQueue.ALL);
        }
    }

    /** Queues what a sink feeds, after its source changed. */
    public void resource(int sink, Listener listener) {
        reach(sink, EVERYTHING, false, listener);
    }

    /** Queues what a vertex's net feeds, after the wire changed. */
    public void rewire(int vertex, Listener listener) {
        reachSinks(vertex, Arrivals.SLEW_CHANGED | Arrivals.DATA_CHANGED, listener);
    }

    /** After {@link #clear}, the listener hears only of the pins with rules and of clock gates. */
    public void run(Listener listener) {
        if (cleared) {
            runAll(listener);
        }
        while (!queue.isEmpty()) {
            if (crew.isWorthCalling(queue.size())) {
                queue.popLevel(level);
                runLevel(level, 0, level.size(), listener);
            } else {
                visit(queue.pop(), listener);
            }
        }
    }

    private void visit(int vertex, Listener listener) {
        if (confines == null || confines.get(vertex)) {
            finish(vertex, time(vertex), listener);
        } else {
            takeStale(vertex);
            tellWatchers(vertex);
        }
    }

    private void runAll(Listener listener) {
        queue.clear();
        IntArrayList all = new IntArrayList();
        int from = 0;
        for (int to : levels.listAll(all)) {
            runLevel(all, from, to, listener);
            from = to;
        }
        cleared = false;
    }

    /** Threads time the plain gates, which write only their own values. What touches shared state follows in order. */
    private void runLevel(IntArrayList vertices, int from, int to, Listener listener) {
        if (!crew.isWorthCalling(to - from) || refiner != null || !delays.prepareForThreads()) {
            for (int index = from; index < to; index++) {
                visit(vertices.getInt(index), listener);
            }
            return;
        }
        byte[] results = new byte[to - from];
        crew.run(from, to, (index, own) -> {
            int vertex = vertices.getInt(index);
            results[index - from] = (byte) (isPlain(vertex) ? timePlain(vertex, own) : UNTIMED);
        });
        for (int index = from; index < to; index++) {
            int vertex = vertices.getInt(index);
            finish(vertex, results[index - from] == UNTIMED ? time(vertex) : results[index - from], listener);
        }
    }

    private boolean isPlain(int vertex) {
        return ruled[vertex] == 0 && graph.stage(vertex).isGate();
    }

    private int takeStale(int vertex) {
        return cleared ? LevelQueue.ALL : queue.takeStale(vertex);
    }

    private int timePlain(int vertex, Workspace own) {
        int stale = takeStale(vertex);
        int changed = stale == 0 && !graph.stage(vertex).races() ? 0 : delays.calculate(vertex, stale, own);
        return changed | mergePlain(vertex, false);
    }

    private int mergePlain(int vertex, boolean limited) {
        int changed = merge.oneTag(vertex, limited);
        return changed < 0 ? UNMERGED : changed;
    }

    private int time(int vertex) {
        Refiner narrowing = refiner;
        if (narrowing == null) {
            return isPlain(vertex)
                    ? timePlain(vertex, workspace)
                    : delays.calculate(vertex, takeStale(vertex), workspace) | UNMERGED;
        }
        takeStale(vertex);
        return delays.refine(vertex, narrowing) | (isPlain(vertex) ? mergePlain(vertex, true) : UNMERGED);
    }

    private void finish(int vertex, int timed, Listener listener) {
        int changed = timed & EVERYTHING;
        if (changed != timed) {
            boolean hadClock = arrivals.hasClock(vertex);
            changed |= merge.anyTags(vertex, ruled[vertex] != 0, refiner != null);
            reportRoles(vertex, hadClock || arrivals.hasClock(vertex), listener);
        }
        listener.vertexTimed(vertex);
        tellWatchers(vertex);
        pinsTimed++;
        if (changed != 0 && !cleared) {
            reachSinks(vertex, changed, listener);
        }
    }

    /** A gate in a clock network may gate the clock, which makes its other inputs endpoints. */
    private void reportRoles(int vertex, boolean inClockNetwork, Listener listener) {
        if (ruled[vertex] != 0) {
            listener.pinChanged(graph.pin(vertex));
        }
        if (inClockNetwork) {
            listener.clockNetworkChanged();
        }
        if (inClockNetwork && graph.stage(vertex).isGate()) {
            for (int slot = 0; slot < graph.stage(vertex).cell().cell().sinkCount(); slot++) {
                listener.pinChanged(graph.firstInput(vertex) + slot);
            }
        }
    }

    private void reachSinks(int vertex, int changed, Listener listener) {
        // Registers do not feel the slew or delay of an ideal clock's network, which may have thousands of them.
        boolean unfelt = (changed & Arrivals.CLOCK_CHANGED) == 0 && arrivals.hasOnlyIdealClocks(vertex);
        for (int sink = graph.firstSink(vertex); sink != NONE; sink = netlist.next(sink)) {
            if (graph.source(sink) != Graph.COMPLEX || graph.hears(sink, graph.pin(vertex))) {
                reach(sink, changed, unfelt, listener);
            }
        }
        if (graph.mayFeedOwnCell(vertex)) {
            reachTargets(graph.pin(vertex), changed & Arrivals.SLEW_CHANGED, listener);
        }
    }

    private void reach(int sink, int changed, boolean unfeltByRegisters, Listener listener) {
        int target = graph.target(sink);
        int staleLanes = changed & Arrivals.SLEW_CHANGED;
        if (target >= 0) {
            queue.push(target >> Graph.SLOT_BITS, staleLanes << (LANES * target));
        } else if (target == Graph.COMPLEX) {
            int slot = netlist.slot(sink);
            if (unfeltByRegisters
                    && graph.source(sink) >= 0
                    && graph.wiring(netlist.instance(sink)).onlyClocks(slot)) {
                return;
            }
            reachTargets(sink, staleLanes, listener);
        }
    }

    private void reachTargets(int pin, int staleLanes, Listener listener) {
        targets.clear();
        graph.addTargets(pin, targets);
        for (int index = 0; index < targets.size(); index++) {
            queue.push(targets.getInt(index), staleLanes << (LANES * netlist.slot(pin)));
        }
        listener.pinChanged(pin);
    }
}
