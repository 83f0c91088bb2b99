package dev.slackline.engines.pyramids;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Pyramids-CP: slack against position when a wire's delay is {@code tau} times its Manhattan length.
 *
 * <p>Each connection is a pyramid of four planes. Planes with one gradient are parallel, so only the lowest of each
 * counts: four for a register. A gate adds an input and an output surface, which leaves nine. By duality the peak is the
 * least mean of planes whose gradients cancel, and those few sets are the same for every cell.
 */
public final class BufferedSurface {
    /** A fixed pin, moved by the offset of the cell's pin, with the connection's slack at length 0. */
    public record Anchor(Point point, double slack) {}

    /** Gradients are {@code (i, j)} times a unit, with i and j from -1 to 1, at the index {@code 3 i + j + 4}. */
    private static final int PLANES = 9;

    /** A register's planes, along u = x + y and v = x - y. */
    private static final int FALLS_WITH_U = 0;

    private static final int FALLS_WITH_V = 2;
    private static final int RISES_WITH_V = 6;
    private static final int RISES_WITH_U = 8;

    private static final List<double[]> CANCELLING = cancellingWeights();

    private final double[] heights = new double[PLANES];
    private final double unit;
    /** Around a gate's anchors; null for a register. */
    private final @Nullable Box bounds;

    private BufferedSurface(double unit, @Nullable Box bounds) {
        this.unit = unit;
        this.bounds = bounds;
        Arrays.fill(heights, Double.POSITIVE_INFINITY);
    }

    /** Either kind. An input's slack already counts the worst output's, so an output adds only what it has to spare. */
    public static BufferedSurface of(
            double tau, List<Anchor> inputs, List<Anchor> outputs, boolean passesThrough, double worstOutput) {
        if (!passesThrough || inputs.isEmpty() || outputs.isEmpty()) {
            return ofRegister(
                    tau, Stream.concat(inputs.stream(), outputs.stream()).toList());
        }
        return ofGate(
                tau,
                inputs,
                outputs.stream()
                        .map(anchor -> new Anchor(anchor.point(), anchor.slack() - worstOutput))
                        .toList());
    }

    /** Paths end or start at the cell, so the slack is the least over its connections. */
    public static BufferedSurface ofRegister(double tau, List<Anchor> anchors) {
        BufferedSurface surface = new BufferedSurface(tau, null);
        for (Anchor anchor : anchors) {
            double u = tau * (anchor.point().x() + anchor.point().y());
            double v = tau * (anchor.point().x() - anchor.point().y());
            surface.lower(FALLS_WITH_U, anchor.slack() + u);
            surface.lower(RISES_WITH_U, anchor.slack() - u);
            surface.lower(FALLS_WITH_V, anchor.slack() + v);
            surface.lower(RISES_WITH_V, anchor.slack() - v);
        }
        return surface;
    }

    private void lower(int plane, double height) {
        heights[plane] = Math.min(heights[plane], height);
    }

    /** Paths pass through the cell, so the slack is the least over its inputs plus the least over its outputs. */
    static BufferedSurface ofGate(double tau, List<Anchor> inputs, List<Anchor> outputs) {
        double[] in = ofRegister(tau, inputs).heights;
        double[] out = ofRegister(tau, outputs).heights;
        BufferedSurface surface = new BufferedSurface(
                2 * tau,
                Stream.concat(inputs.stream(), outputs.stream())
                        .map(anchor -> Box.at(anchor.point()))
                        .reduce(Box::with)
                        .orElseThrow());
        for (int a = 0; a < PLANES; a++) {
            for (int b = 0; b < PLANES; b++) {
                if (Double.isFinite(in[a] + out[b])) {
                    surface.lower((a + b) / 2, in[a] + out[b]);
                }
            }
        }
        return surface;
    }

    double slackAt(Point point) {
        double slack = Double.POSITIVE_INFINITY;
        for (int plane = 0; plane < PLANES; plane++) {
            slack = Math.min(
                    slack, heights[plane] + unit * (gradientX(plane) * point.x() + gradientY(plane) * point.y()));
        }
        return slack;
    }

    public Optimum optimum(Point present) {
        return bounds == null ? ridge(present) : plateau(bounds, present);
    }

    /** The lower of the two roofs fixes one of u and v, and the other may range. */
    private Optimum ridge(Point present) {
        double peak =
                Math.min(heights[FALLS_WITH_U] + heights[RISES_WITH_U], heights[FALLS_WITH_V] + heights[RISES_WITH_V])
                        / 2;
        double lowU = (peak - heights[RISES_WITH_U]) / unit;
        double highU = (heights[FALLS_WITH_U] - peak) / unit;
        double lowV = (peak - heights[RISES_WITH_V]) / unit;
        double highV = (heights[FALLS_WITH_V] - peak) / unit;
        Point first = fromDiagonals(lowU, lowV);
        Point last = fromDiagonals(highU, highV);
        Point nearest = fromDiagonals(
                Math.max(lowU, Math.min(highU, present.x() + present.y())),
                Math.max(lowV, Math.min(highV, present.x() - present.y())));
        return new Optimum(
                peak, first.distanceTo(last) < Polygons.CLOSE ? List.of(first) : List.of(first, last), nearest);
    }

    private static Point fromDiagonals(double u, double v) {
        return new Point((u + v) / 2, (u - v) / 2);
    }

    private Optimum plateau(Box bounds, Point present) {
        double peak = Double.POSITIVE_INFINITY;
        for (double[] weights : CANCELLING) {
            double mean = 0;
            for (int plane = 0; plane < PLANES; plane++) {
                mean += weights[plane] == 0 ? 0 : weights[plane] * heights[plane];
            }
            peak = Math.min(peak, mean);
        }
        // Any point outside the anchors' box loses to its nearest point inside, so the whole optimum is in there.
        List<Point> region = bounds.corners();
        for (int plane = 0; plane < PLANES; plane++) {
            if (Double.isFinite(heights[plane])) {
                region = Polygons.clip(
                        region,
                        gradientX(plane),
                        gradientY(plane),
                        (heights[plane] - peak) / unit + Polygons.CLOSE / 8);
            }
        }
        region = Polygons.hull(region);
        return new Optimum(peak, region, Polygons.nearest(region, present));
    }

    private static int gradientX(int plane) {
        return plane / 3 - 1;
    }

    private static int gradientY(int plane) {
        return plane % 3 - 1;
    }

    /** The weights, summing to 1, with which up to three gradients cancel. */
    private static List<double[]> cancellingWeights() {
        Map<String, double[]> distinct = new LinkedHashMap<>();
        for (int a = 0; a < PLANES; a++) {
            for (int b = a + 1; b < PLANES; b++) {
                for (int c = b + 1; c < PLANES; c++) {
                    double total = cross(b, c) + cross(c, a) + cross(a, b);
                    double[] weights = new double[PLANES];
                    weights[a] = cross(b, c) / total + 0.0;
                    weights[b] = cross(c, a) / total + 0.0;
                    weights[c] = cross(a, b) / total + 0.0;
                    if (total != 0 && Arrays.stream(weights).allMatch(weight -> weight >= 0)) {
                        distinct.put(Arrays.toString(weights), weights);
                    }
                }
            }
        }
        return List.copyOf(distinct.values());
    }

    private static int cross(int a, int b) {
        return gradientX(a) * gradientY(b) - gradientY(a) * gradientX(b);
    }
}
