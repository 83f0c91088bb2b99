package dev.slackline.loadtest.placement;

import dev.slackline.engines.pyramids.BufferedSurface;
import dev.slackline.engines.pyramids.Point;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ojalgo.optimisation.linear.LinearSolver;

/** One Pyramids-CP solve for a register, in closed form and as a linear program in ojAlgo's simplex. */
final class SolverRace {
    private static final int PROBLEMS = 100;
    private static final double TAU = 0.1;
    /** The simplex takes no negative variable, so the slack is raised by this. */
    private static final double LIFT = 1000;

    private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
    private static final int WARM_ROUNDS = 5;

    private final List<List<BufferedSurface.Anchor>> problems;
    private final List<LinearSolver.Builder> programs;

    SolverRace(Random random) {
        problems = Stream.generate(() -> Stream.generate(() -> new BufferedSurface.Anchor(
                                new Point(random.nextInt(1000), random.nextInt(1000)), random.nextInt(100)))
                        .limit(2 + random.nextInt(5))
                        .toList())
                .limit(PROBLEMS)
                .toList();
        programs = problems.stream().map(SolverRace::program).toList();
    }

    /** The paper's program 14, over x, y and the slack: four planes for each pin. Stating it is not timed. */
    private static LinearSolver.Builder program(List<BufferedSurface.Anchor> anchors) {
        LinearSolver.Builder program = LinearSolver.newBuilder(0, 0, -1).lower(0);
        for (BufferedSurface.Anchor anchor : anchors) {
            for (int plane = 0; plane < 4; plane++) {
                double x = (plane & 1) == 0 ? TAU : -TAU;
                double y = (plane & 2) == 0 ? TAU : -TAU;
                program.inequality(
                        LIFT
                                + anchor.slack()
                                + x * anchor.point().x()
                                + y * anchor.point().y(),
                        x,
                        y,
                        1);
            }
        }
        return program;
    }

    double closedForm(int problem) {
        return BufferedSurface.ofRegister(TAU, problems.get(problem))
                .optimum(new Point(0, 0))
                .slack();
    }

    double simplex(int problem) {
        return programs.get(problem).build().solve().doubleValue(2) - LIFT;
    }

    void print(PrintStream out) {
        double sum = IntStream.range(0, PROBLEMS).mapToDouble(this::simplex).sum();
        double[] ours = new double[2 * WARM_ROUNDS + 1];
        double[] theirs = new double[ours.length];
        for (int round = 0; round < ours.length; round++) {
            ours[round] = microseconds(this::closedForm, sum);
            theirs[round] = microseconds(this::simplex, sum);
        }
        out.printf(
                Locale.ROOT,
                "| Closed form | Simplex | Times as fast |%n|---|---|---|%n| %.2f µs | %.1f µs | %.0f |%n%n",
                median(ours),
                median(theirs),
                median(theirs) / median(ours));
    }

    private static double median(double[] rounds) {
        double[] warm = Arrays.stream(rounds).skip(WARM_ROUNDS).sorted().toArray();
        return warm[warm.length / 2];
    }

    /** Checking the sum of the answers also keeps the compiler from dropping the work. */
    private static double microseconds(IntToDoubleFunction solve, double expected) {
        long start = System.nanoTime();
        int laps = 0;
        for (; System.nanoTime() - start < ROUND_NANOS; laps++) {
            if (Math.abs(IntStream.range(0, PROBLEMS).mapToDouble(solve).sum() - expected) > 1e-3) {
                throw new IllegalStateException("The two solvers disagree");
            }
        }
        return (System.nanoTime() - start) / 1e3 / laps / PROBLEMS;
    }
}
