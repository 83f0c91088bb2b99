package dev.slackline.engines.multiway;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Lowers cost plus pull times crossing delay, within the capacities, by moving clusters and then ever smaller ones. */
final class Multilevel {
    /** No cluster is more than this share of a slot. */
    private static final int CLUSTERS_PER_SLOT = 6;

    private static final int ANNEALING_STEPS = 300_000;

    private final double[][] delays;
    private final SplittableRandom random;

    Multilevel(double[][] delays, SplittableRandom random) {
        this.delays = delays;
        this.random = random;
    }

    /** With {@code afresh}, clusters form across the slots, and are then placed with no regard to where they were. */
    int[] improve(AssignmentProblem problem, Links pulls, int[] start, boolean afresh) {
        Clusters clusters = cluster(problem, pulls, start, afresh);
        Level level;
        if (clusters.count < 0.9 * problem.modules) {
            int[] coarse = improve(
                    problem.contract(clusters), pulls.contract(clusters, Double::sum), clusters.gather(start), afresh);
            level = new Level(problem, pulls, delays, clusters.spread(coarse), random);
        } else {
            level = new Level(problem, pulls, delays, start.clone(), random);
            if (afresh) {
                level.anneal(Math.min(ANNEALING_STEPS, 2000L * problem.modules));
            }
            level.tradeSlots();
        }
        return level.refine();
    }

    /** Each lone module joins the neighbouring cluster that pulls hardest for its size. Pinned ones stay alone. */
    private Clusters cluster(AssignmentProblem problem, Links pulls, int[] slots, boolean afresh) {
        long most = Arrays.stream(problem.capacities).sum() / problem.slots / CLUSTERS_PER_SLOT;
        int[] leaders = IntStream.range(0, problem.modules).toArray();
        long[] sizes = problem.sizes.clone();
        boolean[] joined = new boolean[problem.modules];
        boolean[] pinned = new boolean[problem.modules];
        for (int module = 0; module < problem.modules; module++) {
            pinned[module] = Double.isInfinite(problem.cost(module, (slots[module] + 1) % problem.slots));
        }
        double[] sums = new double[problem.modules];
        int[] strays = new int[problem.slots];
        Arrays.fill(strays, -1);
        double small = problem.meanSize() / 4;
        for (int module : Shuffles.of(problem.modules, random)) {
            if (joined[module] || pinned[module]) {
                continue;
            }
            for (int link = pulls.starts[module]; link < pulls.starts[module + 1]; link++) {
                sums[leaders[pulls.others[link]]] += pulls.values[link];
            }
            int best = -1;
            double strongest = 0;
            for (int link = pulls.starts[module]; link < pulls.starts[module + 1]; link++) {
                int leader = leaders[pulls.others[link]];
                double strength = sums[leader] / (sizes[leader] + small);
                sums[leader] = 0;
                if (strength > strongest
                        && !pinned[leader]
                        && sizes[leader] + sizes[module] <= most
                        && (afresh || slots[leader] == slots[module])) {
                    best = leader;
                    strongest = strength;
                }
            }
            // Modules with no pull pair up, or they would keep every level large.
            if (pulls.starts[module] == pulls.starts[module + 1]) {
                int stray = strays[slots[module]];
                best = stray >= 0 && sizes[stray] + sizes[module] <= most ? stray : -1;
                strays[slots[module]] = best < 0 ? module : -1;
            }
            if (best >= 0) {
                leaders[module] = best;
                sizes[best] += sizes[module];
                joined[module] = true;
                joined[best] = true;
            }
        }
        return new Clusters(leaders);
    }
}
