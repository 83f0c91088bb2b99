package dev.slackline.engines.placement;

/** A stretch of sites side by side, in database units. */
public record Row(int x, int y, int height, int step, int sites, boolean upright) {
    public int right() {
        return siteX(sites);
    }

    public int siteX(int site) {
        return x + site * step;
    }

    /** How many sites a cell of this width takes. */
    public int span(int width) {
        return Math.max(1, (width + step - 1) / step);
    }

    /** The site nearest to {@code left} at which a cell of this span is inside the row, if it is anywhere. */
    public int siteNear(double left, int span) {
        return (int) Math.max(0, Math.min(sites - span, Math.rint((left - x) / step)));
    }

    /** The first site that reaches past {@code left}. */
    int firstSiteAfter(long left) {
        return (int) Math.max(0, Math.min(sites, Math.floorDiv(left - x, step)));
    }

    /** One past the last site that starts before {@code right}. */
    int endSiteBefore(long right) {
        return firstSiteAfter(right + step - 1);
    }

    /** Whether a cell's rails meet the row's. One that is an even number of rows high has the same rails either way up. */
    boolean suits(boolean cellUpright, int cellHeight) {
        return isEven(cellHeight) || upright == cellUpright;
    }

    public boolean isEven(int cellHeight) {
        return cellHeight % (2 * height) == 0;
    }

    /** Whether a cell's left edge is on a site and its right edge inside the row. */
    boolean holds(int left, int width) {
        return left >= x && (long) left + width <= right() && (left - x) % step == 0;
    }
}
