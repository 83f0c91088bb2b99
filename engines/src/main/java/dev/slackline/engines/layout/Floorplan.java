package dev.slackline.engines.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fixed geometry of a DEF, in its database units.
 *
 * @param die {@code null} when no DEF gave one
 * @param blockages where no cell may be placed
 */
public record Floorplan(int unitsPerUm, @Nullable Box die, List<Row> rows, List<Box> blockages) {
    public static final Floorplan EMPTY = new Floorplan(1000, null, List.of(), List.of());

    /** A rectangle. */
    public record Box(int left, int bottom, int right, int top) {
        /** It stops at the largest coordinate. */
        public static Box at(int left, int bottom, int width, int height) {
            return new Box(left, bottom, (int) Math.min(Integer.MAX_VALUE, (long) left + width), (int)
                    Math.min(Integer.MAX_VALUE, (long) bottom + height));
        }
    }

    public int units(double um) {
        return (int) Math.rint(um * unitsPerUm);
    }

    public double um(double units) {
        return units / unitsPerUm;
    }

    /** A horizontal row of {@code sites} sites, {@code step} apart. */
    public record Row(String site, int x, int y, Orientation orientation, int sites, int step) {}
}
