package dev.slackline.engines.global;

import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.quadratic.Placer;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.CriticalCells;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Times the spread cells now and then, and adds weight to the nets that are critical. Weights only grow, so a path that is mended stays so. */
final class SlackWeights implements Placer.Guide {

    private static final int UPDATES = 14;

    /** The first share of the iterations is too rough to be timed. */
    private static final double START = 0.3;

    /** A net is critical within this share of the longest path from the worst slack. */
    private static final double WINDOW = 0.1;

    /** What the worst net gains each time. */
    private static final double STEP = 2;

    private final Analysis analysis;
    private final PlacementProblem problem;
    private final int iterations;
    private int updates;

    /** Throws an {@link InputException} if nothing has a setup slack. */
    SlackWeights(Analysis analysis, PlacementProblem problem, int iterations) {
        this.analysis = analysis;
        this.problem = problem;
        this.iterations = iterations;
        if (Double.isNaN(analysis.corners().slacks().worst(LATE))) {
            throw new InputException(
                    Refusal.UNCONSTRAINED,
                    "timing_driven needs a setup slack, and nothing has one. Define a clock, or leave it out.");
        }
    }

    @Override
    public void steer(int iteration, double[][] centres, double[][] anchors) {
        if (iteration < iterations * (START + (1 - START) * updates / UPDATES)) {
            return;
        }
        updates++;
        Journal journal = problem.design.journal();
        long start = journal.position();
        problem.write(anchors);
        Timer timer = analysis.corners().slowest();
        double worst = timer.slacks().worst(LATE);
        double window = WINDOW * CriticalCells.longestPath(timer);
        Netlist netlist = problem.design.netlist();
        Int2DoubleOpenHashMap shares = new Int2DoubleOpenHashMap();
        IntArrayList endpoints = new IntArrayList();
        timer.slacks().forEachBelow(LATE, worst + window, endpoints::add);
        CriticalCells.forEachPinBefore(
                timer,
                endpoints,
                LATE,
                worst + window,
                (pin, slack) ->
                        shares.mergeDouble(netlist.net(pin), Math.min(1, 1 - (slack - worst) / window), Math::max));
        for (int net = 0; net < problem.nets.size(); net++) {
            double share = shares.get(problem.nets.getInt(net));
            for (int axis = X; axis <= Y; axis++) {
                problem.graph.setWeight(net, axis, problem.graph.weight(net, axis) + STEP * share * share);
            }
        }
        journal.undoTo(start);
    }
}
