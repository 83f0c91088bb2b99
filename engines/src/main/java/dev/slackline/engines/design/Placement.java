package dev.slackline.engines.design;

import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.layout.Orientation;
import dev.slackline.engines.layout.Technology;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Where instances and ports are. Corners are kept in DEF's database units, so a written DEF loads to the same times. */
public final class Placement implements Dependent {
    /** DEF's placement status. */
    public enum Status {
        UNPLACED,
        PLACED,
        FIXED,
        COVER
    }

    /** An instance's lower left corner, or the centre of a port, in database units. */
    public record Location(int x, int y, Orientation orientation, Status status) {
        public static final Location NOWHERE = new Location(0, 0, Orientation.N, Status.UNPLACED);
    }

    private static final List<Orientation> ORIENTATIONS = List.of(Orientation.values());
    private static final List<Status> STATUSES = List.of(Status.values());

    private final Netlist netlist;
    private final Journal journal;
    private final Technology technology;
    private final List<IntConsumer> listeners = new ArrayList<>();
    private Floorplan floorplan = Floorplan.EMPTY;
    private int[] xs = new int[0];
    private int[] ys = new int[0];
    private byte[] orientations = new byte[0];
    private byte[] statuses = new byte[0];

    Placement(Netlist netlist, Journal journal, Technology technology) {
        this.netlist = netlist;
        this.journal = journal;
        this.technology = technology;
    }

    /** The listener gets the instance that has moved. */
    public void addListener(IntConsumer listener) {
        listeners.add(listener);
    }

    public Technology technology() {
        return technology;
    }

    public Floorplan floorplan() {
        return floorplan;
    }

    /** For loading, before anything is placed. */
    public void setFloorplan(Floorplan floorplan) {
        this.floorplan = floorplan;
    }

    /** Whether anything has ever been placed. */
    public boolean isUsed() {
        return statuses.length > 0;
    }

    public boolean isPlaced(int instance) {
        return instance < statuses.length && statuses[instance] != 0;
    }

    /** Whether the DEF fixes it. */
    public boolean isFixed(int instance) {
        Status status = location(instance).status();
        return status == Status.FIXED || status == Status.COVER;
    }

    /** Fills a list as {@link Netlist#pinsOf} does, with those that have a position. */
    public void placedPinsOf(int net, IntList pins) {
        netlist.pinsOf(net, pins);
        pins.removeIf(pin -> !isPlaced(netlist.instance(pin)));
    }

    public Location location(int instance) {
        return isPlaced(instance)
                ? new Location(xs[instance], ys[instance], orientation(instance), STATUSES.get(statuses[instance]))
                : Location.NOWHERE;
    }

    /** Compares corner and orientation; fixing a cell where it stands does not move it. */
    public boolean isAt(int instance, Location location) {
        if (!isPlaced(instance) || location.status() == Status.UNPLACED) {
            return !isPlaced(instance) && location.status() == Status.UNPLACED;
        }
        return xs[instance] == location.x()
                && ys[instance] == location.y()
                && orientation(instance) == location.orientation();
    }

    public void place(int instance, Location location) {
        Location old = location(instance);
        if (!old.equals(location)) {
            journal.perform(() -> store(instance, location), () -> store(instance, old));
        }
    }

    @Override
    public void forgetInstance(int instance) {
        place(instance, Location.NOWHERE);
    }

    public @Nullable Macro macro(int instance) {
        return netlist.isPort(instance)
                ? null
                : technology.macros().get(netlist.cell(instance).name());
    }

    /** A placed instance's left edge in µm. */
    public double x(int instance) {
        return xs[instance] / (double) floorplan.unitsPerUm();
    }

    public double y(int instance) {
        return ys[instance] / (double) floorplan.unitsPerUm();
    }

    /** Where a pin of a placed instance is, in µm. Without a LEF shape it is at the instance's corner. */
    public double pinX(int pin) {
        return x(netlist.instance(pin)) + offset(pin, true);
    }

    public double pinY(int pin) {
        return y(netlist.instance(pin)) + offset(pin, false);
    }

    private double offset(int pin, boolean horizontal) {
        int instance = netlist.instance(pin);
        Macro macro = macro(instance);
        Macro.Pin shape =
                macro == null ? null : macro.pins().get(netlist.cellPin(pin).name());
        if (macro == null || shape == null) {
            return 0;
        }
        return horizontal
                ? orientation(instance).x(shape.x(), shape.y(), macro.width(), macro.height())
                : orientation(instance).y(shape.x(), shape.y(), macro.width(), macro.height());
    }

    private Orientation orientation(int instance) {
        return ORIENTATIONS.get(orientations[instance]);
    }

    @SuppressWarnings("EnumOrdinal") // The ordinals never leave this class.
    private void store(int instance, Location location) {
        xs = Columns.fit(xs, instance + 1, 0);
        ys = Columns.fit(ys, instance + 1, 0);
        orientations = Columns.fit(orientations, instance + 1);
        statuses = Columns.fit(statuses, instance + 1);
        xs[instance] = location.x();
        ys[instance] = location.y();
        orientations[instance] = (byte) location.orientation().ordinal();
        statuses[instance] = (byte) location.status().ordinal();
        for (IntConsumer listener : listeners) {
            listener.accept(instance);
        }
    }
}
