package dev.slackline.engines.pyramids;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Pyramids-DP: slack against position when a net's delay is linear in its half perimeter. Along a row the slack is the
 * lowest of some lines, so its peak is a flat line or the lowest crossing of a rising and a falling one. Across rows the
 * peaks are concave, so the best rows are found by bisection.
 */
final class UnbufferedSurface {
    /** In ps: peaks this close are equal. */
    private static final double TIE = 1e-7;

    private static final int MOST_ROWS_IN_REGION = 64;

    /** The box of a net's other pins, moved by the offset of the cell's pin, and the delay for each µm that it grows. */
    public record Net(Box box, double psPerUm) {}

    /** A path's slack with the cell inside the boxes of all its nets. */
    public record Term(double slack, List<Net> nets) {}

    /** Rows from the lowest up. */
    public record Rows(int count, IntToDoubleFunction y, double left, double right) {}

    private record Line(double slope, double height) {}

    private record Peak(double slack, double left, double right, double y) {}

    private final List<Term> terms;

    UnbufferedSurface(List<Term> terms) {
        this.terms = terms;
    }

    double slackAt(Point point) {
        double least = Double.POSITIVE_INFINITY;
        for (Term term : terms) {
            double slack = term.slack();
            for (Net net : term.nets()) {
                slack -= net.psPerUm() * net.box().stretch(point);
            }
            least = Math.min(least, slack);
        }
        return least;
    }

    Optimum optimum(Rows rows, Point present) {
        IntFunction<Peak> peak = row -> peak(rows.y().applyAsDouble(row), rows.left(), rows.right());
        int top = firstWhere(
                0,
                rows.count() - 1,
                row -> peak.apply(row + 1).slack() <= peak.apply(row).slack());
        double best = peak.apply(top).slack();
        int first = firstWhere(0, top, row -> peak.apply(row).slack() >= best - TIE);
        int last = firstWhere(top, rows.count() - 1, row -> peak.apply(row + 1).slack() < best - TIE);
        int beside = firstWhere(
                first, last, row -> rows.y().applyAsDouble(row) + rows.y().applyAsDouble(row + 1) >= 2 * present.y());
        int stride = (last - first) / MOST_ROWS_IN_REGION + 1;
        List<Point> corners = new ArrayList<>();
        Point nearest = null;
        for (int row : IntStream.concat(
                        IntStream.of(beside, last), IntStream.iterate(first, at -> at < last, at -> at + stride))
                .toArray()) {
            Peak along = peak.apply(row);
            corners.add(new Point(along.left(), along.y()));
            corners.add(new Point(along.right(), along.y()));
            Point candidate = new Box(along.left(), along.y(), along.right(), along.y()).clamp(present);
            nearest = nearest == null || candidate.distanceTo(present) < nearest.distanceTo(present)
                    ? candidate
                    : nearest;
        }
        return new Optimum(best, Polygons.hull(corners), requireNonNull(nearest));
    }

    /** Each row's best corner nearest to the present one, best row first, as long as it gives over {@code least} slack. */
    List<Point> bestRows(Rows rows, Point present, int most, double least) {
        double y = optimum(rows, present).nearest().y();
        int above = firstWhere(0, rows.count() - 1, row -> rows.y().applyAsDouble(row) >= y);
        int below = above - 1;
        List<Point> corners = new ArrayList<>();
        while (corners.size() < most) {
            Peak up = peakOrNone(rows, above);
            Peak down = peakOrNone(rows, below);
            Peak next = up.slack() >= down.slack() - TIE ? up : down;
            if (next.slack() <= least) {
                break;
            }
            corners.add(new Box(next.left(), next.y(), next.right(), next.y()).clamp(present));
            if (up.slack() >= down.slack() - TIE) {
                above++;
            } else {
                below--;
            }
        }
        return corners;
    }

    private Peak peakOrNone(Rows rows, int row) {
        return row < 0 || row >= rows.count()
                ? new Peak(Double.NEGATIVE_INFINITY, 0, 0, 0)
                : peak(rows.y().applyAsDouble(row), rows.left(), rows.right());
    }

    /** The box around all the nets and a point. */
    Box around(Point point) {
        return terms.stream()
                .flatMap(term -> term.nets().stream())
                .map(Net::box)
                .reduce(Box.at(point), Box::with);
    }

    /** The first of {@code low} to {@code high - 1} that passes, or {@code high}. Once one passes, all later ones do. */
    private static int firstWhere(int low, int high, IntPredicate passes) {
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (passes.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private Peak peak(double y, double leftmost, double rightmost) {
        List<Line> lines = new ArrayList<>();
        for (Term term : terms) {
            addLines(term, 0, y, new Line(0, term.slack()), lines);
        }
        double slack = Double.POSITIVE_INFINITY;
        for (Line line : lines) {
            // A line is highest at one end of the row.
            slack = Math.min(slack, line.height() + line.slope() * (line.slope() > 0 ? rightmost : leftmost));
            for (int index = 0; line.slope() > 0 && index < lines.size(); index++) {
                Line falling = lines.get(index);
                if (falling.slope() < 0) {
                    double crossing = (falling.height() - line.height()) / (line.slope() - falling.slope());
                    slack = Math.min(slack, line.height() + line.slope() * crossing);
                }
            }
        }
        double left = leftmost;
        double right = rightmost;
        for (Line line : lines) {
            double reaches = (slack - line.height()) / line.slope();
            left = line.slope() > 0 ? Math.max(left, reaches) : left;
            right = line.slope() < 0 ? Math.min(right, reaches) : right;
        }
        return new Peak(slack, Math.min(left, right), Math.max(left, right), y);
    }

    /** The cell is left of, inside or right of each net's box: a line for each combination. */
    private static void addLines(Term term, int netIndex, double y, Line line, List<Line> lines) {
        if (netIndex == term.nets().size()) {
            lines.add(line);
            return;
        }
        Box box = term.nets().get(netIndex).box();
        double rate = term.nets().get(netIndex).psPerUm();
        double height = line.height() - rate * box.stretch(new Point(box.left(), y));
        addLines(term, netIndex + 1, y, new Line(line.slope() + rate, height - rate * box.left()), lines);
        addLines(term, netIndex + 1, y, new Line(line.slope(), height), lines);
        addLines(term, netIndex + 1, y, new Line(line.slope() - rate, height + rate * box.right()), lines);
    }
}
