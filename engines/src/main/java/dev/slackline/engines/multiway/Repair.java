package dev.slackline.engines.multiway;

import dev.slackline.engines.diagnostic.Progress;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks for the cheapest assignment that fits the slots and that a real timing finds in time. */
public final class Repair {
    /** The timer. */
    public interface Judge {
        /** The same wires each time, in the same order. */
        Paths time(int[] assignment);
    }

    /** The modules that all rounds of {@link Decoupling} may visit, so that a large design is soon left to {@link Pricing}. */
    private static final int DECOUPLING_WORK = 40_000;

    private static final int DECOUPLING_ROUNDS = 40;
    private static final int MOST_TIGHTENINGS = 40;
    private static final int DESCENTS = 8;

    private final AssignmentProblem problem;
    private final Paths uncrossed;
    private final Judge judge;
    private final Progress progress;
    private final SplittableRandom random;
    private final int[] limits;
    private final Links links;
    private final Clusters superNodes;
    private int @Nullable [] best;
    private Paths atBest;

    /** Takes the paths as timed with no crossing. */
    public Repair(AssignmentProblem problem, Paths uncrossed, Judge judge, Progress progress, SplittableRandom random) {
        this.problem = problem;
        this.uncrossed = uncrossed;
        this.judge = judge;
        this.progress = progress;
        this.random = random;
        limits = uncrossed.limits(problem);
        links = uncrossed.between(problem, limits);
        superNodes = Clusters.inseparable(problem, links);
        atBest = uncrossed;
    }

    public Optional<Obstacle> obstacle() {
        return Obstacle.find(problem, links);
    }

    public int superNodes() {
        return superNodes.count;
    }

    /** How many pairs of super-nodes have a limit that binds. */
    public int limitCount() {
        return links.contract(superNodes, Math::min).values.length / 2;
    }

    /** The best that fits the slots: the cheapest that is in time, or else the least late. */
    public Optional<int[]> run(int rounds) {
        boolean possible = obstacle().isEmpty();
        if (!possible || !decouple()) {
            price(
                    possible
                            ? superNodes
                            : new Clusters(IntStream.range(0, problem.modules).toArray()),
                    rounds);
        }
        descend();
        return Optional.ofNullable(best);
    }

    /** Returns whether the limits needed no tightening, in which case pricing has nothing to add. */
    private boolean decouple() {
        int[] tightened = limits.clone();
        int rounds = Math.max(1, DECOUPLING_WORK / Math.max(1, superNodes.count));
        int attempts = Math.max(1, Math.min(MOST_TIGHTENINGS, rounds / DECOUPLING_ROUNDS));
        for (int attempt = 0; attempt < attempts; attempt++) {
            int done = attempt;
            int[] found = Decoupling.solve(
                            problem,
                            uncrossed.between(problem, tightened),
                            Math.min(rounds, DECOUPLING_ROUNDS),
                            random,
                            round -> progress.step("decoupling", done, attempts))
                    .orElse(null);
            if (found == null) {
                return false;
            }
            Paths paths = uncrossed.time(found) < -Paths.TOLERANCE ? uncrossed : submit(found);
            if (paths.time(found) >= -Paths.TOLERANCE) {
                return attempt == 0 && paths.timedRoom >= 0;
            }
            tighten(paths, found, tightened);
        }
        return false;
    }

    /** Takes a step from one crossing of each late path: the one whose ends are cheapest to bring together. */
    private void tighten(Paths paths, int[] assignment, int[] tightened) {
        int[] cheapest = new int[problem.modules];
        Arrays.fill(cheapest, -1);
        for (int module : paths.order) {
            for (int wire : paths.inputs[module]) {
                if (paths.arrival(wire, assignment) - paths.gaps[wire] >= paths.lateness[module] - Paths.TOLERANCE) {
                    cheapest[module] = cheaper(paths, wire, cheapest[paths.wires[wire].from()], assignment);
                }
            }
        }
        for (int wire = 0; wire < paths.wires.length; wire++) {
            int from = paths.wires[wire].from();
            int chosen = cheaper(paths, wire, cheapest[from], assignment);
            if (chosen >= 0 && paths.arrival(wire, assignment) > paths.wires[wire].room() + Paths.TOLERANCE) {
                Paths.Wire cut = paths.wires[chosen];
                tightened[chosen] = problem.distances[assignment[cut.from()]][assignment[cut.to()]] - 1;
            }
        }
    }

    private int cheaper(Paths paths, int wire, int rival, int[] assignment) {
        double toJoin = costToJoin(paths.wires[wire], assignment);
        return toJoin < (rival < 0 ? Double.POSITIVE_INFINITY : costToJoin(paths.wires[rival], assignment))
                ? wire
                : rival;
    }

    private double costToJoin(Paths.Wire wire, int[] assignment) {
        int a = assignment[wire.from()];
        int b = assignment[wire.to()];
        return a == b || !wire.crosses()
                ? Double.POSITIVE_INFINITY
                : Math.min(
                        problem.cost(wire.from(), b) - problem.cost(wire.from(), a),
                        problem.cost(wire.to(), a) - problem.cost(wire.to(), b));
    }

    private void price(Clusters groups, int rounds) {
        Pricing pricing = new Pricing(problem, groups, uncrossed, random);
        Paths paths = uncrossed;
        int[] nearest = null;
        double nearestRoom = Double.NEGATIVE_INFINITY;
        for (int round = 0; round < rounds; round++) {
            progress.step("pricing", round, rounds);
            int[] assignment = pricing.next(paths);
            if (problem.overflow(assignment) > 0) {
                continue;
            }
            double room = paths.time(assignment);
            if (room >= -Paths.TOLERANCE) {
                paths = submit(assignment);
                if (paths.timedRoom >= 0) {
                    return;
                }
            } else if (room > nearestRoom) {
                nearest = assignment;
                nearestRoom = room;
            }
        }
        if (nearest != null) {
            submit(nearest);
        }
    }

    /** Where the timer finds a descent late, the modules to blame stay put in the next, which also keeps more in reserve. */
    private void descend() {
        BitSet frozen = new BitSet();
        double reserve = 0;
        for (int descent = 0; descent < DESCENTS && best != null; descent++) {
            progress.step("descending", descent, DESCENTS);
            int[] start = best;
            double floor = Math.min(0, atBest.timedRoom);
            int[] found = Homecoming.from(problem, atBest, start, frozen, floor + reserve);
            if (Arrays.equals(found, start)) {
                return;
            }
            Paths paths = submit(found);
            if (paths.timedRoom < floor) {
                reserve += Math.min(floor - paths.timedRoom, paths.unit() / 4);
                paths.time(found);
                for (int wire = 0; wire < paths.wires.length; wire++) {
                    if (paths.room(wire, found) < floor) {
                        frozen.set(paths.wires[wire].from());
                        frozen.set(paths.wires[wire].to());
                    }
                }
            }
        }
    }

    /** Times an assignment that fits, and keeps it if it is the best so far. */
    private Paths submit(int[] assignment) {
        Paths paths = judge.time(assignment);
        double gain = Math.min(0, paths.timedRoom) - Math.min(0, atBest.timedRoom);
        if (best == null || gain > 0 || (gain == 0 && problem.cost(assignment) < problem.cost(best))) {
            best = assignment;
            atBest = paths;
        }
        return paths;
    }
}
