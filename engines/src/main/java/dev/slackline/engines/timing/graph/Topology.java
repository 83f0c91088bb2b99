package dev.slackline.engines.timing.graph;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.DisabledArcs;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Keeps the {@link Graph} in step with the design. Edits only note what they touch; {@link #settle} then brings
 * constants, wirings, sources, targets and levels up to date, and says what must be timed again.
 */
public final class Topology implements NetlistListener {
    private final Netlist netlist;
    private final Constraints constraints;
    private final CellModels models;
    private final Graph graph;
    private final Constants constants;
    private final Levels levels;
    private final IntPredicate hasRules;

    private final Variations variations;
    private final IdSet doubted = new IdSet();
    private final IdSet instances = new IdSet();
    private final IdSet retimed = new IdSet();
    private final IdSet nets = new IdSet();
    private final IdSet sinks = new IdSet();
    private final IdSet vertices = new IdSet();
    private final IdSet reordered = new IdSet();
    private final IntArrayList scratch = new IntArrayList();

    /** Takes the test for pins at which a constraint starts, stops, alters or checks arrivals. */
    public Topology(
            Design design,
            Constraints constraints,
            CellModels models,
            Variations variations,
            IntPredicate hasRules,
            Warnings warnings) {
        this.variations = variations;
        variations.addListener(doubted::add);
        this.netlist = design.netlist();
        this.constraints = constraints;
        this.models = models;
        this.hasRules = hasRules;
        graph = new Graph(netlist);
        constants = new Constants(design, constraints, models);
        levels = new Levels(graph, warnings);
        for (int instance = 0; instance < netlist.instanceLimit(); instance++) {
            if (netlist.hasInstance(instance)) {
                instanceAdded(instance);
            }
        }
        touchAll();
        for (int net : design.ties().ids()) {
            constants.doubtSinks(net);
        }
        for (int pin : constraints.caseValues.ids()) {
            constants.doubt(pin);
        }
        netlist.addListener(this);
        design.ties().addListener(constants::doubtSinks);
        constraints.caseValues.addListener(constants::doubt);
    }

    public Graph graph() {
        return graph;
    }

    public Constants constants() {
        return constants;
    }

    public Levels levels() {
        return levels;
    }

    @Override
    public void instanceAdded(int instance) {
        graph.add(instance, models.of(netlist.cell(instance)).whole());
        constants.instanceAdded(instance);
        instances.add(instance);
    }

    @Override
    public void instanceRemoving(int instance) {
        for (Stage stage : graph.wiring(instance).stages()) {
            levels.forget(graph.vertex(netlist.firstPin(instance) + stage.slot()));
        }
        graph.remove(instance);
    }

    @Override
    public void cellReplaced(int instance, Cell oldCell) {
        constants.doubtOutputs(instance);
        touchWithNets(instance);
    }

    @Override
    public void pinConnected(int pin, int net) {
        nets.add(net);
        if (netlist.isDriver(pin)) {
            instances.add(netlist.instance(pin));
            constants.doubtSinks(net);
            for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
                sinks.add(sink);
            }
        } else {
            constants.doubt(pin);
            sinks.add(pin);
        }
    }

    @Override
    public void pinDisconnected(int pin, int net) {
        pinConnected(pin, net);
    }

    /** Notes that an instance must be wired and timed again. */
    public void touch(int instance) {
        instances.add(instance);
    }

    /** Notes that an instance must be timed again, with its wiring as it is. */
    public void touchOutputs(int instance) {
        retimed.add(instance);
    }

    /** The model of an instance's cell, even before the next {@link #settle}. */
    public CellModel model(int instance) {
        return models.of(netlist.cell(instance));
    }

    /** Of any cell that an instance could become. */
    public CellModel model(Cell cell) {
        return models.of(cell);
    }

    /** A library's model under an instance's conditions, as of the last {@link #settle}. */
    public CellModel asAt(int instance, CellModel nominal) {
        return models.under(nominal, graph.wiring(instance).model().variation());
    }

    /** Notes that a net's load or wire has changed. */
    public void touchNet(int net) {
        nets.add(net);
    }

    /** Notes that the delay of the wire to a sink has changed. */
    public void touchSink(int sink) {
        sinks.add(sink);
    }

    public void touchWithNets(int instance) {
        instances.add(instance);

        for (int pin = netlist.firstPin(instance), end = netlist.endPin(instance); pin < end; pin++) {
            if (netlist.net(pin) != NONE) {
                nets.add(netlist.net(pin));
            }
        }
    }

    public void touchAll() {
        for (int instance = 0; instance < netlist.instanceLimit(); instance++) {
            instances.add(instance);
        }
        for (int net = 0; net < netlist.netLimit(); net++) {
            nets.add(net);
        }
    }

    /** After this the three sets below hold what changed, deleted objects among them, until {@link #clear}. */
    public void settle() {
        while (!doubted.isEmpty()) {
            int instance = doubted.pop();
            if (netlist.hasInstance(instance)
                    && !Objects.equals(
                            variations.of(instance),
                            graph.wiring(instance).model().variation())) {
                instances.add(instance);
            }
        }
        constants.settle(instances);
        for (int index = 0; index < instances.size(); index++) {
            if (netlist.hasInstance(instances.get(index))) {
                rewire(instances.get(index));
            }
        }
        for (int index = 0; index < sinks.size(); index++) {
            int sink = sinks.get(index);
            if (netlist.hasPin(sink) && !netlist.isDriver(sink)) {
                relink(sink);
            }
        }
        while (!retimed.isEmpty()) {
            int instance = retimed.pop();
            for (int index = 0;
                    netlist.hasInstance(instance)
                            && index < graph.wiring(instance).stages().length;
                    index++) {
                vertices.add(graph.vertex(
                        netlist.firstPin(instance) + graph.wiring(instance).sinkCount() + index));
            }
        }
        levels.repair(reordered, vertices);
        reordered.clear();
    }

    public boolean isTouched() {
        return !instances.isEmpty()
                || !retimed.isEmpty()
                || !doubted.isEmpty()
                || !nets.isEmpty()
                || !sinks.isEmpty()
                || constants.isDoubtful()
                || levels.isVoid();
    }

    public IdSet touchedNets() {
        return nets;
    }

    /** The sinks whose source or use may have changed. */
    public IdSet touchedSinks() {
        return sinks;
    }

    /** The vertices whose stage may have changed. */
    public IdSet touchedVertices() {
        return vertices;
    }

    public void clear() {
        instances.clear();
        nets.clear();
        sinks.clear();
        vertices.clear();
    }

    private void rewire(int instance) {
        Wiring wiring = wiringFor(instance);
        int first = netlist.firstPin(instance);
        graph.setWiring(instance, wiring);
        for (int slot = 0; slot < wiring.sinkCount(); slot++) {
            sinks.add(first + slot);
        }
        for (Stage stage : wiring.stages()) {
            vertices.add(graph.vertex(first + stage.slot()));
            reordered.add(graph.vertex(first + stage.slot()));
            int net = netlist.net(first + stage.slot());
            // Drivers in parallel share the load by their live arcs.
            if (net != NONE && netlist.next(netlist.firstDriver(net)) != NONE) {
                nets.add(net);
            }
        }
    }

    private Wiring wiringFor(int instance) {
        CellModel model = models.under(models.of(netlist.cell(instance)), variations.of(instance));
        int first = netlist.firstPin(instance);
        List<DisabledArcs> own = constraints.disabledArcs.getOr(instance, List.of());
        List<DisabledArcs> ofCell = constraints
                .global()
                .cellDisabledArcs()
                .getOrDefault(model.cell().name(), List.of());
        boolean whole = own.isEmpty() && ofCell.isEmpty();
        for (int pin = first, end = netlist.endPin(instance); whole && pin < end; pin++) {
            whole = !constants.isConstant(pin) && !constraints.disabledPins.has(pin);
        }
        if (whole) {
            return model.whole();
        }
        return models.reduced(
                model,
                constants.valuesOf(instance),
                slot -> constraints.disabledPins.has(first + slot),
                Stream.concat(own.stream(), ofCell.stream()).toList());
    }

    private void relink(int sink) {
        boolean ruled = hasRules.test(sink);
        scratch.clear();
        graph.addDrivers(sink, scratch);
        graph.setSource(
                sink, ruled || scratch.size() > 1 ? Graph.COMPLEX : scratch.isEmpty() ? NONE : scratch.getInt(0));

        int instance = netlist.instance(sink);
        Wiring wiring = graph.wiring(instance);
        int slot = netlist.slot(sink);
        int target = NONE;
        for (Stage stage : wiring.stages()) {
            if (stage.waitsFor(slot)) {
                int vertex = graph.vertex(netlist.firstPin(instance) + stage.slot());
                reordered.add(vertex);
                boolean plain = target == NONE && stage.isGate();
                target = plain ? vertex << Graph.SLOT_BITS | (slot & (Integer.SIZE - 1)) : Graph.COMPLEX;
            }
        }
        boolean checked = wiring.checks(slot).length > 0 || wiring.clocksChecks(slot) || netlist.isPort(instance);
        graph.setTarget(sink, ruled || checked ? Graph.COMPLEX : target);
    }
}
