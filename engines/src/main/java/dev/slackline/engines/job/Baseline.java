package dev.slackline.engines.job;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Orientation;
import dev.slackline.engines.library.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A design's netlist, placement and assignment to dies as they once were. Objects are told apart by serial number, so one that was deleted
 * and made again under its name is another, as it is to the constraints and parasitics that went with it.
 */
final class Baseline {
    /** No object has this serial number. */
    private static final long NOTHING = 0;

    private record Instance(
            long serial,
            String name,
            Cell cell,
            Placement.Location location,
            @Nullable String die) {}

    private record Net(long serial, String name) {}

    private final Netlist netlist;
    private final Placement placement;
    private final Dies dies;
    private final @Nullable Instance[] instances;
    private final @Nullable Net[] nets;
    private final int[] pinNets;

    Baseline(Design design) {
        netlist = design.netlist();
        placement = design.placement();
        dies = design.dies();
        instances = new Instance[netlist.instanceLimit()];
        for (int id = 0; id < instances.length; id++) {
            if (netlist.hasInstance(id)) {
                instances[id] = new Instance(
                        netlist.instanceSerial(id),
                        netlist.instanceName(id),
                        netlist.cell(id),
                        placement.location(id),
                        dies.assigned(id));
            }
        }
        nets = new Net[netlist.netLimit()];
        for (int id = 0; id < nets.length; id++) {
            if (netlist.hasNet(id)) {
                nets[id] = new Net(netlist.netSerial(id), netlist.netName(id));
            }
        }
        pinNets = new int[netlist.pinLimit()];
        Arrays.setAll(pinNets, pin -> netlist.hasPin(pin) ? netlist.net(pin) : NONE);
    }

    /**
     * The edits that lead from then to now, in an order in which they apply, and by name within each kind.
     *
     * @throws IllegalStateException if a port has moved or a cell has lost its place, which no edit can say
     */
    List<Edit> editsSince() {
        Difference difference = new Difference();
        for (int id = 0; id < Math.max(nets.length, netlist.netLimit()); id++) {
            compareNet(id, difference);
        }
        for (int id = 0; id < Math.max(instances.length, netlist.instanceLimit()); id++) {
            compareInstance(id, difference);
        }
        return difference.inOrder();
    }

    private void compareNet(int id, Difference difference) {
        if (netSurvives(id)) {
            return;
        }
        Net old = id < nets.length ? nets[id] : null;
        if (old != null) {
            difference.deletedNets.put(old.name(), new Edit.DeleteNet(old.name()));
        }
        if (netSerial(id) != NOTHING) {
            difference.madeNets.put(netlist.netName(id), new Edit.MakeNet(netlist.netName(id)));
        }
    }

    private void compareInstance(int id, Difference difference) {
        Instance old = id < instances.length ? instances[id] : null;
        long serial = id < netlist.instanceLimit() && netlist.hasInstance(id) ? netlist.instanceSerial(id) : NOTHING;
        if (old != null && old.serial() != serial) {
            difference.deletedInstances.put(old.name(), new Edit.DeleteInstance(old.name()));
            old = null;
        }
        if (serial == NOTHING) {
            return;
        }
        String name = netlist.instanceName(id);
        String cell = netlist.cell(id).name();
        if (old == null) {
            difference.madeInstances.put(name, new Edit.MakeInstance(name, cell));
        } else if (!old.cell().name().equals(cell)) {
            difference.replaced.put(name, new Edit.ReplaceCell(name, cell));
        }
        for (int pin = netlist.firstPin(id); pin < netlist.endPin(id); pin++) {
            // One edit serves both halves of an inout pin.
            if (!netlist.isDriver(pin) || netlist.twin(pin) == NONE) {
                comparePin(pin, old == null ? NONE : pinNets[pin], difference);
            }
        }
        if (!Objects.equals(dies.assigned(id), old == null ? null : old.die())) {
            difference.assign(dies.assigned(id), name, netlist.isPort(id));
        }
        if (!placement.isAt(id, old == null ? Placement.Location.NOWHERE : old.location())) {
            if (netlist.isPort(id) || !placement.isPlaced(id)) {
                throw new IllegalStateException("No edit moves a port or takes a cell's place away, as with " + name);
            }
            Orientation orientation = placement.location(id).orientation();
            difference.moved.put(name, new Edit.Move(name, placement.x(id), placement.y(id), orientation));
        }
    }

    private void comparePin(int pin, int oldNet, Difference difference) {
        // Deleting a net frees its pins.
        int from = oldNet != NONE && netSurvives(oldNet) ? oldNet : NONE;
        int to = netlist.net(pin);
        if (from == to) {
            return;
        }
        String name = netlist.pinName(pin);
        if (from != NONE) {
            difference.disconnected.put(name, new Edit.Disconnect(name));
        }
        if (to != NONE) {
            difference.connected.put(name, new Edit.Connect(name, netlist.netName(to)));
        }
    }

    private boolean netSurvives(int id) {
        Net old = id < nets.length ? nets[id] : null;
        return old != null && old.serial() == netSerial(id);
    }

    private long netSerial(int id) {
        return id < netlist.netLimit() && netlist.hasNet(id) ? netlist.netSerial(id) : NOTHING;
    }

    /** Each kind of edit, by the name of its object. */
    private static final class Difference {
        final Map<String, Edit> disconnected = new TreeMap<>();
        final Map<String, Edit> deletedInstances = new TreeMap<>();
        final Map<String, Edit> deletedNets = new TreeMap<>();
        final Map<String, Edit> madeNets = new TreeMap<>();
        final Map<String, Edit> madeInstances = new TreeMap<>();
        final Map<String, Edit> replaced = new TreeMap<>();
        final Map<String, Edit> connected = new TreeMap<>();
        final Map<String, Edit> moved = new TreeMap<>();

        /** By die, of which none has an empty name. */
        private final Map<String, Edit.AssignDie> assigned = new TreeMap<>();

        void assign(@Nullable String die, String name, boolean port) {
            Edit.AssignDie edit = assigned.computeIfAbsent(
                    Objects.toString(die, ""), unused -> new Edit.AssignDie(die, new ArrayList<>(), new ArrayList<>()));
            (port ? edit.ports() : edit.instances()).add(name);
        }

        List<Edit> inOrder() {
            assigned.replaceAll((unused, edit) -> new Edit.AssignDie(
                    edit.die(),
                    edit.instances().stream().sorted().toList(),
                    edit.ports().stream().sorted().toList()));
            return Stream.of(
                            disconnected,
                            deletedInstances,
                            deletedNets,
                            madeNets,
                            madeInstances,
                            replaced,
                            connected,
                            moved,
                            assigned)
                    .<Edit>flatMap(kind -> kind.values().stream())
                    .toList();
        }
    }
}
