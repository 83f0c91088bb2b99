package dev.slackline.engines.timing.graph;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.PackedTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The live edges into one output of a cell. Instances share stages; one with a constant input, a disabled arc or a cut
 * loop has a stage without those edges, so propagation never asks whether an edge is live.
 */
public final class Stage {
    private final CellModel cell;
    private final int slot;
    private final Edge[] edges;
    private final boolean gatesOnly;
    private final boolean races;
    private final BitSet orderedInputs = new BitSet();
    private final int[] inputs;
    private final @Nullable PackedTables packed;

    Stage(CellModel cell, int slot, List<Edge> edges) {
        this.cell = cell;
        this.slot = slot;
        this.edges = edges.toArray(Edge[]::new);
        gatesOnly =
                cell.cell().kind() != Cell.Kind.PORT && edges.stream().allMatch(edge -> edge.role() == Edge.Role.GATE);
        races = gatesOnly && (cell.rivals(slot, RISE) != null || cell.rivals(slot, FALL) != null);
        for (Edge edge : edges) {
            if (edge.role() != Edge.Role.LATCH_DATA) {
                orderedInputs.set(edge.slot());
            }
        }
        inputs = new int[LANES * edges.size()];
        List<ArcTables[]> groups = new ArrayList<>();
        for (int at = 0; at < inputs.length; at++) {
            Edge edge = edges.get(at / LANES);
            inputs[at] = LANES * edge.slot() + edge.inputLane(at % LANES);
            groups.add(edge.arcs(at % LANES));
        }
        packed = gatesOnly && edges.stream().allMatch(Edge::carriesArrivals) ? PackedTables.of(groups) : null;
    }

    /** By edge and lane, the input's slot and lane, as {@code LANES * slot + lane}. Do not change the array. */
    public int[] inputs() {
        return inputs;
    }

    /** A gate's tables, with a group for each edge and lane; {@code null} if they cannot be packed. */
    public @Nullable PackedTables packed() {
        return packed;
    }

    public CellModel cell() {
        return cell;
    }

    /** The output's slot. */
    public int slot() {
        return slot;
    }

    /** Do not change the array. */
    public Edge[] edges() {
        return edges;
    }

    /** Whether signals only pass through: nothing starts here. */
    public boolean isGate() {
        return gatesOnly;
    }

    /** Whether its delays depend on its inputs' arrivals, because they can switch in parallel. */
    public boolean races() {
        return races;
    }

    /** The inputs that can make an output edge in parallel; {@code null} if none can, or that is not modelled. */
    public @Nullable Rivals rivals(int edge) {
        return races ? cell.rivals(slot, edge) : null;
    }

    /** Whether an input must be timed before this output. */
    public boolean waitsFor(int inputSlot) {
        return orderedInputs.get(inputSlot);
    }

    Stage without(IntPredicate cutSlots) {
        return new Stage(
                cell,
                slot,
                Arrays.stream(edges).filter(edge -> !cutSlots.test(edge.slot())).toList());
    }
}
