package dev.slackline.engines.timing.graph;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LANES;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.ArcTables;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The arcs from one input to one output that turn the same input edges into the same output edges. Conditional arcs
 * share an edge, whose delay is their worst; a non-unate arc is part of two.
 */
public final class Edge {
    /** What passing the edge does to a signal. */
    public enum Role {
        GATE,
        /** A clock edge starts data from a register or opens a latch. */
        LAUNCH,
        /** Data passes an open latch. Such edges close loops, so they take no part in the graph's order. */
        LATCH_DATA
    }

    /** Which input edge causes an output edge. */
    public enum Cause {
        SAME(0b10),
        OPPOSITE(0b01),
        INPUT_RISE(0b00),
        INPUT_FALL(0b11);

        /** Bit n is the input edge for output edge n. */
        private final int inputEdges;

        Cause(int inputEdges) {
            this.inputEdges = inputEdges;
        }
    }

    private final int slot;
    private final Role role;
    private final Cause cause;
    private final int inputEdges;
    private final boolean carriesArrivals;
    private final ArcTables[][] arcsByLane;

    Edge(int slot, Role role, Cause cause, ArcTables[][] arcsByLane, boolean carriesArrivals) {
        this.carriesArrivals = carriesArrivals;
        this.slot = slot;
        this.role = role;
        this.cause = cause;
        this.inputEdges = cause.inputEdges;
        this.arcsByLane = arcsByLane;
    }

    /** The input's slot. That of a driver, for an arc from an output or an internal pin. */
    public int slot() {
        return slot;
    }

    public Role role() {
        return role;
    }

    public Cause cause() {
        return cause;
    }

    /** False into a disabled pin, or where constants leave the input only its other sense. As in OpenSTA, the edge still counts for the slew. */
    public boolean carriesArrivals() {
        return carriesArrivals;
    }

    /** The input's lane that leads to a lane of the output. */
    public int inputLane(int lane) {
        return (lane & 2) | (inputEdges >> (lane & 1) & 1);
    }

    /** Empty if the output cannot make that edge this way. Do not change the array. */
    public ArcTables[] arcs(int lane) {
        return arcsByLane[lane];
    }

    /** Modes that share their tables go on sharing them. */
    Edge under(Variation variation, CellModel model) {
        ArcTables[][] varied = new ArcTables[LANES][];
        for (int lane = 0; lane < LANES; lane++) {
            int early = Lane.of(EARLY, Lane.edge(lane));
            Cell cell = model.cell(Lane.mode(lane));
            if (lane != early && Arrays.equals(arcsByLane[lane], arcsByLane[early])) {
                varied[lane] = varied[early];
                continue;
            }
            varied[lane] = arcsByLane[lane].clone();
            for (int index = 0; index < varied[lane].length; index++) {
                varied[lane][index] =
                        variation.tables(cell, varied[lane][index], Lane.edge(inputLane(lane)), Lane.edge(lane));
            }
        }
        return new Edge(slot, role, cause, varied, carriesArrivals);
    }

    /** The edge with only some of its arcs, or {@code null} with none. */
    @Nullable
    Edge keeping(Predicate<Arc> live, boolean withArrivals) {
        ArcTables[][] kept = new ArcTables[LANES][];
        int count = 0;
        for (int lane = 0; lane < LANES; lane++) {
            kept[lane] = Arrays.stream(arcsByLane[lane])
                    .filter(tables -> live.test(tables.arc()))
                    .toArray(ArcTables[]::new);
            count += kept[lane].length;
        }
        return count == 0 ? null : new Edge(slot, role, cause, kept, withArrivals);
    }
}
