package dev.slackline.engines.timing.graph;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Profiles;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The inputs of a cell that can draw one output to one edge in parallel, as a NAND's falling inputs do. */
public final class Rivals {
    /** Far above any standard cell. A wider one keeps its pin-to-pin delays. */
    public static final int MOST_INPUTS = 10;

    /**
     * Inputs of which any one makes the edge, from a state of them all.
     *
     * @param slots rising
     * @param high the slots of the inputs that are 1 in that state, as a mask
     */
    public record Group(IntList slots, int high) {
        public boolean startsHigh(int slot) {
            return (high >> slot & 1) != 0;
        }

        /** The edge that one of its inputs makes. */
        public int inputEdge(int slot) {
            return startsHigh(slot) ? FALL : RISE;
        }
    }

    private final List<Group> groups;
    private final @Nullable Profile[] profiles;
    private boolean estimated;

    private Rivals(Cell cell, int outputSlot, int edge, List<Group> groups, Profiles known) {
        this.groups = groups;
        profiles = new Profile[cell.sinkCount()];
        for (Group group : groups) {
            for (int slot : group.slots().toIntArray()) {
                Profile profile = known.byArc().get(key(cell, slot, outputSlot, edge));
                estimated |= profile == null;
                profiles[slot] = profile == null ? Profile.estimate(group.inputEdge(slot) != edge) : profile;
            }
        }
    }

    static @Nullable Rivals of(Cell cell, int outputSlot, int edge, Profiles known) {
        List<Group> groups = groups(cell, outputSlot, edge);
        return groups.isEmpty() ? null : new Rivals(cell, outputSlot, edge, groups, known);
    }

    public static Profiles.Key key(Cell cell, int inputSlot, int outputSlot, int edge) {
        return new Profiles.Key(
                cell.name(), cell.pin(inputSlot).name(), cell.pin(outputSlot).name(), edge);
    }

    /** The largest groups of two or more. An input that can move the output either way, like an XOR's, is in none. */
    public static List<Group> groups(Cell cell, int outputSlot, int edge) {
        CellPin output = cell.pin(outputSlot);
        TruthTable function = output.threeState() != null || cell.sinkCount() > MOST_INPUTS
                ? null
                : TruthTable.of(output.function(), cell);
        if (function == null || IntStream.range(0, function.size()).anyMatch(each -> function.slot(each) < 0)) {
            return List.of();
        }
        int[] makers = new int[1 << function.size()];
        int byRising = 0;
        int byFalling = 0;
        for (int row = 0; row < makers.length; row++) {
            for (int variable = 0; variable < function.size(); variable++) {
                boolean makes =
                        function.at(row) == (edge == FALL) && function.at(row ^ 1 << variable) == (edge == RISE);
                makers[row] |= makes ? 1 << variable : 0;
            }
            byRising |= makers[row] & ~row;
            byFalling |= makers[row] & row;
        }
        int unate = byRising ^ byFalling;
        Map<Integer, Integer> rows = new TreeMap<>();
        for (int row = 0; row < makers.length; row++) {
            rows.putIfAbsent(makers[row] & unate, row);
        }
        return rows.entrySet().stream()
                .filter(entry -> Integer.bitCount(entry.getKey()) > 1
                        && rows.keySet().stream()
                                        .filter(set -> (entry.getKey() & ~set) == 0)
                                        .count()
                                == 1)
                .map(entry -> new Group(
                        IntArrayList.toList(slots(function, entry.getKey())),
                        slots(function, entry.getValue()).map(slot -> 1 << slot).sum()))
                .toList();
    }

    private static IntStream slots(TruthTable function, int variables) {
        return IntStream.range(0, function.size())
                .filter(variable -> (variables >> variable & 1) != 0)
                .map(function::slot)
                .sorted();
    }

    public List<Group> groups() {
        return groups;
    }

    /** {@code null} for an input that is in no group. */
    public @Nullable Profile profile(int slot) {
        return profiles[slot];
    }

    /** Whether any input has not been characterised. */
    boolean isEstimated() {
        return estimated;
    }
}
