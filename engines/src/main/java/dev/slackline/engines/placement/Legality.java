package dev.slackline.engines.placement;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the cells that cannot stay where they are. It goes by geometry alone, so it also checks the optimisers. */
public final class Legality {
    /** In the order in which they are looked for. A cell is listed with its first. */
    public enum Fault {
        NO_OUTLINE,
        UNPLACED,
        OFF_ROW,
        OFF_SITE,
        ORIENTATION,
        BLOCKAGE,
        OVERLAP
    }

    /** {@code other} is the instance that it overlaps, or {@link Netlist#NONE}. */
    public record Illegal(int instance, Fault fault, int other) {}

    /** What takes room in a row. A blockage is no instance. */
    private record Taken(Floorplan.Box box, int instance) {}

    private final Placement placement;
    private final Rows rows;
    private final Outlines outlines;
    private final Int2ObjectOpenHashMap<Illegal> found = new Int2ObjectOpenHashMap<>();
    private final List<List<Taken>> byRow = new ArrayList<>();

    private Legality(Design design) {
        placement = design.placement();
        rows = new Rows(placement);
        outlines = new Outlines(design);
        rows.stream().forEach(row -> byRow.add(new ArrayList<>()));
    }

    /** By name. Fixed cells and blocks stand where the floorplan wants them, and are never listed for their place. */
    public static List<Illegal> of(Design design) {
        return new Legality(design).find();
    }

    private List<Illegal> find() {
        int[] instances = outlines.instances();
        placement.floorplan().blockages().forEach(box -> take(box, NONE));
        for (int instance : instances) {
            Fault fault = ownFault(instance);
            if (fault != null) {
                found.put(instance, new Illegal(instance, fault, NONE));
            }
            if (outlines.has(instance)
                    && placement.isPlaced(instance)
                    && outlines.role(instance) != Outlines.Role.ABOVE) {
                take(outlines.box(instance), instance);
            }
        }
        byRow.forEach(this::findOverlaps);
        return Arrays.stream(instances)
                .filter(found::containsKey)
                .mapToObj(found::get)
                .toList();
    }

    private @Nullable Fault ownFault(int instance) {
        if (!outlines.has(instance)) {
            return Fault.NO_OUTLINE;
        }
        if (!placement.isPlaced(instance)) {
            return Fault.UNPLACED;
        }
        if (!standsInRows(instance)) {
            return null;
        }
        Placement.Location at = placement.location(instance);
        int index = rows.rowAt(at.x(), at.y());
        if (index == NONE) {
            return Fault.OFF_ROW;
        }
        Row row = rows.get(index);
        if ((at.x() - row.x()) % row.step() != 0) {
            return Fault.OFF_SITE;
        }
        if (at.orientation().isSideways() || !row.suits(at.orientation().isUpright(), outlines.height(instance))) {
            return Fault.ORIENTATION;
        }
        return rows.carry(outlines.box(instance)) ? null : Fault.OFF_ROW;
    }

    private boolean standsInRows(int instance) {
        Outlines.Role role = outlines.role(instance);
        return role == Outlines.Role.CELL || role == Outlines.Role.FILLER;
    }

    private void take(Floorplan.Box box, int instance) {
        Taken taken = new Taken(box, instance);
        rows.forEachUnder(box, row -> byRow.get(row).add(taken));
    }

    /** A cell that is on its sites is as high as the row, so whatever else is in that stretch of the row overlaps it. */
    private void findOverlaps(List<Taken> row) {
        row.sort(Comparator.comparingInt(taken -> taken.box().left()));
        Taken furthest = null;
        for (Taken taken : row) {
            if (furthest != null && furthest.box().right() > taken.box().left()) {
                blame(taken, furthest);
                blame(furthest, taken);
            }
            furthest = furthest == null || taken.box().right() > furthest.box().right() ? taken : furthest;
        }
    }

    private void blame(Taken taken, Taken other) {
        if (taken.instance() != NONE && standsInRows(taken.instance())) {
            found.putIfAbsent(
                    taken.instance(),
                    new Illegal(
                            taken.instance(),
                            other.instance() == NONE ? Fault.BLOCKAGE : Fault.OVERLAP,
                            other.instance()));
        }
    }
}
