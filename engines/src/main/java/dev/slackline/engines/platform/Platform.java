package dev.slackline.engines.platform;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * A prefabricated array of tiles, each a row of columns of sites. Lengths are in µm. Tiles are numbered row by row, columns tile by
 * tile, and sites column by column from the bottom.
 *
 * @param pattern a tile's columns from the left: {@code L} for logic and {@code F} for registers
 * @param depth the sites in a column
 */
public record Platform(
        double left,
        double bottom,
        int across,
        int up,
        String pattern,
        int depth,
        double siteWidth,
        double siteHeight,
        int clocks,
        int clocksPerTile,
        Electrical electrical) {
    /** Leakage is a column's in µW, and capacitances are in fF: each level's buffer's, and a register's. */
    public record Electrical(
            double supply,
            double logicLeakage,
            double registerLeakage,
            double trunk,
            double spine,
            double tile,
            double column,
            double register) {}

    public int spines() {
        return 2 * across;
    }

    public int tiles() {
        return across * up;
    }

    public int columns() {
        return tiles() * pattern.length();
    }

    public int sites() {
        return columns() * depth;
    }

    public int tileOf(int column) {
        return column / pattern.length();
    }

    /** Each stack of tiles has a spine below the trunk, and then one above. */
    public int spineOf(int tile) {
        return 2 * (tile % across) + (tile / across < up / 2 ? 0 : 1);
    }

    public boolean holdsRegisters(int column) {
        return pattern.charAt(column % pattern.length()) == 'F';
    }

    public IntStream columnsOf(int tile) {
        return IntStream.range(tile * pattern.length(), (tile + 1) * pattern.length());
    }

    public double tileWidth() {
        return pattern.length() * siteWidth;
    }

    public double tileHeight() {
        return depth * siteHeight;
    }

    public double tileLeft(int tile) {
        return left + (tile % across) * tileWidth();
    }

    public double tileBottom(int tile) {
        int row = tile / across;
        return bottom + row * tileHeight();
    }

    public double x(int site) {
        return tileLeft(tileOf(site / depth)) + (site / depth % pattern.length()) * siteWidth;
    }

    public double y(int site) {
        return tileBottom(tileOf(site / depth)) + (site % depth) * siteHeight;
    }

    /** The site that holds a point, or -1 outside the platform. */
    int siteAt(double x, double y) {
        double column = Math.floor((x - left) / siteWidth);
        double row = Math.floor((y - bottom) / siteHeight);
        return column < 0 || row < 0 || column >= across * pattern.length() || row >= up * depth
                ? -1
                : site((int) column, (int) row);
    }

    /** The site whose corner is nearest to a point. */
    public int siteNear(double x, double y) {
        return site((int) Math.max(0, Math.min(across * pattern.length() - 1, Math.rint((x - left) / siteWidth))), (int)
                Math.max(0, Math.min(up * depth - 1, Math.rint((y - bottom) / siteHeight))));
    }

    private int site(int column, int row) {
        return (row / depth * across * pattern.length() + column) * depth + row % depth;
    }

    /** The tiles that are exactly so many steps from one, diagonal steps included. */
    public int[] ring(int tile, int steps) {
        IntArrayList ring = new IntArrayList();
        for (int dy = -steps; dy <= steps; dy++) {
            for (int dx = -steps; dx <= steps; dx += Math.abs(dy) == steps ? 1 : 2 * steps) {
                int x = tile % across + dx;
                int y = tile / across + dy;
                if (x >= 0 && x < across && y >= 0 && y < up) {
                    ring.add(y * across + x);
                }
            }
        }
        return ring.toIntArray();
    }
}
