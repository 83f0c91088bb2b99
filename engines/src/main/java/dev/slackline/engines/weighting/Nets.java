package dev.slackline.engines.weighting;

import static dev.slackline.engines.design.Netlist.NONE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.placement.Sites;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The nets' placed pins as flat arrays, at the places that the {@link Sites} give them. A <em>terminal</em> is an index
 * into those. Nets and terminals are in order of name with drivers first, so no sum depends on the edit history.
 */
final class Nets {
    /** By net, its first terminal; and one more for the end. */
    final int[] starts;
    /** By terminal, as are the fields down to {@link #ys}. */
    final int[] pins;

    final int[] nets;
    /** In µm. */
    final float[] xs;

    final float[] ys;

    private final Netlist netlist;
    private final Sites sites;
    private final float umPerUnit;
    /** By pin. */
    private final int[] terminals;
    /** By terminal, its offset from the cell's corner: as drawn and then mirrored. */
    private final float[] offsetsX;

    private final float[] offsetsY;

    Nets(Design design, Sites sites) {
        netlist = design.netlist();
        this.sites = sites;
        Placement placement = design.placement();
        umPerUnit = (float) placement.floorplan().um(1);
        IntArrayList ordered = new IntArrayList();
        starts = gather(placement, ordered);
        pins = ordered.toIntArray();
        nets = new int[pins.length];
        xs = new float[pins.length];
        ys = new float[pins.length];
        offsetsX = new float[2 * pins.length];
        offsetsY = new float[2 * pins.length];
        terminals = new int[netlist.pinLimit()];
        Arrays.fill(terminals, NONE);
        for (int net = 0; net < count(); net++) {
            for (int terminal = starts[net]; terminal < starts[net + 1]; terminal++) {
                nets[terminal] = net;
                terminals[pins[terminal]] = terminal;
                measure(placement, terminal);
            }
        }
    }

    private int[] gather(Placement placement, IntArrayList ordered) {
        IntArrayList firsts = IntArrayList.of(0);
        netlist.byName().forEachJoining(placement::isPlaced, (net, own) -> {
            own.sort(this::compare);
            ordered.addAll(own);
            firsts.add(ordered.size());
        });
        return firsts.toIntArray();
    }

    private int compare(int a, int b) {
        int order = Boolean.compare(netlist.isDriver(b), netlist.isDriver(a));
        order = order != 0 ? order : netlist.byName().compareInstances(netlist.instance(a), netlist.instance(b));
        return order != 0
                ? order
                : netlist.cellPin(a).name().compareTo(netlist.cellPin(b).name());
    }

    private void measure(Placement placement, int terminal) {
        int pin = pins[terminal];
        int cell = netlist.instance(pin);
        xs[terminal] = (float) placement.pinX(pin);
        ys[terminal] = (float) placement.pinY(pin);
        if (sites.isSeated(cell)) {
            Macro macro = requireNonNull(placement.macro(cell));
            Macro.Pin shape = macro.pins().get(netlist.cellPin(pin).name());
            offsetsX[2 * terminal] = shape == null ? 0 : (float) shape.x();
            offsetsX[2 * terminal + 1] = shape == null ? 0 : (float) (macro.width() - shape.x());
            offsetsY[2 * terminal] = shape == null ? 0 : (float) shape.y();
            offsetsY[2 * terminal + 1] = shape == null ? 0 : (float) (macro.height() - shape.y());
        }
    }

    int count() {
        return starts.length - 1;
    }

    int size(int net) {
        return starts[net + 1] - starts[net];
    }

    /** {@link Netlist#NONE} for a pin that has no wire. */
    int terminal(int pin) {
        return terminals[pin];
    }

    /** Brings a seated cell's terminals to where it is now. */
    void follow(int cell) {
        float x = umPerUnit * sites.x(cell);
        float y = umPerUnit * sites.y(cell);
        int mirrored = sites.isMirrored(cell) ? 1 : 0;
        int inverted = sites.rows().get(sites.row(cell)).upright() ? 0 : 1;
        for (int pin = netlist.firstPin(cell), end = netlist.endPin(cell); pin < end; pin++) {
            int terminal = terminals[pin];
            if (terminal != NONE) {
                xs[terminal] = x + offsetsX[2 * terminal + mirrored];
                ys[terminal] = y + offsetsY[2 * terminal + inverted];
            }
        }
    }

    float distance(int a, int b) {
        return Math.abs(xs[a] - xs[b]) + Math.abs(ys[a] - ys[b]);
    }

    float halfPerimeter(int net) {
        return extent(xs, net) + extent(ys, net);
    }

    private float extent(float[] axis, int net) {
        float low = axis[starts[net]];
        float high = low;
        for (int terminal = starts[net] + 1; terminal < starts[net + 1]; terminal++) {
            float at = axis[terminal];
            low = at < low ? at : low;
            high = at > high ? at : high;
        }
        return high - low;
    }
}
