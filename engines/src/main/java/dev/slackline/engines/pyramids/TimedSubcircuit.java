package dev.slackline.engines.pyramids;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.tag.Bundle;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;

/**
 * A cell and the timed nets around it, as the timer has them now. Clock nets are left out: their trees are built to
 * suit the registers, not the other way round.
 *
 * @param corner where the cell is
 * @param passesThrough whether paths run from its inputs to its outputs, as against ending and starting there
 */
record TimedSubcircuit(Point corner, List<Connection> inputs, List<Connection> outputs, boolean passesThrough) {
    /**
     * One of the cell's pins and its net.
     *
     * @param slack the setup slack at the pin, infinite if it has none
     * @param others the net's other placed pins; not empty
     */
    record Connection(int pin, int net, double slack, List<Neighbour> others) {}

    /** A pin, placed as if the cell's own pin were at the cell's corner. */
    record Neighbour(int pin, Point point, double slack) {}

    static TimedSubcircuit around(Timer timer, int instance) {
        timer.update();
        Netlist netlist = timer.design().netlist();
        Placement placement = timer.design().placement();
        Point corner = new Point(placement.x(instance), placement.y(instance));
        List<Connection> inputs = new ArrayList<>();
        List<Connection> outputs = new ArrayList<>();
        IntList pins = new IntArrayList();
        Bundle arrivals = new Bundle();
        for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance); pin++) {
            timer.propagation().signals().atPin(pin, arrivals);
            if (netlist.net(pin) == NONE
                    || arrivals.size() == 0
                    || timer.propagation().signals().hasClock(arrivals)) {
                continue;
            }
            double offsetX = placement.pinX(pin) - corner.x();
            double offsetY = placement.pinY(pin) - corner.y();
            netlist.pinsOf(netlist.net(pin), pins);
            List<Neighbour> others = pins.intStream()
                    .filter(other -> netlist.instance(other) != instance && placement.isPlaced(netlist.instance(other)))
                    .mapToObj(other -> new Neighbour(
                            other,
                            new Point(placement.pinX(other) - offsetX, placement.pinY(other) - offsetY),
                            LateTimes.slack(timer, other)))
                    .toList();
            if (!others.isEmpty()) {
                (netlist.isDriver(pin) ? outputs : inputs)
                        .add(new Connection(pin, netlist.net(pin), LateTimes.slack(timer, pin), others));
            }
        }
        boolean passesThrough = netlist.cell(instance).kind() == Cell.Kind.COMBINATIONAL
                && Double.isFinite(worst(inputs) + worst(outputs));
        return new TimedSubcircuit(corner, inputs, outputs, passesThrough);
    }

    boolean isTimed() {
        return Double.isFinite(Math.min(worst(inputs), worst(outputs)));
    }

    static double worst(List<Connection> connections) {
        return connections.stream().mapToDouble(Connection::slack).min().orElse(Double.POSITIVE_INFINITY);
    }
}
