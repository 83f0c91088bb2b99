package dev.slackline.engines.design;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The dies that a design is split over, how far apart they are, and what a wire between two of them costs. Immutable. */
public final class DieLayout {
    public static final int MOST_DIES = 64;
    static final DieLayout EMPTY = new DieLayout(List.of(), new int[0][], true, 0, 0);

    private static final int MOST_STEPS = 1000;
    private static final double MOST_PS = 1e6;
    private static final double MOST_AREA = 1e11;

    /**
     * One die.
     *
     * @param capacity in the library's unit of area
     * @param x its column in a grid, like its row {@code y}; null if a matrix gives the distances
     */
    public record Die(
            String name,
            double capacity,
            @Nullable Integer x,
            @Nullable Integer y) {}

    private final List<Die> dies;
    private final int[][] distances;
    private final boolean grid;
    private final double crossingDelay;
    private final double stepDelay;
    private final Map<String, Integer> indexes = new HashMap<>();

    private DieLayout(List<Die> dies, int[][] distances, boolean grid, double crossingDelay, double stepDelay) {
        this.dies = List.copyOf(dies);
        this.distances = distances;
        this.grid = grid;
        this.crossingDelay = crossingDelay;
        this.stepDelay = stepDelay;
        dies.forEach(die -> indexes.put(die.name(), indexes.size()));
    }

    /**
     * Takes the distances in steps, or null for those along the grid, and the delays in ps.
     *
     * @throws InputException naming the field that is wrong
     */
    public static DieLayout of(
            List<Die> dies, @Nullable List<List<Integer>> matrix, double crossingDelay, double stepDelay) {
        if (dies.size() > MOST_DIES) {
            throw bad("dies has " + dies.size() + " entries. Give at most " + MOST_DIES + ".");
        }
        checkDelay("crossing_delay", crossingDelay);
        checkDelay("step_delay", stepDelay);
        for (int index = 0; index < dies.size(); index++) {
            checkDie(dies, index);
        }
        int[][] distances = matrix == null ? alongGrid(dies) : metric(dies, matrix);
        return new DieLayout(dies, distances, matrix == null, crossingDelay, stepDelay);
    }

    private static void checkDelay(String field, double ps) {
        if (!(ps >= 0 && ps <= MOST_PS)) {
            throw bad(field + " is " + ps + ". Give 0 to 1000000 ps.");
        }
    }

    private static void checkDie(List<Die> dies, int index) {
        Die die = dies.get(index);
        String field = "dies[" + index + "]";
        if (die.name().isBlank() || die.name().chars().anyMatch(Character::isISOControl)) {
            throw bad(field + ".name is empty or holds a control character. Give the die a plain name.");
        }
        if (dies.subList(0, index).stream().anyMatch(other -> other.name().equals(die.name()))) {
            throw bad(field + ".name is " + die.name() + ", as an earlier die's is. Give each its own.");
        }
        if (!(die.capacity() >= 0 && die.capacity() <= MOST_AREA)) {
            throw bad(field + ".capacity is " + die.capacity() + ". Give 0 to 1e11, in the library's unit of area.");
        }
    }

    private static int[][] alongGrid(List<Die> dies) {
        int[] xs = new int[dies.size()];
        int[] ys = new int[dies.size()];
        int[][] distances = new int[dies.size()][dies.size()];
        for (int a = 0; a < dies.size(); a++) {
            xs[a] = coordinate("dies[" + a + "].x", dies.get(a).x());
            ys[a] = coordinate("dies[" + a + "].y", dies.get(a).y());
            for (int b = 0; b < a; b++) {
                distances[a][b] = Math.abs(xs[a] - xs[b]) + Math.abs(ys[a] - ys[b]);
                distances[b][a] = distances[a][b];
                if (distances[a][b] == 0) {
                    throw bad("dies[" + a + "] has the x and y of "
                            + dies.get(b).name() + ". Give it a place of its own, or for stacked dies give distances.");
                }
            }
        }
        return distances;
    }

    private static int coordinate(String field, @Nullable Integer value) {
        if (value == null) {
            throw new InputException(
                    Refusal.MISSING_FIELD, field + " is missing. Give every die x and y, or give distances.");
        }
        if (value < 0 || value > MOST_STEPS) {
            throw bad(field + " is " + value + ". Give a place in the grid, from 0 to " + MOST_STEPS + ".");
        }
        return value;
    }

    private static int[][] metric(List<Die> dies, List<List<Integer>> matrix) {
        int count = dies.size();
        if (matrix.size() != count || matrix.stream().anyMatch(row -> row.size() != count)) {
            throw bad("distances is not " + count + " by " + count + ". Give a row and a column for each die.");
        }
        int[][] distances = matrix.stream()
                .map(row -> row.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        for (int a = 0; a < count; a++) {
            if (dies.get(a).x() != null || dies.get(a).y() != null) {
                throw bad("dies[" + a + "] has x or y, and there are distances too. Give one or the other.");
            }
            for (int b = 0; b < count; b++) {
                if (a == b ? distances[a][b] != 0 : distances[a][b] < 1 || distances[a][b] > MOST_STEPS) {
                    throw bad(entry(distances, a, b) + ". Give 0 from a die to itself, and 1 to " + MOST_STEPS
                            + " to another.");
                }
                if (distances[a][b] != distances[b][a]) {
                    throw bad(entry(distances, a, b) + ", but " + entry(distances, b, a) + ". Make them equal.");
                }
            }
        }
        checkTriangles(dies, distances);
        return distances;
    }

    private static void checkTriangles(List<Die> dies, int[][] distances) {
        for (int a = 0; a < dies.size(); a++) {
            for (int b = 0; b < dies.size(); b++) {
                for (int via = 0; via < dies.size(); via++) {
                    int detour = distances[a][via] + distances[via][b];
                    if (detour < distances[a][b]) {
                        throw bad(entry(distances, a, b) + ", but the way through "
                                + dies.get(via).name() + " is " + detour + ". Give the shortest distance.");
                    }
                }
            }
        }
    }

    private static String entry(int[][] distances, int a, int b) {
        return "distances[" + a + "][" + b + "] is " + distances[a][b];
    }

    private static InputException bad(String message) {
        return new InputException(Refusal.BAD_FIELD, message);
    }

    /** A die's index is its place here. */
    public List<Die> dies() {
        return dies;
    }

    /** {@link Netlist#NONE} if there is none of that name. */
    int indexOf(@Nullable String name) {
        return name == null ? NONE : indexes.getOrDefault(name, NONE);
    }

    public boolean isGrid() {
        return grid;
    }

    public int distance(int a, int b) {
        return distances[a][b];
    }

    public double crossingDelay() {
        return crossingDelay;
    }

    public double stepDelay() {
        return stepDelay;
    }

    /** In ps; 0 within a die, and to or from {@link Netlist#NONE}. */
    public double delay(int from, int to) {
        return from == to || from == NONE || to == NONE ? 0 : crossingDelay + stepDelay * distances[from][to];
    }

    /** The same dies, with crossings that take no time. */
    public DieLayout withoutDelay() {
        return new DieLayout(dies, distances, grid, 0, 0);
    }
}
