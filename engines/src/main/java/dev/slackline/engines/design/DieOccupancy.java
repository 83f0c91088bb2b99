package dev.slackline.engines.design;

import static dev.slackline.engines.design.Netlist.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.stream.IntStream;

/** What is on each die at one moment. Areas are in the library's unit. */
public final class DieOccupancy {
    private final DieLayout layout;
    private final int[] cells;
    private final long[] sizes;
    private final IntList unassigned = new IntArrayList();

    public DieOccupancy(Design design) {
        Netlist netlist = design.netlist();
        Dies dies = design.dies();
        layout = dies.layout();
        cells = new int[dies.all().size()];
        sizes = new long[cells.length];
        for (int instance = 0; instance < netlist.instanceLimit(); instance++) {
            if (!netlist.hasInstance(instance) || netlist.isPort(instance)) {
                continue;
            }
            if (dies.of(instance) != NONE) {
                cells[dies.of(instance)]++;
                sizes[dies.of(instance)] += dies.size(instance);
            } else if (needsDie(netlist, instance)) {
                unassigned.add(instance);
            }
        }
    }

    /** A filler or a tap has no pins, and is no part of the logic. */
    public static boolean needsDie(Netlist netlist, int instance) {
        return !netlist.isPort(instance) && netlist.cell(instance).slotCount() > 0;
    }

    public int cells(int die) {
        return cells[die];
    }

    public double area(int die) {
        return Areas.of(sizes[die]);
    }

    public double overflow(int die) {
        return Areas.of(
                Math.max(0, sizes[die] - Areas.steps(layout.dies().get(die).capacity())));
    }

    /** Over all dies. */
    public double overflow() {
        return IntStream.range(0, cells.length).mapToDouble(this::overflow).sum();
    }

    /** The cells with pins that are on no die. */
    public IntList unassigned() {
        return unassigned;
    }
}
