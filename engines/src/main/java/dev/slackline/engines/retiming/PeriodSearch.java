package dev.slackline.engines.retiming;

import dev.slackline.engines.job.Job;
import dev.slackline.engines.sizing.Objective;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import java.util.List;
import java.util.Optional;

/** Shortens the period step by step. The graph only proposes: its delays change as registers move, so the timer decides. */
final class PeriodSearch {
    private static final String STAGE = "period";

    /**
     * How much of the gain that the graph promises a step asks for. Less moves fewer registers and errs less, so it goes
     * first, and more has to beat it.
     */
    private static final List<Double> SHARES = List.of(0.2, 0.5, 0.8, 1.0);

    /** A step must gain this share of the period, to be worth its registers. */
    private static final double LEAST_GAIN = 0.002;

    private final Job job;
    private final Retimer retimer;
    private final Logic logic;
    private final int rounds;
    private int round;

    PeriodSearch(Job job, Retimer retimer, Logic logic, int rounds) {
        this.job = job;
        this.retimer = retimer;
        this.logic = logic;
        this.rounds = rounds;
    }

    private void tick() {
        job.step(STAGE, round, rounds);
    }

    /** With the cells as they are. Stops early once it has some setup slack. */
    void run(double enough) {
        round = 0;
        while (round < rounds && retimer.slack() < enough && bestStep()) {
            round++;
        }
    }

    /** Alternates with sizing. */
    void run(double enough, Resizing resizing) {
        if (retimer.slack() < enough) {
            sizeIfFaster(resizing);
        }
        boolean gained = true;
        for (int outer = 0; gained && outer < rounds && retimer.slack() < enough; outer++) {
            round = outer;
            gained = bestStep();
            if (gained) {
                sizeIfFaster(resizing);
            } else {
                Int2DoubleMap multipliers = resizing.multipliers(Objective.DELAY, 0);
                SynchronousCircuit circuit = retimer.circuit();
                gained = sizedStep(resizing, circuit, graph -> {
                    new Steering(circuit, graph, logic, multipliers).forPeriod();
                    return fastest(graph);
                });
            }
        }
    }

    /** Takes back the registers that earlier steps needed and the period reached does not. */
    void trim() {
        Retimer.Mark start = retimer.mark();
        int registers = retimer.registers();
        retimer.step(
                retimer.circuit(),
                graph -> fewestRegisters(graph, LongestPaths.of(graph).period()),
                false,
                retimer.slack());
        if (retimer.registers() >= registers) {
            retimer.undoTo(start);
        }
    }

    /** The ps that the graph could gain beyond what it can now, if registers could move forward anywhere. */
    double gainOfWarmUp() {
        SynchronousCircuit circuit = retimer.circuit();
        return leastPeriod(retimer.graph(circuit)) - leastPeriod(retimer.graph(circuit, RetimingGraph.FAR));
    }

    private void sizeIfFaster(Resizing resizing) {
        Retimer.Mark start = retimer.mark();
        double slack = retimer.slack();
        resizing.size(Objective.DELAY, 0);
        if (retimer.slack() <= slack || retimer.breaksRules()) {
            retimer.undoTo(start);
        }
    }

    /** A step that may lose until the cells are sized for it. */
    private boolean sizedStep(Resizing resizing, SynchronousCircuit circuit, Retimer.Plan plan) {
        Retimer.Mark start = retimer.mark();
        double wanted = wantedSlack();
        if (retimer.step(circuit, plan, false, Double.NEGATIVE_INFINITY).isPresent()) {
            sizeIfFaster(resizing);
            if (retimer.slack() >= wanted) {
                return true;
            }
        }
        retimer.undoTo(start);
        return false;
    }

    private double wantedSlack() {
        return retimer.slack() + LEAST_GAIN * Math.abs(retimer.period());
    }

    private boolean bestStep() {
        Retimer.Mark start = retimer.mark();
        SynchronousCircuit circuit = retimer.circuit();
        RetimingGraph free = retimer.graph(circuit);
        double present = LongestPaths.of(free).period();
        double least = leastPeriod(free);
        double wanted = wantedSlack();
        Optional<int[]> best = Optional.empty();
        for (double share : SHARES) {
            double target = least + (1 - share) * (present - least);
            if (target > present * (1 - LEAST_GAIN)) {
                continue;
            }
            Optional<int[]> lags = retimer.step(
                    circuit,
                    graph -> fewestRegisters(graph, target).or(() -> fastest(graph)),
                    false,
                    Double.NEGATIVE_INFINITY);
            if (lags.isPresent() && retimer.slack() >= wanted) {
                best = lags;
                wanted = wantedSlack();
            }
            retimer.undoTo(start);
        }
        return best.isPresent() && retimer.apply(circuit, best.get(), false);
    }

    private double leastPeriod(RetimingGraph graph) {
        return new LongestPaths(graph, LeastPeriod.of(graph, this::tick)).period();
    }

    private Optional<int[]> fastest(RetimingGraph graph) {
        double least = leastPeriod(graph);
        return least < LongestPaths.of(graph).period() ? fewestRegisters(graph, least) : Optional.empty();
    }

    private Optional<int[]> fewestRegisters(RetimingGraph graph, double period) {
        return LeastCost.meeting(graph, period, LeastCost.Prices.COUNT, this::tick);
    }
}
