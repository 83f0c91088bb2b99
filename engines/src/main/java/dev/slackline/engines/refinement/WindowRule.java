package dev.slackline.engines.refinement;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Arrivals;
import dev.slackline.engines.timing.arrival.Delays;
import dev.slackline.engines.timing.arrival.Derating;
import dev.slackline.engines.timing.arrival.PullBounds;
import dev.slackline.engines.timing.arrival.Refiner;
import dev.slackline.engines.timing.arrival.Signals;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Rivals;
import dev.slackline.engines.timing.graph.Stage;
import dev.slackline.engines.timing.graph.TruthTable;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives one vertex its arrival and slew windows, from its inputs' windows and everyone's logic values. */
final class WindowRule implements Refiner {
    /** The tables are only a cache: past this many they are dropped and built again on demand. */
    private static final int MOST_TABLES = 100_000;

    private static final int MIXED = Integer.MIN_VALUE;
    private static final int NO_PHASE = Integer.MIN_VALUE + 1;

    private final Graph graph;
    private final Tags tags;
    private final Delays delays;
    private final Arrivals arrivals;
    private final SlewSweep sweep;
    private final Derating derating;
    private final RacedScenario raced;
    private final Signals signals;
    private final Implication before;
    private final Implication after;
    private final IdentityHashMap<Stage, Long2ObjectOpenHashMap<Optional<Scenarios>>> tables = new IdentityHashMap<>();
    private int tableCount;

    private final Bundle atInput = new Bundle();
    /** By offer and mode. A time is NaN where the input has none. */
    private double[] offerTimes = new double[0];

    private double[] offerSlews = new double[0];
    private int phase;

    WindowRule(Timer timer, Implication before, Implication after) {
        graph = timer.topology().graph();
        tags = timer.rules().tags();
        arrivals = timer.propagation().arrivals();
        sweep = new SlewSweep(timer);
        delays = timer.propagation().delays();

        signals = timer.propagation().signals();
        derating = timer.derating();
        raced = new RacedScenario(new PullBounds(
                graph,
                timer.wires(),
                timer.options().delayModel(),
                timer.propagation().annotation()));
        this.before = before;
        this.after = after;
    }

    @Override
    public boolean canMake(int pin, int edge) {
        int end = edge == RISE ? 1 : 0;
        return before.value(pin) != end && after.value(pin) != 1 - end;
    }

    @Override
    public void refine(int vertex, Refined out) {
        for (int edge = RISE; edge <= FALL; edge++) {
            if (!canMake(graph.pin(vertex), edge)) {
                out.limit(Lane.of(EARLY, edge), Lane.absent(EARLY));
                out.limit(Lane.of(LATE, edge), Lane.absent(LATE));
                continue;
            }
            sweep.setOutput(vertex, edge);
            Scenarios scenarios = scenarios(vertex, edge);
            Rivals rivals = graph.stage(vertex).rivals(edge);
            if (scenarios == null) {
                double fastest = takeAllArcs(vertex, Lane.of(EARLY, edge), out);
                double slowest = takeAllArcs(vertex, Lane.of(LATE, edge), out);
                fastest = rivals == null ? fastest : Math.min(fastest, out.race(edge, rivals));
                finish(Lane.of(EARLY, edge), Double.NaN, fastest, out);
                finish(Lane.of(LATE, edge), Double.NaN, slowest, out);
            } else {
                priceOffers(vertex, edge, scenarios.offers(), out);
                if (rivals != null) {
                    out.race(edge, rivals);
                }
                combine(scenarios, edge, out);
            }
        }
    }

    private @Nullable Scenarios scenarios(int vertex, int edge) {
        Stage stage = graph.stage(vertex);
        TruthTable function = stage.cell().function(stage.slot());
        if (function == null
                || !stage.isGate()
                || stage.cell().hasInnerArcs()
                || stage.cell().floatsWhen(stage.slot()) != null) {
            return null;
        }
        int knownBefore = 0;
        int onesBefore = 0;
        int knownAfter = 0;
        int onesAfter = 0;
        for (int variable = 0; variable < function.size(); variable++) {
            if (function.slot(variable) < 0) {
                return null;
            }
            int pin = graph.firstInput(vertex) + function.slot(variable);
            knownBefore |= before.value(pin) != TruthTable.X ? 1 << variable : 0;
            onesBefore |= before.value(pin) == 1 ? 1 << variable : 0;
            knownAfter |= after.value(pin) != TruthTable.X ? 1 << variable : 0;
            onesAfter |= after.value(pin) == 1 ? 1 << variable : 0;
        }
        if (tableCount > MOST_TABLES) {
            tables.clear();
            tableCount = 0;
        }
        long key = ((((long) edge << 15 | knownBefore) << 15 | onesBefore) << 15 | knownAfter) << 15 | onesAfter;
        Long2ObjectOpenHashMap<Optional<Scenarios>> ofStage =
                tables.computeIfAbsent(stage, unused -> new Long2ObjectOpenHashMap<>());
        Optional<Scenarios> table = ofStage.get(key);
        if (table == null) {
            table = Optional.ofNullable(Scenarios.of(
                    stage, function, new Scenarios.Inputs(knownBefore, onesBefore, knownAfter, onesAfter), edge));
            ofStage.put(key, table);
            tableCount++;
        }
        return table.orElse(null);
    }

    /** For registers, three-state cells, cells with no function or with arcs between outputs, and very wide ones. Returns the slew. */
    private double takeAllArcs(int vertex, int lane, Refined out) {
        int mode = Lane.mode(lane);
        Edge[] edges = graph.stage(vertex).edges();
        double slew = Lane.absent(mode);
        for (int index = 0; index < edges.length; index++) {
            Edge edge = edges[index];
            if (edge.carriesArrivals()
                    && canMake(graph.firstInput(vertex) + edge.slot(), Lane.edge(edge.inputLane(lane)))) {
                sweep.setInput(edge);
                for (ArcTables arc : edge.arcs(lane)) {
                    sweep.bound(edge, arc, mode);
                    out.offer(index, lane, sweep.delays[mode]);
                    slew = edge.role() == Edge.Role.LATCH_DATA ? slew : Lane.worse(mode, slew, sweep.slews[mode]);
                }
            }
        }
        return slew;
    }

    private void priceOffers(int vertex, int outputEdge, List<Scenarios.Offer> offers, Refined out) {
        offerTimes = Columns.fit(offerTimes, 2 * offers.size());
        offerSlews = Columns.fit(offerSlews, 2 * offers.size());
        phase = NO_PHASE;
        Rivals rivals = graph.stage(vertex).rivals(outputEdge);
        for (int index = 0; index < offers.size(); index++) {
            Scenarios.Offer offer = offers.get(index);
            Edge edge = graph.stage(vertex).edges()[offer.edgeIndex()];
            sweep.setInput(edge);
            Profile profile = rivals == null ? null : rivals.profile(edge.slot());
            for (int mode = EARLY; mode <= LATE; mode++) {
                int lane = Lane.of(mode, outputEdge);
                List<ArcTables> arcs = offer.arcsByMode().get(mode);
                // The largest for both bounds, so that a fully assigned gate has one delay and not a range.
                double delay = Double.NEGATIVE_INFINITY;
                double slew = Double.NEGATIVE_INFINITY;
                for (int arc = 0; arc < arcs.size(); arc++) {
                    sweep.bound(edge, arcs.get(arc), mode);
                    delay = Math.max(delay, sweep.delays[mode]);
                    slew = Math.max(slew, sweep.slews[mode]);
                }
                out.offer(offer.edgeIndex(), lane, delay);
                double arrival = inputTime(graph.firstInput(vertex) + edge.slot(), edge.inputLane(lane));
                double derated = delays.derated(vertex, lane, delay);
                offerTimes[2 * index + mode] = arrival + derated;
                offerSlews[2 * index + mode] = slew;
                if (profile != null) {
                    raced.readArcs(vertex, edge, arcs, lane, profile, sweep.fastInput, sweep.slowInput);
                    raced.place(index, mode, arrival, derating.cell(graph.pin(vertex), false, lane), derated);
                }
            }
        }
    }

    /** The worst data arrival at an input, or NaN. Notes in {@link #phase} what it is counted from. */
    private double inputTime(int sink, int lane) {
        int source = graph.source(sink);
        int sole = source >= 0 && arrivals.count(source) == 1 ? arrivals.tag(source, 0) : NONE;
        if (sole != NONE && tags.kind(sole) == Tags.DATA) {
            // The usual case needs only this lane of the wire.
            double driven = arrivals.time(source, 0, lane);
            if (!Double.isFinite(driven)) {
                return Double.NaN;
            }
            phase = phase == NO_PHASE || phase == tags.phase(sole) ? tags.phase(sole) : MIXED;
            return driven + signals.wireDelay(sole, source, sink, lane);
        }
        signals.atSink(sink, atInput);
        double time = Lane.absent(Lane.mode(lane));
        for (int index = 0; index < atInput.size(); index++) {
            int tag = atInput.tag(index);
            // Ripples come and go with generated clocks anywhere in the design, which must not move data's windows.
            if (atInput.has(index, lane) && tags.kind(tag) != Tags.BARE_DATA && tags.kind(tag) != Tags.RIPPLE) {
                boolean agrees = tags.kind(tag) == Tags.DATA && (phase == NO_PHASE || phase == tags.phase(tag));
                phase = agrees ? tags.phase(tag) : MIXED;
                time = Lane.worse(Lane.mode(lane), time, atInput.time(index, lane));
            }
        }
        return Double.isFinite(time) ? time : Double.NaN;
    }

    /**
     * A prime is complete at its latest offer, and the output switches with the first complete prime. Times of different
     * clock edges cannot be compared and a missing one is NaN: both leave the window at the hull of the offers.
     */
    private void combine(Scenarios table, int edge, Refined out) {
        double earliest = Double.POSITIVE_INFINITY;
        double latest = Double.NEGATIVE_INFINITY;
        double fastest = Double.POSITIVE_INFINITY;
        double slowest = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < table.scenarios().size(); index++) {
            if (!table.cuts().isEmpty() && table.cuts().get(index).length > 0) {
                raced.run(table.cuts().get(index), offerTimes, offerSlews, phase != MIXED);
                earliest = Math.min(earliest, raced.times[EARLY]);
                latest = Math.max(latest, raced.times[LATE]);
                fastest = Math.min(fastest, raced.slews[EARLY]);
                slowest = Math.max(slowest, raced.slews[LATE]);
                continue;
            }
            int[][] primes = table.scenarios().get(index);
            double early = switchTime(primes, EARLY);
            double late = switchTime(primes, LATE);
            earliest = Math.min(earliest, early);
            latest = Math.max(latest, late);
            for (int[] prime : primes) {
                for (int offer : prime) {
                    boolean apart = offerTimes[2 * offer + EARLY] > Math.max(early, late)
                            || offerTimes[2 * offer + LATE] < Math.min(early, late);
                    if (!apart) {
                        fastest = Math.min(fastest, offerSlews[2 * offer + EARLY]);
                        slowest = Math.max(slowest, offerSlews[2 * offer + LATE]);
                    }
                }
            }
        }
        finish(Lane.of(EARLY, edge), earliest, fastest, out);
        finish(Lane.of(LATE, edge), latest, slowest, out);
    }

    private double switchTime(int[][] primes, int mode) {
        double first = phase == MIXED ? Double.NaN : Double.POSITIVE_INFINITY;
        for (int[] prime : primes) {
            double complete = Double.NEGATIVE_INFINITY;
            for (int offer : prime) {
                complete = Math.max(complete, offerTimes[2 * offer + mode]);
            }
            first = Math.min(first, complete);
        }
        return first;
    }

    private static void finish(int lane, double time, double slew, Refined out) {
        if (!Double.isNaN(time)) {
            out.limit(lane, time);
        }
        out.setSlew(lane, Double.isFinite(slew) ? slew : 0);
    }
}
