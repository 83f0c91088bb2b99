package dev.slackline.engines.multiway;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The moves of single modules on one level of {@link Multilevel}. */
final class Level {
    /** The share of its capacity by which a slot may overflow for a while, so that full slots can trade modules. */
    private static final double LEEWAY = 0.1;

    private static final int SWEEPS = 3;
    private static final double COOLING = 1e-2;

    private final AssignmentProblem problem;
    private final Links pulls;
    private final double[][] delays;
    private final SplittableRandom random;
    private final int[] assignment;
    private final long[] room;
    private final double[] towards;
    private final double[] scores;

    Level(AssignmentProblem problem, Links pulls, double[][] delays, int[] assignment, SplittableRandom random) {
        this.problem = problem;
        this.pulls = pulls;
        this.delays = delays;
        this.assignment = assignment;
        this.random = random;
        room = problem.room(assignment);
        towards = new double[problem.slots];
        scores = new double[problem.slots];
    }

    int[] refine() {
        int[] order = Shuffles.of(problem.modules, random);
        relieve();
        sweep(order, 0);
        int[] careful = assignment.clone();
        sweep(order, LEEWAY);
        if (Arrays.equals(careful, assignment)) {
            return careful;
        }
        relieve();
        for (int sweep = 0; sweep < SWEEPS && sweep(order, 0); sweep++) {
            relieve();
        }
        long excess = problem.overflow(assignment) - problem.overflow(careful);
        return excess < 0 || (excess == 0 && total(assignment) <= total(careful)) ? assignment : careful;
    }

    /** Swaps all that is in one slot for all in another, which no move of a cluster can lead to. */
    void tradeSlots() {
        int slots = problem.slots;
        double[][] between = new double[slots][slots];
        double[][] costs = new double[slots][slots];
        for (int module = 0; module < problem.modules; module++) {
            for (int link = pulls.starts[module]; link < pulls.starts[module + 1]; link++) {
                between[assignment[module]][assignment[pulls.others[link]]] += pulls.values[link];
            }
            for (int slot = 0; slot < slots; slot++) {
                costs[assignment[module]][slot] += problem.cost(module, slot);
            }
        }
        int[] places = IntStream.range(0, slots).toArray();
        for (int trial = 0; trial < 4 * slots * slots; trial++) {
            int a = random.nextInt(slots);
            int b = random.nextInt(slots);
            double change = costs[a][places[b]] + costs[b][places[a]] - costs[a][places[a]] - costs[b][places[b]];
            for (int other = 0; other < slots; other++) {
                double farther = delays[places[b]][places[other]] - delays[places[a]][places[other]];
                change += other == a || other == b ? 0 : (between[a][other] - between[b][other]) * farther;
            }
            if (change < 0 && problem.capacities[a] == problem.capacities[b]) {
                int place = places[a];
                places[a] = places[b];
                places[b] = place;
            }
        }
        for (int module = 0; module < problem.modules; module++) {
            problem.move(module, places[assignment[module]], assignment, room);
        }
    }

    private double total(int[] slots) {
        double sum = problem.cost(slots);
        for (int module = 0; module < problem.modules; module++) {
            sum += strain(module, slots[module], slots) / 2;
        }
        return sum;
    }

    private double strain(int module, int slot, int[] slots) {
        double sum = 0;
        for (int link = pulls.starts[module]; link < pulls.starts[module + 1]; link++) {
            sum += pulls.values[link] * delays[slot][slots[pulls.others[link]]];
        }
        return sum;
    }

    private boolean sweep(int[] order, double leeway) {
        boolean moved = false;
        for (int module : order) {
            int slot = score(module) ? bestOther(module, leeway) : -1;
            if (slot >= 0 && scores[slot] < scores[assignment[module]]) {
                problem.move(module, slot, assignment, room);
                moved = true;
            }
        }
        return moved;
    }

    /** Scores each slot for a module, and returns whether any is better than its own. */
    private boolean score(int module) {
        System.arraycopy(problem.costs, module * problem.slots, scores, 0, problem.slots);
        long pulling = 0;
        for (int link = pulls.starts[module]; link < pulls.starts[module + 1]; link++) {
            int slot = assignment[pulls.others[link]];
            towards[slot] += pulls.values[link];
            pulling |= 1L << slot;
        }
        for (; pulling != 0; pulling &= pulling - 1) {
            int other = Long.numberOfTrailingZeros(pulling);
            for (int slot = 0; slot < problem.slots; slot++) {
                scores[slot] += towards[other] * delays[other][slot];
            }
            towards[other] = 0;
        }
        for (double score : scores) {
            if (score < scores[assignment[module]]) {
                return true;
            }
        }
        return false;
    }

    /** By the last scores, among the slots that have room; or -1. */
    private int bestOther(int module, double leeway) {
        int best = -1;
        for (int slot = 0; slot < problem.slots; slot++) {
            if (slot != assignment[module]
                    && Double.isFinite(scores[slot])
                    && room[slot] + (long) (leeway * problem.capacities[slot]) >= problem.sizes[module]
                    && (best < 0 || scores[slot] < scores[best])) {
                best = slot;
            }
        }
        return best;
    }

    /** Takes out of each overfull slot the modules that lose least for their size. */
    private void relieve() {
        if (Arrays.stream(room).allMatch(left -> left >= 0)) {
            return;
        }
        int[] crowded = IntStream.range(0, problem.modules)
                .filter(module -> room[assignment[module]] < 0 && problem.sizes[module] > 0)
                .toArray();
        double[] losses = new double[problem.modules];
        for (int module : crowded) {
            score(module);
            int slot = bestOther(module, 0);
            long relief = Math.min(problem.sizes[module], -room[assignment[module]]);
            losses[module] = slot < 0 ? Double.POSITIVE_INFINITY : (scores[slot] - scores[assignment[module]]) / relief;
        }
        IntArrays.stableSort(crowded, (a, b) -> Double.compare(losses[a], losses[b]));
        for (int module : crowded) {
            if (room[assignment[module]] < 0) {
                score(module);
                int slot = bestOther(module, 0);
                problem.move(module, slot < 0 ? assignment[module] : slot, assignment, room);
            }
        }
    }

    /** Overflow has a price here, at which a module that does not fit at all pays about what binds it to others. */
    void anneal(long steps) {
        double delay =
                Arrays.stream(delays).flatMapToDouble(Arrays::stream).average().orElse(0);
        double binding = Arrays.stream(pulls.values).sum() * delay / problem.modules + problem.meanCost();
        double price = binding / problem.meanSize();
        double temperature = binding / 2;
        double cooling = Math.pow(COOLING, 1.0 / steps);
        for (long step = 0; step < steps; step++, temperature *= cooling) {
            int module = random.nextInt(problem.modules);
            int from = assignment[module];
            int to = random.nextInt(problem.slots);
            long size = problem.sizes[module];
            long overflow = Math.max(0, size - Math.max(0, room[to])) - Math.min(size, Math.max(0, -room[from]));
            double change = problem.cost(module, to)
                    - problem.cost(module, from)
                    + strain(module, to, assignment)
                    - strain(module, from, assignment)
                    + price * overflow;
            if (change < temperature * random.nextExponential()) {
                problem.move(module, to, assignment, room);
            }
        }
    }
}
