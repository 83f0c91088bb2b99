package dev.slackline.server.view;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.timing.graph.IdSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps browsers' copies of the die up to date. Moves are heard at once. Slacks are found again by a sweep that goes on a
 * little with each look, since one edit may change them anywhere and a look must be short.
 *
 * <p>A cell is six little-endian 32-bit words: its id times 4 plus its kind, then as floats x, y, width and height in µm, and
 * its slack in ps, or its value in another {@link DieLayer}. That is NaN if it has none, and infinite until it is known.
 */
final class DieFeed {
    static final int CELL_BYTES = 24;
    static final int MOST_CELLS = 1 << 16;

    private static final int ABSENT = 0;
    private static final int CELL = 1;
    private static final int PORT = 2;
    private static final int WITHOUT_PINS = 3;

    /** A change that no colour would show is not sent. */
    private static final double STEPS_PER_PS = 10;

    private static final int BETWEEN_CHECKS = 16;

    record Page(long cursor, String cells, boolean more) {}

    /** Ids differ in a session that has been restored, so a browser's copy is good for this object only. */
    final String copy = UUID.randomUUID().toString();

    private final Netlist netlist;
    private final Placement placement;
    private final Outlines outlines;
    private final IdSet edited = new IdSet();
    private final ChangeLog changes = new ChangeLog();
    private float[] slacks;
    private long revision = -1;
    private int next;
    private int unswept;

    DieFeed(Design design) {
        netlist = design.netlist();
        placement = design.placement();
        outlines = new Outlines(design, instance -> false);
        slacks = Columns.fit(new float[0], netlist.instanceLimit());
        Arrays.fill(slacks, Float.POSITIVE_INFINITY);
        for (int instance = 0; instance < netlist.instanceLimit(); instance++) {
            changes.mark(instance);
        }
        placement.addListener(edited::add);
        netlist.addListener(new NetlistListener() {
            @Override
            public void instanceAdded(int instance) {
                edited.add(instance);
            }

            @Override
            public void instanceRemoving(int instance) {
                edited.add(instance);
            }

            @Override
            public void cellReplaced(int instance, Cell oldCell) {
                edited.add(instance);
            }
        });
    }

    void refresh(long present, IntToDoubleFunction slackOf, BooleanSupplier mayGoOn) {
        int known = slacks.length;
        slacks = Columns.fit(slacks, netlist.instanceLimit());
        Arrays.fill(slacks, known, slacks.length, Float.POSITIVE_INFINITY);
        while (!edited.isEmpty()) {
            changes.mark(edited.pop());
        }
        unswept = present == revision ? unswept : netlist.instanceLimit();
        revision = present;
        for (int done = 0; unswept > 0 && (done % BETWEEN_CHECKS != 0 || mayGoOn.getAsBoolean()); done++, unswept--) {
            next = (next + 1) % netlist.instanceLimit();
            if (isShown(next)) {
                // Down, so that no violation is rounded away.
                float slack = (float) (Math.floor(slackOf.applyAsDouble(next) * STEPS_PER_PS) / STEPS_PER_PS);
                if (Float.compare(slack, slacks[next]) != 0) {
                    slacks[next] = slack;
                    changes.mark(next);
                }
            }
        }
    }

    double staleShare() {
        // It is written to three places, and must not read as 0 before the end.
        return Math.ceil(1000.0 * unswept / Math.max(1, netlist.instanceLimit())) / 1000;
    }

    Page since(@Nullable String theirCopy, long cursor) {
        IntArrayList ids = new IntArrayList();
        long reached = changes.since(copy.equals(theirCopy) ? cursor : 0, MOST_CELLS, ids);
        ByteBuffer cells = ByteBuffer.allocate(ids.size() * CELL_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        ids.forEach(instance -> pack(instance, cells));
        return new Page(reached, Base64.getEncoder().encodeToString(cells.array()), reached < changes.last());
    }

    private void pack(int instance, ByteBuffer cells) {
        Picture.Box box = box(instance);
        if (box == null) {
            cells.putInt(4 * instance + ABSENT).position(cells.position() + CELL_BYTES - Integer.BYTES);
            return;
        }
        int kind = netlist.isPort(instance) ? PORT : netlist.cell(instance).slotCount() > 0 ? CELL : WITHOUT_PINS;
        cells.putInt(4 * instance + kind)
                .putFloat((float) box.x())
                .putFloat((float) box.y())
                .putFloat((float) box.width())
                .putFloat((float) box.height())
                .putFloat(slacks[instance]);
    }

    private boolean isShown(int instance) {
        return netlist.hasInstance(instance) && placement.isPlaced(instance);
    }

    /** A point for a port, or for a cell that no LEF has. */
    Picture.@Nullable Box box(int instance) {
        if (!isShown(instance)) {
            return null;
        }
        return !netlist.isPort(instance) && outlines.has(instance)
                ? inMicrons(placement.floorplan(), outlines.box(instance))
                : new Picture.Box(placement.x(instance), placement.y(instance), 0, 0);
    }

    static Picture.Box inMicrons(Floorplan plan, Floorplan.Box box) {
        return new Picture.Box(
                plan.um(box.left()),
                plan.um(box.bottom()),
                plan.um((double) box.right() - box.left()),
                plan.um((double) box.top() - box.bottom()));
    }
}
