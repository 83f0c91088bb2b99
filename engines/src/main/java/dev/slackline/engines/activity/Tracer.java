package dev.slackline.engines.activity;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.Toggling;
import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.activity.Recording;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.graph.IdSet;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Traces each pin back through buffers and inverters to its {@link Root}. A <em>signal</em> is twice a root's index,
 * and one more if it is inverted. A tracer serves until a clock or a default activity changes.
 */
final class Tracer {
    static final int ZERO = 0;

    /** What is undriven, or in a ring of buffers. It is never inverted, so a ring reads the same from any pin. */
    static final int FLOATING = 2;

    private static final int UNTRACED = -1;
    private static final int ON_PATH = -2;

    private final Design design;
    private final Netlist netlist;
    private final Constraints constraints;
    private final Recording recording;
    private final Function<Cell, CellFunctions> functions;
    private final List<Root> roots = new ArrayList<>(List.of(new Root.Still(), new Root.Still()));
    private final Object2IntOpenHashMap<Root> indices = new Object2IntOpenHashMap<>();
    private final Int2ObjectOpenHashMap<Clock> clocks = new Int2ObjectOpenHashMap<>();

    /** Each step is twice a pin, and one more if it inverts the next step's. */
    private final IntArrayList path = new IntArrayList();

    private int[] signals = new int[0];

    Tracer(Design design, Constraints constraints, Recording recording, Function<Cell, CellFunctions> functions) {
        this.design = design;
        this.constraints = constraints;
        this.recording = recording;
        this.functions = functions;
        netlist = design.netlist();
        for (Clock clock : constraints.clocks.values().stream()
                .sorted(SwitchingActivity.FASTEST_FIRST)
                .toList()) {
            clock.sources().forEach(pin -> clocks.putIfAbsent(pin, clock));
        }
        signals = Columns.fit(signals, netlist.pinLimit(), UNTRACED);
        for (int pin = 0; pin < netlist.pinLimit(); pin++) {
            if (netlist.hasPin(pin)) {
                trace(pin);
            }
        }
    }

    int signal(int pin) {
        return signals[pin];
    }

    List<Root> roots() {
        return roots;
    }

    CellFunctions functionsAt(int pin) {
        return functions.apply(netlist.cell(netlist.instance(pin)));
    }

    /**
     * Traces again some pins whose connections changed, and adds to them those that they reach through buffers. Returns the
     * pins at which some logic sees another signal than it did.
     */
    IntList retrace(IdSet pins) {
        signals = Columns.fit(signals, netlist.pinLimit(), UNTRACED);
        IntArrayList before = new IntArrayList();
        for (int index = 0; index < pins.size(); index++) {
            int pin = pins.get(index);
            before.add(signals[pin]);
            signals[pin] = UNTRACED;
            if (netlist.hasPin(pin)) {
                addFollowers(pin, pins);
            }
        }
        IntList changed = new IntArrayList();
        for (int index = 0; index < pins.size(); index++) {
            int pin = pins.get(index);
            if (netlist.hasPin(pin) && trace(pin) != before.getInt(index) && !isPassive(pin)) {
                changed.add(pin);
            }
        }
        return changed;
    }

    private void addFollowers(int pin, IdSet pins) {
        int net = netlist.net(pin);
        if (netlist.isDriver(pin)) {
            addFellows(pin, pins);
        }
        if (!netlist.isDriver(pin)) {
            if (functionsAt(pin).isRepeater()) {
                pins.add(pin + 1);
            }
        } else if (net != NONE) {
            for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
                pins.add(sink);
            }
        }
    }

    /** The other drivers of a net share its root, and a register's second output may copy its first. */
    private void addFellows(int driver, IdSet pins) {
        int net = netlist.net(driver);
        for (int each = net == NONE ? NONE : netlist.firstDriver(net); each != NONE; each = netlist.next(each)) {
            pins.add(each);
        }
        int slot = netlist.slot(driver);
        for (int other = driver + 1; other < netlist.endPin(netlist.instance(driver)); other++) {
            if (functionsAt(driver).copiedSlot(netlist.slot(other)) == slot) {
                pins.add(other);
            }
        }
    }

    /** Whether the simulation leaves the pin's instance out. */
    private boolean isPassive(int pin) {
        return functionsAt(pin).isRepeater() && !isShared(netlist.firstPin(netlist.instance(pin)) + 1);
    }

    private boolean isShared(int driver) {
        return netlist.net(driver) != NONE && netlist.soleDriver(netlist.net(driver)) == NONE;
    }

    private int trace(int start) {
        int pin = start;
        while (signals[pin] == UNTRACED) {
            signals[pin] = ON_PATH;
            pin = netlist.isDriver(pin) ? stepFromDriver(pin) : stepFromSink(pin);
        }
        int signal = signals[pin] == ON_PATH ? FLOATING : signals[pin];
        while (!path.isEmpty()) {
            int step = path.popInt();
            signal ^= signal == FLOATING ? 0 : step & 1;
            signals[step >> 1] = signal;
        }
        return signals[start];
    }

    /** Gives the pin its signal and returns it, or else returns the pin that it follows. */
    private int stepFromSink(int sink) {
        int net = netlist.net(sink);
        Boolean value = constraints.caseValues.get(sink);
        value = (value == null && net != NONE) ? design.ties().get(net) : value;
        if (value != null) {
            return end(sink, value ? ZERO + 1 : ZERO);
        }
        if (clocks.containsKey(sink)) {
            return end(sink, signalOf(new Root.Wave(clocks.get(sink))));
        }
        if (net != NONE && netlist.firstDriver(net) != NONE) {
            return follow(sink, netlist.firstDriver(net), false);
        }
        Root measured = measured(net);
        return end(sink, measured == null ? FLOATING : signalOf(measured));
    }

    private int stepFromDriver(int driver) {
        IntList drivers = drivers(driver);
        for (int index = 0; index < drivers.size(); index++) {
            int given = given(drivers.getInt(index));
            if (given != UNTRACED) {
                return end(driver, given);
            }
        }
        CellFunctions cell = functionsAt(driver);
        int slot = netlist.slot(driver);
        int copied = driver - slot + cell.copiedSlot(slot);
        if (drivers.size() == 1 && cell.copiedSlot(slot) >= 0 && !(netlist.isDriver(copied) && isShared(copied))) {
            return follow(driver, copied, cell.invertsCopy(slot));
        }
        return end(driver, signalOf(rootOf(drivers)));
    }

    private IntList drivers(int driver) {
        if (!isShared(driver)) {
            return IntList.of(driver);
        }
        IntList drivers = new IntArrayList();
        for (int each = netlist.firstDriver(netlist.net(driver)); each != NONE; each = netlist.next(each)) {
            drivers.add(each);
        }
        drivers.sort(netlist.byName()::comparePins);
        return drivers;
    }

    /** The signal that a constraint or a file gives a driver, if any. */
    private int given(int driver) {
        Boolean value = constraints.caseValues.get(driver);
        if (value != null) {
            return value ? ZERO + 1 : ZERO;
        }
        Toggling stated = constraints.pinActivity.get(driver);
        Root root = stated == null
                ? measured(netlist.net(driver))
                : new Root.Noise(netlist.pinName(driver), stated, Origin.STATED);
        root = root == null && clocks.containsKey(driver) ? new Root.Wave(clocks.get(driver)) : root;
        return root == null ? UNTRACED : signalOf(root);
    }

    private @Nullable Root measured(int net) {
        Toggling toggling = net == NONE || recording.nets().isEmpty()
                ? null
                : recording.nets().get(netlist.netName(net));
        if (toggling == null) {
            return null;
        }
        // Seeded by the file's name, since a net that is put on a port is written under the port's.
        String name = netlist.netName(net);
        return new Root.Noise(recording.aliases().getOrDefault(name, name), toggling, Origin.MEASURED);
    }

    private Root rootOf(IntList drivers) {
        int first = drivers.getInt(0);
        BoolExpr function = functionsAt(first).function(netlist.slot(first));
        if (function == null && drivers.size() == 1) {
            return unknown(first);
        }
        Toggling everywhere = constraints.globalActivity();
        if (everywhere == null
                || function instanceof BoolExpr.Constant
                || netlist.cell(netlist.instance(first)).kind() == Cell.Kind.CLOCK_GATE) {
            return new Root.Logic(drivers);
        }
        return new Root.Noise(netlist.pinName(first), everywhere, Origin.STATED);
    }

    /** For a driver with no function. */
    Root.Noise unknown(int driver) {
        Toggling stated = netlist.isPort(netlist.instance(driver)) ? constraints.inputActivity() : null;
        stated = stated == null ? constraints.globalActivity() : stated;
        return stated == null
                ? new Root.Noise(netlist.pinName(driver), Toggling.DEFAULT, Origin.ASSUMED)
                : new Root.Noise(netlist.pinName(driver), stated, Origin.STATED);
    }

    /** Of the net of a driver. What only repeats another net counts as simulated. */
    Origin origin(int driver) {
        Root root = roots.get(signals[driver] >> 1);
        boolean copies = functionsAt(driver).copiedSlot(netlist.slot(driver)) >= 0 && !isShared(driver);
        if (root instanceof Root.Logic || (copies && given(driver) == UNTRACED)) {
            return Origin.SIMULATED;
        }
        return root instanceof Root.Noise noise ? noise.origin() : Origin.STATED;
    }

    private int signalOf(Root root) {
        int index = indices.getOrDefault(root, roots.size());
        if (index == roots.size()) {
            indices.put(root, index);
            roots.add(root);
        }
        return 2 * index;
    }

    private int end(int pin, int signal) {
        signals[pin] = signal;
        return pin;
    }

    private int follow(int pin, int source, boolean inverts) {
        path.add(2 * pin + (inverts ? 1 : 0));
        return source;
    }
}
