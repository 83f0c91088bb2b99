package dev.slackline.engines.design;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Direction;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A flat netlist. Instances, pins and nets are ids into columns, and a deleted object's id is used again.
 *
 * <p>An instance's pins have consecutive ids, in the order of its {@link Cell}'s slots. A port is an instance of a
 * stand-in cell, so an input port is a driver like any other; ports have a name space of their own. The methods that
 * edit are the only primitives. They take valid arguments: {@link Editor} checks what users send.
 */
public final class Netlist {
    /** The id of nothing. */
    public static final int NONE = -1;

    private static final Cell INPUT_PORT = portCell(Direction.OUTPUT);
    private static final Cell OUTPUT_PORT = portCell(Direction.INPUT);
    private static final Cell INOUT_PORT = portCell(Direction.INOUT);

    private final Journal journal;
    private final List<NetlistListener> listeners = new ArrayList<>();
    private final List<Dependent> dependents = new ArrayList<>();
    private final NameTable instanceNames = new NameTable();
    private final NameTable portNames = new NameTable();
    private final NameTable netNames = new NameTable();
    private final IdPool instanceIds = new IdPool();
    private final IdPool pinIds = new IdPool();
    private final IdPool netIds = new IdPool();
    private final Connections connections = new Connections();
    private final IntArrayList ports = new IntArrayList();
    private final NameOrder byName = new NameOrder(this);

    private @Nullable Cell[] cells = new Cell[0];
    private int[] firstPins = new int[0];
    private int[] pinInstances = new int[0];
    private long[] instanceSerials = new long[0];
    private long[] netSerials = new long[0];
    private long lastSerial;

    Netlist(Journal journal) {
        this.journal = journal;
    }

    private static Cell portCell(Direction inside) {
        List<CellPin> pins = List.of(CellPin.bare("", inside));
        return new Cell("port", Cell.Traits.of(Cell.Kind.PORT), pins, Cell.Terminals.scalar(pins), List.of());
    }

    public void addListener(NetlistListener listener) {
        listeners.add(listener);
    }

    public void addDependent(Dependent dependent) {
        dependents.add(dependent);
    }

    // Edits

    /** Adds a port while loading, and returns its instance. */
    public int makePort(String name, Direction direction) {
        Cell cell =
                direction == Direction.INPUT ? INPUT_PORT : direction == Direction.OUTPUT ? OUTPUT_PORT : INOUT_PORT;
        int port = addInstance(name, cell, ++lastSerial);
        ports.add(port);
        return port;
    }

    public int makeInstance(String name, Cell cell) {
        int instance = instanceIds.peek(1);
        long serial = ++lastSerial;
        journal.perform(() -> addInstance(name, cell, serial), () -> removeInstance(instance));
        return instance;
    }

    public void deleteInstance(int instance) {
        dependents.forEach(dependent -> dependent.forgetInstance(instance));
        for (int pin = firstPin(instance); pin < endPin(instance); pin++) {
            disconnect(pin);
        }
        String name = instanceName(instance);
        Cell cell = cell(instance);
        long serial = instanceSerials[instance];
        journal.perform(() -> removeInstance(instance), () -> addInstance(name, cell, serial));
    }

    /** Takes a cell with the same pins as the present one. */
    public void replaceCell(int instance, Cell cell) {
        Cell old = cell(instance);
        journal.perform(() -> setCell(instance, cell), () -> setCell(instance, old));
    }

    public int makeNet(String name) {
        int net = netIds.peek(1);
        long serial = ++lastSerial;
        journal.perform(() -> addNet(name, serial), () -> removeNet(net));
        return net;
    }

    public void deleteNet(int net) {
        dependents.forEach(dependent -> dependent.forgetNet(net));
        while (firstSink(net) != NONE) {
            disconnect(firstSink(net));
        }
        while (firstDriver(net) != NONE) {
            disconnect(firstDriver(net));
        }
        String name = netName(net);
        long serial = netSerials[net];
        journal.perform(() -> removeNet(net), () -> addNet(name, serial));
    }

    /** Connects a free pin; both halves of an inout pin. */
    public void connect(int pin, int net) {
        journal.perform(() -> link(pin, net), () -> unlink(pin));
    }

    /** Disconnects a pin if it is connected; both halves of an inout pin. */
    public void disconnect(int pin) {
        int net = net(pin);
        if (net != NONE) {
            journal.perform(() -> unlink(pin), () -> link(pin, net));
        }
    }

    private int addInstance(String name, Cell cell, long serial) {
        int instance = instanceIds.take(1);
        int first = pinIds.take(cell.slotCount());
        cells = Columns.fit(cells, instance + 1);
        firstPins = Columns.fit(firstPins, instance + 1, NONE);
        instanceSerials = Columns.fit(instanceSerials, instance + 1);
        pinInstances = Columns.fit(pinInstances, pinIds.limit(), NONE);
        connections.fitPins(pinIds.limit());
        cells[instance] = cell;
        firstPins[instance] = first;
        instanceSerials[instance] = serial;
        Arrays.fill(pinInstances, first, first + cell.slotCount(), instance);
        (cell.kind() == Cell.Kind.PORT ? portNames : instanceNames).put(instance, name);
        for (NetlistListener listener : listeners) {
            listener.instanceAdded(instance);
        }
        return instance;
    }

    private void removeInstance(int instance) {
        for (NetlistListener listener : listeners) {
            listener.instanceRemoving(instance);
        }
        Arrays.fill(pinInstances, firstPin(instance), endPin(instance), NONE);
        pinIds.release(firstPin(instance), cell(instance).slotCount());
        instanceIds.release(instance, 1);
        instanceNames.remove(instance);
        cells[instance] = null;
    }

    private void setCell(int instance, Cell cell) {
        Cell old = cell(instance);
        cells[instance] = cell;
        for (NetlistListener listener : listeners) {
            listener.cellReplaced(instance, old);
        }
    }

    private void addNet(String name, long serial) {
        int net = netIds.take(1);
        connections.fitNets(net + 1);
        netSerials = Columns.fit(netSerials, net + 1);
        netSerials[net] = serial;
        netNames.put(net, name);
    }

    private void removeNet(int net) {
        netNames.remove(net);
        netIds.release(net, 1);
    }

    private void link(int pin, int net) {
        for (int half = pin, other = twin(pin); half != NONE; half = other, other = NONE) {
            connections.link(half, net, isDriver(half));
            for (NetlistListener listener : listeners) {
                listener.pinConnected(half, net);
            }
        }
    }

    private void unlink(int pin) {
        int net = net(pin);
        for (int half = pin, other = twin(pin); half != NONE; half = other, other = NONE) {
            connections.unlink(half, isDriver(half));
            for (NetlistListener listener : listeners) {
                listener.pinDisconnected(half, net);
            }
        }
    }

    // Instances and ports

    /** All instance ids, ports included, are below this. */
    public int instanceLimit() {
        return instanceIds.limit();
    }

    public boolean hasInstance(int instance) {
        return cells[instance] != null;
    }

    /** In the order of their ids, which follows the edit history. */
    public IntStream instancesAndPorts() {
        return IntStream.range(0, instanceLimit()).filter(this::hasInstance);
    }

    public IntStream instances() {
        return instancesAndPorts().filter(instance -> !isPort(instance));
    }

    public int findInstance(String name) {
        return instanceNames.find(name);
    }

    /** The port's instance. */
    public int findPort(String name) {
        return portNames.find(name);
    }

    /** The ports' instances in their declared order. Do not change the list. */
    public IntList ports() {
        return ports;
    }

    public boolean isPort(int instance) {
        return cell(instance).kind() == Cell.Kind.PORT;
    }

    /** As the design's outside sees it. */
    public Direction portDirection(int port) {
        Cell cell = cell(port);
        return cell.sinkCount() == 0 ? Direction.INPUT : cell.slotCount() == 1 ? Direction.OUTPUT : Direction.INOUT;
    }

    public String instanceName(int instance) {
        return requireNonNull((isPort(instance) ? portNames : instanceNames).name(instance));
    }

    /** Tells an instance from a later one of the same name or id. An undone deletion brings it back. */
    public long instanceSerial(int instance) {
        return instanceSerials[instance];
    }

    public Cell cell(int instance) {
        return requireNonNull(cells[instance]);
    }

    public int firstPin(int instance) {
        return firstPins[instance];
    }

    /** One past the instance's last pin. */
    public int endPin(int instance) {
        return firstPins[instance] + cell(instance).slotCount();
    }

    public IntStream pins(int instance) {
        return IntStream.range(firstPin(instance), endPin(instance));
    }

    /** Whether a constraint, a given delay or an assigned value names the instance or one of its pins. */
    public boolean isConstrained(int instance) {
        return dependents.stream().anyMatch(dependent -> dependent.namesInstance(instance));
    }

    // Pins

    public int pinLimit() {
        return pinIds.limit();
    }

    public boolean hasPin(int pin) {
        return pinInstances[pin] != NONE;
    }

    /** Finds a port or {@code instance/pin}. For an inout pin this is its sink half. */
    public int findPin(String name) {
        int port = findPort(name);
        if (port != NONE) {
            return firstPin(port);
        }
        int slash = name.lastIndexOf('/');
        int instance = slash < 0 ? NONE : findInstance(name.substring(0, slash));
        return instance == NONE ? NONE : findPin(instance, name.substring(slash + 1));
    }

    public int findPin(int instance, String pinName) {
        int slot = cell(instance).slot(pinName);
        return slot < 0 ? NONE : firstPin(instance) + slot;
    }

    public String pinName(int pin) {
        int instance = instance(pin);
        return isPort(instance)
                ? instanceName(instance)
                : instanceName(instance) + "/" + cellPin(pin).name();
    }

    public int instance(int pin) {
        return pinInstances[pin];
    }

    public int slot(int pin) {
        return pin - firstPins[pinInstances[pin]];
    }

    public CellPin cellPin(int pin) {
        return cell(instance(pin)).pin(slot(pin));
    }

    public boolean isDriver(int pin) {
        return slot(pin) >= cell(instance(pin)).sinkCount();
    }

    /** The other half of an inout pin. */
    public int twin(int pin) {
        int twin = cell(instance(pin)).twin(slot(pin));
        return twin < 0 ? NONE : firstPin(instance(pin)) + twin;
    }

    public int net(int pin) {
        return connections.net(pin);
    }

    // Nets

    public int netLimit() {
        return netIds.limit();
    }

    public boolean hasNet(int net) {
        return netNames.name(net) != null;
    }

    public IntStream nets() {
        return IntStream.range(0, netLimit()).filter(this::hasNet);
    }

    public int findNet(String name) {
        return netNames.find(name);
    }

    public String netName(int net) {
        return requireNonNull(netNames.name(net));
    }

    /** Whether a constraint, a tie or parasitics name the net. */
    public boolean isNetConstrained(int net) {
        return dependents.stream().anyMatch(dependent -> dependent.namesNet(net));
    }

    /** As {@link #instanceSerial}. */
    public long netSerial(int net) {
        return netSerials[net];
    }

    /** The order of a net's pins depends on the edit history, so no result may depend on it. */
    public int firstSink(int net) {
        return connections.first(net, false);
    }

    public int firstDriver(int net) {
        return connections.first(net, true);
    }

    /** The net's next sink after a sink, or next driver after a driver. */
    public int next(int pin) {
        return connections.next(pin);
    }

    /** Empty for {@link #NONE}, like {@link #drivers}. */
    public IntStream sinks(int net) {
        return IntStream.iterate(net == NONE ? NONE : firstSink(net), pin -> pin != NONE, this::next);
    }

    public IntStream drivers(int net) {
        return IntStream.iterate(net == NONE ? NONE : firstDriver(net), pin -> pin != NONE, this::next);
    }

    /** The net's driver if it has exactly one. */
    public int soleDriver(int net) {
        int driver = firstDriver(net);
        return driver != NONE && next(driver) == NONE ? driver : NONE;
    }

    /** Fills a list with the net's pins, drivers first. An inout pin is there once, as its driver half. */
    public void pinsOf(int net, IntList pins) {
        pins.clear();
        for (int pin = firstDriver(net); pin != NONE; pin = next(pin)) {
            pins.add(pin);
        }
        for (int pin = firstSink(net); pin != NONE; pin = next(pin)) {
            if (twin(pin) == NONE) {
                pins.add(pin);
            }
        }
    }

    public Iterable<String> instanceNames() {
        return instanceNames.all();
    }

    public Iterable<String> portNames() {
        return portNames.all();
    }

    public Iterable<String> netNames() {
        return netNames.all();
    }

    public NameOrder byName() {
        return byName;
    }
}
