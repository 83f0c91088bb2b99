package dev.slackline.engines.geometric;

import static dev.slackline.engines.numeric.LinearAlgebra.dot;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;

/** Limited-memory BFGS inside a box. Variables that a bound holds take no part in a step, and each step is clipped to the box. */
final class QuasiNewton {
    private static final int MEMORY = 8;
    private static final int MOST_HALVINGS = 40;
    private static final double ENOUGH_DESCENT = 1e-4;

    /** Sizes change by a factor of e at most in one step. */
    private static final double LONGEST_STEP = 1;

    /** A smooth function. */
    interface Function {
        /** Fills in its gradient, and a positive guess at each variable's curvature. */
        double at(double[] point, double[] gradient, double[] curvature);
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Pair(double[] step, double[] change, double product) {}

    private final Function function;
    private final double[] least;
    private final double[] most;
    private final Deque<Pair> pairs = new ArrayDeque<>();
    private final double[] curvature;
    private double[] point;
    private double[] gradient;
    private double value;

    private QuasiNewton(Function function, double[] start, double[] least, double[] most) {
        this.function = function;
        this.least = least;
        this.most = most;
        point = start;
        gradient = new double[start.length];
        curvature = new double[start.length];
        value = function.at(point, gradient, curvature);
    }

    /** Stops early once three steps in a row gain less than the tolerance. */
    static double[] minimise(
            Function function, double[] start, double[] least, double[] most, int steps, double tolerance) {
        QuasiNewton search = new QuasiNewton(function, start, least, most);
        for (int step = 0, idle = 0; step < steps && idle < 3; step++) {
            double before = search.value;
            if (!search.descend(search.direction())) {
                if (search.pairs.isEmpty()) {
                    break;
                }
                search.pairs.clear();
            }
            idle = before - search.value < tolerance ? idle + 1 : 0;
        }
        return search.point;
    }

    private boolean isHeld(int index) {
        return gradient[index] > 0 ? point[index] <= least[index] : point[index] >= most[index];
    }

    private double[] direction() {
        double[] direction = new double[point.length];
        Arrays.setAll(direction, index -> isHeld(index) ? 0 : -gradient[index]);
        double[] factors = new double[pairs.size()];
        int at = 0;
        for (Pair pair : pairs) {
            factors[at] = dot(pair.step(), direction) / pair.product();
            addTo(direction, -factors[at++], pair.change());
        }
        double scale = 1;
        if (!pairs.isEmpty()) {
            double[] change = pairs.getFirst().change();
            double norm = 0;
            for (int index = 0; index < change.length; index++) {
                norm += change[index] * change[index] / curvature[index];
            }
            scale = pairs.getFirst().product() / norm;
        }
        for (int index = 0; index < direction.length; index++) {
            direction[index] *= scale / curvature[index];
        }
        for (Iterator<Pair> oldestFirst = pairs.descendingIterator(); oldestFirst.hasNext(); ) {
            Pair pair = oldestFirst.next();
            addTo(direction, factors[--at] - dot(pair.change(), direction) / pair.product(), pair.step());
        }
        Arrays.setAll(direction, index -> isHeld(index) ? 0 : direction[index]);
        return direction;
    }

    private boolean descend(double[] direction) {
        double[] next = new double[point.length];
        double[] nextGradient = new double[point.length];
        double[] step = new double[point.length];
        double longest = Arrays.stream(direction).map(Math::abs).max().orElse(0);
        double length = Math.min(1, LONGEST_STEP / longest);
        for (int tried = 0; tried < MOST_HALVINGS && longest > 0; tried++) {
            for (int index = 0; index < next.length; index++) {
                next[index] = Math.max(least[index], Math.min(most[index], point[index] + length * direction[index]));
                step[index] = next[index] - point[index];
            }
            double slope = dot(gradient, step);
            double reached = slope < 0 ? function.at(next, nextGradient, curvature) : Double.NaN;
            if (reached <= value + ENOUGH_DESCENT * slope) {
                remember(step, nextGradient);
                point = next;
                gradient = nextGradient;
                value = reached;
                return true;
            }
            // The least of the parabola through both ends, within reason.
            length *= slope < 0 ? Math.max(0.1, Math.min(0.5, slope / 2 / (slope - (reached - value)))) : 0.3;
        }
        return false;
    }

    private void remember(double[] step, double[] nextGradient) {
        double[] change = new double[step.length];
        Arrays.setAll(change, index -> step[index] == 0 ? 0 : nextGradient[index] - gradient[index]);
        double product = dot(step, change);
        if (product > 0) {
            pairs.addFirst(new Pair(step, change, product));
        }
        if (pairs.size() > MEMORY) {
            pairs.removeLast();
        }
    }

    private static void addTo(double[] sum, double factor, double[] more) {
        for (int index = 0; index < sum.length; index++) {
            sum[index] += factor * more[index];
        }
    }
}
