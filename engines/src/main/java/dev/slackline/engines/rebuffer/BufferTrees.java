package dev.slackline.engines.rebuffer;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Direction;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import org.jspecify.annotations.Nullable;

/** Finds the tree of buffers that a pin belongs to, as far as it may be taken apart. */
final class BufferTrees {
    /** Past this a tree is the work of a synthesis tool, and one cell is no reason to redo it. */
    private static final int MOST_SINKS = 40;

    private static final int MOST_BUFFERS = 64;

    private final Trials trials;
    private final Netlist netlist;
    private final BufferCells cells;

    BufferTrees(Trials trials, BufferCells cells) {
        this.trials = trials;
        this.cells = cells;
        netlist = trials.design().netlist();
    }

    /** The largest that holds the pin. Null if even its own net must stay as it is. */
    @Nullable
    BufferTree of(int pin) {
        BufferTree largest = null;
        int net = netlist.net(pin);
        for (int climbed = 0; net != NONE && netlist.soleDriver(net) != NONE && climbed < MOST_BUFFERS; climbed++) {
            int driver = netlist.soleDriver(net);
            BufferTree tree = from(driver);
            if (tree == null || !(driver == pin || tree.sinks().contains(pin))) {
                break;
            }
            largest = tree;
            int above = netlist.instance(driver);
            net = isRemovable(above) ? netlist.net(netlist.firstPin(above)) : NONE;
        }
        return largest;
    }

    boolean isRemovable(int instance) {
        if (!cells.isPlain(netlist.cell(instance))
                || !trials.sites().isMovable(instance)
                || netlist.isConstrained(instance)) {
            return false;
        }
        // A buffer that drives a port stays, so that the port keeps its net.
        int output = netlist.net(netlist.firstPin(instance) + 1);
        return output != NONE && isFree(output) && ports(output) == 0;
    }

    /** Breadth first. A buffer whose sinks would be too many stays, and is a sink itself. */
    private @Nullable BufferTree from(int driver) {
        int net = netlist.net(driver);
        if (!isFree(net) || ports(net) > 1 || isClock(driver)) {
            return null;
        }
        IntList buffers = new IntArrayList();
        IntList sinks = new IntArrayList();
        IntList reached = sinksOf(net);
        for (int index = 0; index < reached.size(); index++) {
            int instance = netlist.instance(reached.getInt(index));
            IntList beyond = buffers.size() < MOST_BUFFERS && isRemovable(instance)
                    ? sinksOf(netlist.net(netlist.firstPin(instance) + 1))
                    : IntList.of();
            if (instance != netlist.instance(driver)
                    && !beyond.isEmpty()
                    && reached.size() - buffers.size() + beyond.size() - 1 <= MOST_SINKS) {
                buffers.add(instance);
                reached.addAll(beyond);
            } else {
                sinks.add(reached.getInt(index));
            }
        }
        sinks.sort(netlist.byName()::comparePins);
        return sinks.isEmpty() || sinks.size() > MOST_SINKS ? null : new BufferTree(driver, buffers, sinks);
    }

    /** Whether nothing forbids rewiring a net. */
    private boolean isFree(int net) {
        IntList pins = new IntArrayList();
        netlist.pinsOf(net, pins);
        return netlist.soleDriver(net) != NONE
                && !netlist.isNetConstrained(net)
                // A new driver would shed an SDF delay, which would pass for a gain.
                && !trials.design().givenDelays().fixes(net)
                && pins.intStream()
                        .allMatch(pin -> netlist.twin(pin) == NONE
                                && trials.design().placement().isPlaced(netlist.instance(pin))
                                && !trials.isUntouchable(netlist.instance(pin))
                                && netlist.cellPin(pin).threeState() == null
                                && netlist.cellPin(pin).direction() != Direction.UNKNOWN);
    }

    private boolean isClock(int driver) {
        Timer timer = trials.timer();
        return timer.propagation().arrivals().hasClock(timer.topology().graph().vertex(driver));
    }

    private long ports(int net) {
        IntList pins = new IntArrayList();
        netlist.pinsOf(net, pins);
        return pins.intStream()
                .filter(pin -> netlist.isPort(netlist.instance(pin)))
                .count();
    }

    private IntList sinksOf(int net) {
        IntList sinks = new IntArrayList();
        for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            sinks.add(sink);
        }
        sinks.sort(netlist.byName()::comparePins);
        return sinks;
    }
}
