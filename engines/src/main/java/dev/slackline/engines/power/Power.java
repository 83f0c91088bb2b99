package dev.slackline.engines.power;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.activity.Origin;
import dev.slackline.engines.activity.SwitchingActivity;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.Variation;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * One corner's power in µW, from its late library, slews and loads. Every answer is up to date, and costs what the
 * timer has re-timed since the last. It equals a fresh load's to the bit. Every method throws {@link InputException}
 * while the design has no clock.
 */
public final class Power {
    /** The step in fF over which a table's slope is taken. */
    private static final double NUDGE = 0x1p-10;

    private final Timer timer;
    private final Netlist netlist;
    private final Graph graph;
    private final SwitchingActivity activity;
    private final IdentityHashMap<Cell, PowerModel> models = new IdentityHashMap<>();
    private final PowerLedger ledger = new PowerLedger();
    private final Census census = new Census();
    private final SeenPins seen;
    private final PinStates pins = new PinStates();
    private final IdSet timed = new IdSet();
    private final IdSet stale = new IdSet();

    public Power(Timer timer, SwitchingActivity activity) {
        this.timer = timer;
        this.activity = activity;
        netlist = timer.design().netlist();
        graph = timer.topology().graph();
        seen = new SeenPins(timer);
        timer.propagation().watch(timed);
        activity.watch(stale);
        timer.options().variations().addListener(stale::add);
        IntStream.range(0, netlist.instanceLimit()).forEach(stale::add);
        netlist.addListener(new NetlistListener() {
            @Override
            public void instanceRemoving(int instance) {
                ledger.set(instance, PowerGroup.OTHER, 0, 0, 0);
                census.setLacking(instance, null);
                netlist.pins(instance).forEach(pin -> census.setDriver(pin, null));
            }

            @Override
            public void cellReplaced(int instance, Cell oldCell) {
                stale.add(instance);
            }
        });
    }

    public Breakdown total() {
        update();
        return ledger.total();
    }

    public Breakdown of(PowerGroup group) {
        update();
        return ledger.of(group);
    }

    /** Its switching power is that of the nets that it drives. */
    public Breakdown of(int instance) {
        update();
        return ledger.of(instance);
    }

    /** The ps of the fastest clock's cycle. Energy in fJ a cycle is µW times this, over 1000. */
    public double period() {
        activity.update();
        return activity.period();
    }

    /** The µW that each further fF on a driver's net costs. None for an input port, whose charge comes from outside. */
    public double perFemtofarad(int driverPin) {
        update();
        int net = netlist.net(driverPin);
        if (net == NONE) {
            return slope(driverPin);
        }
        // Sorted, because the order of several drivers depends on the edits so far.
        DoubleArrayList slopes = new DoubleArrayList(1);
        for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
            slopes.add(slope(driver));
        }
        slopes.sort(null);
        double sum = 0;
        for (int index = 0; index < slopes.size(); index++) {
            sum += slopes.getDouble(index);
        }
        return sum;
    }

    private double slope(int driver) {
        int instance = netlist.instance(driver);
        int slot = netlist.slot(driver);
        PowerModel model = prepare(instance, netlist.cell(instance));
        double before = model.internalEnergy(pins);
        pins.loads[2 * slot + RISE] += NUDGE;
        pins.loads[2 * slot + FALL] += NUDGE;
        return dynamic(
                instance, model.swing(slot) * pins.toggles[slot] + (model.internalEnergy(pins) - before) / NUDGE);
    }

    /** The internal and leakage µW of an instance if it were an equivalent cell, at its present slews, loads and activity. */
    public double ofCell(int instance, Cell cell) {
        update();
        PowerModel model = prepare(instance, cell);
        return dynamic(instance, model.internalEnergy(pins)) + model.leakage();
    }

    /** The instances that draw the most, the hungriest first, and by name among equals. This looks at them all. */
    public List<Integer> hungriest(int count) {
        update();
        Comparator<Integer> order = Comparator.<Integer>comparingDouble(
                        instance -> -ledger.of(instance).sum())
                .thenComparing(netlist::instanceName);
        TreeSet<Integer> best = new TreeSet<>(order);
        for (int instance = 0; count > 0 && instance < netlist.instanceLimit(); instance++) {
            if (netlist.hasInstance(instance)
                    && !netlist.isPort(instance)
                    && (best.size() < count || order.compare(instance, best.last()) < 0)
                    && best.add(instance)
                    && best.size() > count) {
                best.pollLast();
            }
        }
        return List.copyOf(best);
    }

    /** How many driven nets have their activity from there. */
    public int nets(Origin origin) {
        update();
        return census.nets(origin);
    }

    /** The cells in use whose supply, leakage or internal energy the library does not give, sorted. That counts as 0. */
    public List<String> cellsWithoutData() {
        update();
        return census.lacking();
    }

    public SwitchingActivity activity() {
        activity.update();
        return activity;
    }

    private void update() {
        activity.update();
        timer.updateAll();
        while (!timed.isEmpty()) {
            int vertex = timed.pop();
            if (graph.hasVertex(vertex)) {
                check(vertex);
            }
        }
        while (!stale.isEmpty()) {
            int instance = stale.pop();
            if (netlist.hasInstance(instance)) {
                recount(instance);
            }
        }
    }

    /** Looks at the sinks too: the timer does not visit a register for a change at its data pin. */
    private void check(int vertex) {
        // A register's clock may start at its own pin, with no driver to tell of it.
        if (seen.refresh(graph.pin(vertex)) || !graph.stage(vertex).isGate()) {
            stale.add(netlist.instance(graph.pin(vertex)));
        }
        for (int sink = graph.firstSink(vertex); sink != NONE; sink = netlist.next(sink)) {
            if (!stale.contains(netlist.instance(sink)) && seen.refresh(sink)) {
                stale.add(netlist.instance(sink));
            }
        }
    }

    private void recount(int instance) {
        boolean passesClock = false;
        for (int pin = netlist.firstPin(instance), end = netlist.endPin(instance); pin < end; pin++) {
            seen.refresh(pin);
            if (netlist.isDriver(pin)) {
                // In a netlist file, an input that drives nothing is a net all the same.
                boolean standsForNet = netlist.net(pin) == NONE
                        ? netlist.isPort(instance)
                        : netlist.firstDriver(netlist.net(pin)) == pin;
                census.setDriver(pin, standsForNet ? activity.origin(pin) : null);
                passesClock |= seen.hasClock(pin);
            }
        }
        PowerModel model = prepare(instance, netlist.cell(instance));
        census.setLacking(
                instance,
                model.isComplete() || netlist.isPort(instance)
                        ? null
                        : model.cell().name());
        ledger.set(
                instance,
                passesClock && model.group() == PowerGroup.COMBINATIONAL ? PowerGroup.CLOCK : model.group(),
                dynamic(instance, model.switchingEnergy(pins)),
                dynamic(instance, model.internalEnergy(pins)),
                model.leakage());
    }

    /** Fills {@link #pins} for an instance, and returns a cell's model, ready for them. */
    private PowerModel prepare(int instance, Cell cell) {
        pins.fit(cell.slotCount());
        for (int slot = 0, pin = netlist.firstPin(instance); slot < cell.slotCount(); slot++, pin++) {
            boolean drives = slot >= cell.sinkCount();
            pins.toggles[slot] = activity.toggles(pin) / (drives ? drivers(netlist.net(pin)) : 1);
            pins.probabilities[slot] = activity.probability(pin);
            for (int edge = RISE; edge <= FALL; edge++) {
                pins.slews[2 * slot + edge] = seen.slew(pin, edge);
                pins.loads[2 * slot + edge] = drives ? seen.load(pin, edge) : 0;
            }
        }
        PowerModel model = models.get(cell);
        if (model == null) {
            Cell late = timer.topology().model(cell).cell(LATE);
            model = new PowerModel(late, activity.functions(late));
            models.put(cell, model);
        }
        model.weighStates(pins);
        return model;
    }

    /** The cells that share a net's toggles; at least 1. */
    private int drivers(int net) {
        int count = 0;
        for (int pin = net == NONE ? NONE : netlist.firstDriver(net); pin != NONE; pin = netlist.next(pin)) {
            count += netlist.isPort(netlist.instance(pin)) ? 0 : 1;
        }
        return Math.max(1, count);
    }

    /** The µW of an energy that the library gives, which goes with the square of the instance's supply. */
    private double dynamic(int instance, double femtojoulesPerCycle) {
        CellModel model = graph.wiring(instance).model();
        Variation variation = model.variation();
        double ratio = variation == null ? 1 : variation.supplyRatio(model.cell(LATE));
        return 1000 * femtojoulesPerCycle * ratio * ratio / activity.period();
    }
}
