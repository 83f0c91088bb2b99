package dev.slackline.engines.timing;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.arrival.Derating;
import dev.slackline.engines.timing.arrival.Propagation;
import dev.slackline.engines.timing.arrival.Refiner;
import dev.slackline.engines.timing.check.Checks;
import dev.slackline.engines.timing.check.Endpoints;
import dev.slackline.engines.timing.check.RequiredTimes;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.graph.CellModels;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.Topology;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.wire.Wires;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a design timed. It listens to the design and its constraints, and {@link #update} then works only where they
 * changed. Every value is a pure function of the design as it stands, so the result equals a fresh analysis to the bit,
 * and undoing an edit needs no saved timing. One thread at a time may use it.
 */
public final class Timer {
    /** Borrowing around a loop that gains a little each lap could take very many rounds to reach its limit. */
    private static final int MOST_LATCH_ROUNDS = 1000;

    private final Design design;
    private final Netlist netlist;
    private final Constraints constraints;
    private final TimerOptions options;
    private final Warnings warnings;
    private final CellModels models;
    private final TagRules rules;
    private final Topology topology;
    private final Graph graph;
    private final Wires wires;
    private final Derating derating;
    private final Propagation propagation;
    private final Checks checks;
    private final RequiredTimes requiredTimes;
    private final Endpoints endpoints;
    private final ConstraintChanges changes;
    private final GeneratedClocks generatedClocks;
    private final MovedNets movedNets;
    /** Edits to a clock tree leave tags behind. Past this many, timing starts over to be rid of them. */
    private int mostTags;

    public Timer(Design design, Constraints constraints, TimerOptions options, Warnings warnings) {
        this.design = design;
        this.netlist = design.netlist();
        this.constraints = constraints;
        this.options = options;
        this.warnings = warnings;
        models = new CellModels(
                options.early(), options.late(), options.delayModel().alone(), options.switching(), warnings);
        rules = new TagRules(netlist, constraints);
        topology = new Topology(design, constraints, models, options.variations(), rules::hasRules, warnings);
        graph = topology.graph();
        wires = new Wires(design, constraints, graph, options.wireRc(), options.countsDriverPin(), warnings);
        derating = new Derating(netlist, constraints);
        propagation = new Propagation(
                topology,
                constraints,
                rules,
                wires,
                options.delayModel(),
                derating,
                design,
                name -> {
                    Cell cell = design.findCell(name);
                    return cell == null ? null : models.of(cell);
                },
                options.threads());
        checks = new Checks(graph, constraints, rules, propagation, derating);
        requiredTimes = new RequiredTimes(graph, rules, propagation, checks, options.sharesCredit());
        endpoints = new Endpoints(graph, rules, propagation, checks, requiredTimes);
        changes = new ConstraintChanges(design, constraints, topology);
        generatedClocks = new GeneratedClocks(graph, constraints, rules, propagation);
        movedNets = new MovedNets(design, topology, rules, propagation);
        netlist.addListener(new NetlistListener() {
            @Override
            public void instanceRemoving(int instance) {
                for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance); pin++) {
                    endpoints.remove(pin);
                }
            }
        });
    }

    /** Brings arrivals and slacks up to date, and the slews and loads that they depend on. Cheap when nothing has changed. */
    public void update() {
        options.variations().settle();
        boolean edited = changes.any() || topology.isTouched();
        movedNets.sort(!edited);
        retime();
        if (edited && movedNets.recheck()) {
            retime();
        }
    }

    /** Also brings up to date the slews and loads on ideal clock nets. */
    public void updateAll() {
        update();
        movedNets.touchWaiting();
        retime();
    }

    private void retime() {
        if (!changes.any() && !topology.isTouched()) {
            return;
        }
        boolean restarted = applyConstraintChanges();
        int rebuilds = topology.levels().rebuilds();
        topology.settle();
        if (topology.levels().rebuilds() != rebuilds) {
            requiredTimes.forgetAll();
        }
        wires.fit();
        propagation.fit();
        queueTouched(restarted);
        topology.clear();
        propagate();
        if (restarted) {
            mostTags = 4 * rules.size() + graph.vertexLimit() + 10_000;
        }
    }

    private boolean applyConstraintChanges() {

        if (changes.exceptionsChanged()) {
            rules.reloadExceptions();
            requiredTimes.forgetAll();
            endpoints.recheckAll();
        }
        boolean restart = changes.clocksChanged() || rules.needsRestart() || rules.size() > mostTags;
        if (restart) {
            touchClockSources();
            rules.restart();
            touchClockSources();
            checks.restart();
            propagation.clear();
            requiredTimes.forgetAll();
        }
        if (restart || changes.any()) {
            derating.reload();
        }
        changes.clear();
        return restart;
    }

    private void touchClockSources() {
        for (int pin : rules.clocks().sources()) {
            if (netlist.hasPin(pin)) {
                topology.touch(netlist.instance(pin));
            }
        }
    }

    private void queueTouched(boolean restarted) {
        if (restarted) {
            endpoints.recheckSinks();
        }
        IdSet vertices = topology.touchedVertices();
        for (int index = 0; index < vertices.size(); index++) {
            int vertex = vertices.get(index);
            if (netlist.net(graph.pin(vertex)) == NONE) {
                wires.updateLoose(graph.pin(vertex));
            }
            propagation.restage(vertex);
            if (!restarted) {
                endpoints.recheckIfEndpoint(graph.pin(vertex));
            }
        }
        IdSet nets = topology.touchedNets();
        for (int index = 0; index < nets.size(); index++) {
            if (netlist.hasNet(nets.get(index))) {
                wires.update(nets.get(index));
                if (!restarted) {
                    queueNet(nets.get(index));
                }
            }
        }
        IdSet sinks = topology.touchedSinks();
        for (int index = 0; index < sinks.size(); index++) {
            int sink = sinks.get(index);
            if (netlist.hasPin(sink) && !netlist.isDriver(sink)) {
                if (netlist.net(sink) == NONE) {
                    wires.updateLoose(sink);
                }
                if (!restarted) {
                    propagation.resource(sink, endpoints);
                    endpoints.recheckIfEndpoint(sink);
                    requiredTimes.forgetBefore(sink);
                }
            }
        }
    }

    private void queueNet(int net) {
        for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
            propagation.reload(graph.vertex(driver));
            if (propagation.slews().anyWireDelay()) {
                propagation.rewire(graph.vertex(driver), endpoints);
            }
        }
    }

    /** Latches, and ports timed by a generated clock, feed results back to the start of the graph. */
    private void propagate() {
        endpoints.closeLatches();
        int round = 0;
        do {
            propagation.run(endpoints);
            if (generatedClocks.refresh(endpoints)) {
                continue;
            }
            endpoints.update(++round < MOST_LATCH_ROUNDS);
        } while (!propagation.isIdle() || endpoints.isStale());
        if (round >= MOST_LATCH_ROUNDS) {
            warnings.add(
                    "notes",
                    "Time borrowing was still growing after " + MOST_LATCH_ROUNDS
                            + " latches, so slacks after them are too kind. A loop of latches is slower than its clock.");
        }
    }

    /** Delays one edge at a driver pin by a fault, in place of any earlier one. No undo takes it away: pass {@link Netlist#NONE}. */
    public void injectDelay(int driver, int edge, double ps) {
        int vertex = driver == NONE ? NONE : graph.vertex(driver);
        for (int changed : new int[] {propagation.slow(vertex, edge, ps), vertex}) {
            if (changed != NONE) {
                topology.touchOutputs(netlist.instance(graph.pin(changed)));
            }
        }
    }

    /** Has every vertex timed by a refiner from now on, or with null statically. */
    public void refineWith(@Nullable Refiner refiner) {
        propagation.setRefiner(refiner);
        topology.touchAll();
    }

    /** Has everything timed with another delay model from now on. It is no edit, so no undo takes it back. */
    @SuppressWarnings("ReferenceEquality") // Models have no other equality.
    public void timeWith(DelayModel model) {
        if (model != delayModel()) {
            options.delayModel().setAlone(model);
            models.compileFor(model);
            topology.touchAll();
        }
    }

    public DelayModel delayModel() {
        return options.delayModel().alone();
    }

    /** The endpoints' slacks, up to date. */
    public Slacks slacks() {
        update();
        return endpoints.slacks();
    }

    // The parts, for queries and optimisers. Their values are as of the last update.

    public Design design() {
        return design;
    }

    public Constraints constraints() {
        return constraints;
    }

    public TimerOptions options() {
        return options;
    }

    public Topology topology() {
        return topology;
    }

    public TagRules rules() {
        return rules;
    }

    public Wires wires() {
        return wires;
    }

    public Derating derating() {
        return derating;
    }

    public Propagation propagation() {
        return propagation;
    }

    public Checks checks() {
        return checks;
    }

    public RequiredTimes requiredTimes() {
        return requiredTimes;
    }
}
