package dev.slackline.engines.geometric;

import dev.slackline.engines.diagnostic.Progress;
import java.util.Arrays;

/**
 * Solves a {@link Program} in the logarithms of its sizes: quasi-Newton steps inside an augmented Lagrangian, on a smooth
 * maximum of the paths that grows sharper in stages.
 */
public final class Solver {
    /** A constraint that cannot be met stops gaining weight here, in relative cost for relative delay. */
    private static final double MOST_MULTIPLIER = 1e4;

    private static final double FIRST_SOFTNESS = 0.02;
    private static final double FIRST_PENALTY = 20;
    private static final double MOST_PENALTY = 1e6;

    /**
     * How far to go.
     *
     * @param softness the last stage's, as a share of a path's length
     * @param rounds of the multiplier in each stage, each of so many {@code steps}
     */
    public record Accuracy(double softness, int rounds, int steps) {
        /** Enough for sizes that will be rounded. */
        public static final Accuracy ROUGH = new Accuracy(2e-3, 2, 20);

        /** Multipliers to a few percent. */
        public static final Accuracy GOOD = new Accuracy(5e-4, 3, 80);
    }

    /**
     * The best sizes found.
     *
     * @param price the cost saved for each further ps allowed; NaN for the least delay at any cost
     * @param weights by arc, the share of that price which its paths bear
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Solution(double[] sizes, double delay, double cost, double price, double[] weights) {}

    private enum Limit {
        NOTHING,
        DELAY,
        COST
    }

    private final Program program;
    private final Evaluator evaluator;
    private final double length;
    private final Accuracy accuracy;
    private final Progress progress;
    private final double[] least;
    private final double[] most;
    private final double[] costs;
    private final double[] sizes;

    private Limit limit = Limit.NOTHING;
    private double bound;
    private double costScale = 1;
    private double softness;
    private double multiplier;
    private double penalty;

    /** How much the smooth maximum overstates the longest path. */
    private double bias;

    /** Takes about how long a path is, against which delays are large or small. */
    public Solver(Program program, PrunedGraph graph, double length, Accuracy accuracy, Progress progress) {
        this.program = program;
        this.length = length;
        this.accuracy = accuracy;
        this.progress = progress;
        evaluator = new Evaluator(program, graph);
        least = program.variables.stream()
                .mapToDouble(size -> StrictMath.log(size.least()))
                .toArray();
        most = program.variables.stream()
                .mapToDouble(size -> StrictMath.log(size.most()))
                .toArray();
        costs = program.variables.stream().mapToDouble(Program.Variable::cost).toArray();
        sizes = new double[least.length];
    }

    public Solution leastDelay(double[] start) {
        return solve(start, Limit.NOTHING, 0);
    }

    /** If no sizes are that fast, the solution's delay says so and is about the least. */
    public Solution leastCost(double[] start, double delay) {
        return solve(start, Limit.DELAY, delay);
    }

    public Solution leastDelay(double[] start, double cost) {
        return solve(start, Limit.COST, cost);
    }

    private Solution solve(double[] start, Limit kind, double value) {
        limit = kind;
        bound = value;
        double[] point = new double[start.length];
        Arrays.setAll(point, index -> Math.max(least[index], Math.min(most[index], StrictMath.log(start[index]))));
        softness = FIRST_SOFTNESS * length;
        measure(point);
        costScale = Math.max(Double.MIN_NORMAL, program.cost(sizes) - program.fixedCost);
        multiplier = 1;
        penalty = FIRST_PENALTY;
        int stages = 1 + (int) Math.ceil(StrictMath.log(FIRST_SOFTNESS / accuracy.softness()) / StrictMath.log(2.5));
        double lastExcess = Double.POSITIVE_INFINITY;
        for (int stage = 0; stage < stages; stage++) {
            softness = length
                    * FIRST_SOFTNESS
                    * StrictMath.pow(accuracy.softness() / FIRST_SOFTNESS, (double) stage / (stages - 1));
            int present = stage;
            QuasiNewton.Function lagrangian = (at, gradient, curvature) -> {
                progress.step("solving", present, stages);
                return lagrangian(at, gradient, curvature);
            };
            for (int round = 0; round < accuracy.rounds(); round++) {
                bias = measure(point) - evaluator.delay();
                point = QuasiNewton.minimise(
                        lagrangian, point, least, most, accuracy.steps(), 1e-4 * softness / length);
                double excess = excess(measure(point));
                multiplier = Math.max(0, Math.min(MOST_MULTIPLIER, multiplier + penalty * excess));
                penalty = Math.abs(excess) > Math.max(lastExcess / 2, softness / length / 10) && multiplier > 0
                        ? Math.min(MOST_PENALTY, 3 * penalty)
                        : penalty;
                lastExcess = Math.abs(excess);
            }
        }
        double price = switch (limit) {
            case NOTHING -> Double.NaN;
            case DELAY -> multiplier * costScale / length;
            case COST -> costScale / length / multiplier;
        };
        return new Solution(sizes.clone(), evaluator.delay(), program.cost(sizes), price, evaluator.weights.clone());
    }

    private double measure(double[] point) {
        Arrays.setAll(sizes, index -> StrictMath.exp(point[index]));
        return evaluator.smoothDelay(sizes, softness);
    }

    private double excess(double smooth) {
        return switch (limit) {
            case NOTHING -> 0;
            case DELAY -> (smooth - bias - bound) / length;
            case COST -> (program.cost(sizes) - bound) / costScale;
        };
    }

    private double lagrangian(double[] point, double[] gradient, double[] curvature) {
        double smooth = measure(point);
        double pull = Math.max(0, multiplier + penalty * excess(smooth));
        // With no limit, a cost too small to matter keeps the gates that are not critical small.
        double costWeight = (limit == Limit.DELAY ? 1 : limit == Limit.COST ? pull : accuracy.softness()) / costScale;
        double delayWeight = (limit == Limit.DELAY ? pull : 1) / length;
        for (int index = 0; index < point.length; index++) {
            double cost = costWeight * costs[index] * sizes[index];
            gradient[index] = cost + delayWeight * evaluator.gradient[index];
            curvature[index] =
                    cost + delayWeight * evaluator.curvature[index] + 1e-3 / point.length * accuracy.softness();
        }
        double cost = program.cost(sizes) - program.fixedCost;
        return switch (limit) {
            case NOTHING -> smooth / length + costWeight * cost;
            case DELAY -> cost / costScale + pull * pull / (2 * penalty);
            case COST -> smooth / length + pull * pull / (2 * penalty);
        };
    }
}
