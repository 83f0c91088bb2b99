package dev.slackline.engines.placement;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.wire.SteinerTree;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.function.IntToDoubleFunction;

/**
 * The total length of the nets' placed pins, as half perimeters and as Steiner trees. Each is worked out when first
 * asked for, and then only for the nets that changed. A net counts in whole nm, so the totals are exact.
 */
public final class WireLengths {
    private static final double NM_PER_UM = 1000;

    private final Netlist netlist;
    private final Placement placement;
    private final IntArrayList pins = new IntArrayList();
    private final SteinerTree tree = new SteinerTree();
    private final Total halfPerimeters = new Total(this::halfPerimeter);
    private final Total trees = new Total(this::steiner);

    public WireLengths(Design design) {
        netlist = design.netlist();
        placement = design.placement();
        placement.addListener(this::touchNetsOf);
        netlist.addListener(new NetlistListener() {
            @Override
            public void cellReplaced(int instance, Cell oldCell) {
                touchNetsOf(instance);
            }

            @Override
            public void pinConnected(int pin, int net) {
                touch(net);
            }

            @Override
            public void pinDisconnected(int pin, int net) {
                touch(net);
            }
        });
    }

    /** In µm, like the others. */
    public double halfPerimeter() {
        return halfPerimeters.um();
    }

    public double steiner() {
        return trees.um();
    }

    public double halfPerimeter(int net) {
        placement.placedPinsOf(net, pins);
        return halfPerimeter(placement, pins);
    }

    /** Of the box around some placed pins. */
    public static double halfPerimeter(Placement placement, IntList pins) {
        double left = Double.POSITIVE_INFINITY;
        double right = -left;
        double bottom = left;
        double top = right;
        for (int index = 0; index < pins.size(); index++) {
            double x = placement.pinX(pins.getInt(index));
            double y = placement.pinY(pins.getInt(index));
            left = Math.min(left, x);
            right = Math.max(right, x);
            bottom = Math.min(bottom, y);
            top = Math.max(top, y);
        }
        return pins.isEmpty() ? 0 : right - left + top - bottom;
    }

    public double steiner(int net) {
        placement.placedPinsOf(net, pins);
        tree.clear();
        pins.forEach(pin -> tree.add(placement.pinX(pin), placement.pinY(pin)));
        tree.build();
        return tree.totalLength();
    }

    private void touchNetsOf(int instance) {
        for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance); pin++) {
            if (netlist.net(pin) != NONE) {
                touch(netlist.net(pin));
            }
        }
    }

    private void touch(int net) {
        halfPerimeters.stale.add(net);
        trees.stale.add(net);
    }

    private final class Total {
        private final IntToDoubleFunction measure;
        private final IdSet stale = new IdSet();
        private long[] lengths = new long[0];
        private long sum;

        Total(IntToDoubleFunction measure) {
            this.measure = measure;
        }

        double um() {
            for (int net = lengths.length; net < netlist.netLimit(); net++) {
                stale.add(net);
            }
            lengths = Columns.fit(lengths, netlist.netLimit());
            while (!stale.isEmpty()) {
                int net = stale.pop();
                lengths = Columns.fit(lengths, net + 1);
                long length = netlist.hasNet(net) ? Math.round(NM_PER_UM * measure.applyAsDouble(net)) : 0;
                sum += length - lengths[net];
                lengths[net] = length;
            }
            return sum / NM_PER_UM;
        }
    }
}
