package dev.slackline.engines.weighting;

import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Random;

/**
 * Passes of placement under net weights. Each weighs the nets by the timer's gradient, lets the pulled cells
 * {@link Drift} and then {@link CellDescent descend} one by one, and times the result. A price on all wire is steered to
 * keep the budget. A pass may be worse than the one before: the best that keeps every promise is the result.
 */
public final class WeightedPasses {
    private static final String STAGE = "weighted passes";
    /** At first all the wire together is priced at this share of the longest path. */
    private static final double FIRST_PRICE = 0.1;
    /** The price changes by e to this for each share of the wire that is over the budget, within the two bounds. */
    private static final double STEERING = 60;

    private static final double MOST_CUT = 0.8;
    private static final double MOST_RISE = 3;
    /** Against the price: the pull of timing at which a net gets a tree, a cell descends, and a cell drifts. */
    private static final double WORTH_A_TREE = 0.02;

    private static final double WORTH_DESCENT = 0.1;
    private static final double WORTH_DRIFT = 1;
    /** The share of the passes that drift, and their reach in rows, which shrinks from the first to the last. */
    private static final double DRIFTING = 0.75;

    private static final double FIRST_REACH = 10;
    private static final double LAST_REACH = 1;

    private final Trials trials;
    private final Sites sites;
    private final Nets nets;
    private final NetWeights weights;
    private final Branches branches;
    private final Pulls pulls;
    private final WireCost cost;
    private final Drift drift;
    private final CellDescent descent;
    private final int[] cells;
    private final double[] strengths;
    private final double wire;
    private double price;

    public WeightedPasses(Trials trials) {
        this.trials = trials;
        sites = trials.sites();
        Netlist netlist = trials.design().netlist();
        nets = new Nets(trials.design(), sites);
        weights = new NetWeights(nets, trials.longestPath());
        branches = new Branches(nets);
        pulls = new Pulls(netlist, nets, branches);
        cost = new WireCost(netlist, sites, nets, branches);
        drift = new Drift(trials, nets, branches);
        descent = new CellDescent(trials, nets, pulls, cost);
        cells = Arrays.stream(sites.outlines().instances())
                .filter(sites::isMovable)
                .toArray();
        strengths = new double[netlist.instanceLimit()];
        wire = Math.max(1, trials.job().analysis().wireLengths().halfPerimeter());
        price = FIRST_PRICE * trials.longestPath() / wire;
    }

    /** Takes up to half as many again, for those that are undone for hold and to come back within the budget. */
    public void run(int passes) {
        Journal journal = trials.design().journal();
        long best = journal.position();
        HoldGuard guard = new HoldGuard(trials);
        int most = passes + passes / 2;
        for (int pass = 0, made = 0;
                pass < most && (made < passes || trials.wireLeft() < 0) && !trials.isDone();
                pass++) {
            long position = journal.position();
            int mark = sites.mark();
            int number = pass;
            makePass(made / (DRIFTING * passes), () -> trials.job().step(STAGE, number, most));
            sites.write(mark);
            IntList broken = trials.brokenHolds();
            if (broken.isEmpty()) {
                made++;
                steerPrice(made >= DRIFTING * passes);
                best = trials.keepIfBetter() ? journal.position() : best;
                continue;
            }
            boolean learned = guard.learnFrom(broken);
            journal.undoTo(position);
            sites.undoTo(mark);
            Arrays.stream(cells).forEach(nets::follow);
            if (!learned) {
                break;
            }
        }
        guard.release();
        sites.undoTo(0);
        journal.undoTo(best);
    }

    /** Drifts while {@code phase} is under 1. */
    private void makePass(double phase, Runnable progress) {
        progress.run();
        Timer timer = trials.timer();
        weights.update(timer);
        buildTrees(timer);
        if (phase < 1) {
            int[] pulled = Arrays.stream(cells)
                    .filter(cell -> sites.isMovable(cell) && strengths[cell] > WORTH_DRIFT * price)
                    .toArray();
            IntArrays.mergeSort(pulled, (a, b) -> Double.compare(strengths[b], strengths[a]));
            drift.move(pulled, strengths, price, FIRST_REACH * StrictMath.pow(LAST_REACH / FIRST_REACH, phase));
            buildTrees(timer);
        }
        cost.restart(price);
        // Cells that timing does not pull at stay, unless their wire is needed to get back within the budget.
        double least = phase >= 1 && trials.wireLeft() < 0 ? 0 : WORTH_DESCENT * price;
        IntArrays.shuffle(cells, new Random(trials.job().random().nextLong()));
        for (int cell : cells) {
            if (sites.isMovable(cell) && strengths[cell] >= least) {
                progress.run();
                descent.improve(cell);
            }
        }
    }

    private void buildTrees(Timer timer) {
        branches.build(
                timer,
                weights.costs,
                WORTH_A_TREE * price / timer.options().wireRc().ffPerUm());
        for (int cell : cells) {
            strengths[cell] = pulls.strength(cell);
        }
    }

    /** Once the drifting is over it only rises, so that the last passes end within the budget. */
    private void steerPrice(boolean settling) {
        double over = -trials.wireLeft() / wire;
        double factor = Math.max(MOST_CUT, Math.min(MOST_RISE, StrictMath.exp(STEERING * over)));
        price *= !settling ? factor : over > 0 ? Math.max(factor, 1 / MOST_CUT) : 1;
    }
}
