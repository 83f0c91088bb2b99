package dev.slackline.engines.effort;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A trunk that drives several branches. The <em>budget</em> is the sum of their input capacitances: more of it makes them
 * faster and the trunk slower. One thread at a time may use it.
 */
final class Fork {
    /** A chain whose source is its own wire from the fork, and when its end is due, counted from the trunk's start. */
    public record Branch(GateChain chain, double required) {}

    /** A branch's part of the budget, and what it makes of it. */
    public record Share(double capacitance, GateChain.Sizing sizing, double slack) {}

    /**
     * A fork with all its gates sized.
     *
     * @param budget as spent, which the branches' limits can make more or less than was offered
     * @param slack the worst branch's
     */
    public record Split(double budget, GateChain.Sizing trunk, List<Share> shares, double slack) {}

    /** Relative, on the budget. */
    private static final double TOLERANCE = 1e-11;

    private final GateChain trunk;
    private final List<Branch> branches;
    private final List<BranchSizer> sizers;
    private final double leastBudget;
    private final double mostBudget;
    private final double earliest;
    private final double latest;
    private double lateness;

    /** Takes a trunk of at least one gate, whose load is what hangs on the fork beside the branches. */
    Fork(GateChain trunk, List<Branch> branches) {
        this.trunk = trunk;
        this.branches = branches;
        sizers = branches.stream().map(BranchSizer::new).toList();
        leastBudget = sum(BranchSizer::leastCapacitance);
        mostBudget = sum(BranchSizer::mostCapacitance);
        earliest = sizers.stream().mapToDouble(BranchSizer::earliest).min().orElseThrow();
        latest = sizers.stream().mapToDouble(BranchSizer::latest).max().orElseThrow();
    }

    private double sum(ToDoubleFunction<BranchSizer> value) {
        return sizers.stream().mapToDouble(value).sum();
    }

    /** Shares a budget so that all the branches that are not at a limit have the same slack. */
    Split balance(double budget) {
        if (budget <= leastBudget || budget >= mostBudget) {
            aimAt(budget <= leastBudget ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
        } else {
            lateness = Newton.root(
                    common -> {
                        aimAt(common);
                        double spent = sum(BranchSizer::capacitance);
                        return new Newton.Tangent(
                                StrictMath.log(spent / budget), sum(BranchSizer::capacitancePerLateness) / spent);
                    },
                    earliest,
                    latest,
                    lateness,
                    TOLERANCE);
        }
        return split();
    }

    private void aimAt(double common) {
        sizers.forEach(sizer -> sizer.aimAt(common));
    }

    private Split split() {
        double spent = sum(BranchSizer::capacitance);
        GateChain.Sizing before = trunk.withLoad(trunk.load() + spent).best();
        List<Share> shares = new ArrayList<>();
        for (int at = 0; at < sizers.size(); at++) {
            GateChain.Sizing own = sizers.get(at).sizing();
            double slack = branches.get(at).required() - before.delay() - own.delay();
            shares.add(new Share(sizers.get(at).capacitance(), own, slack));
        }
        return new Split(
                spent,
                before,
                shares,
                shares.stream().mapToDouble(Share::slack).min().orElseThrow());
    }

    /** With the budget that leaves the worst branch the most slack. */
    Split best() {
        DoubleSummaryStatistics alone =
                branches.stream().mapToDouble(this::capacitanceAlone).summaryStatistics();
        return balance(FivePointSearch.least(
                budget -> -balance(budget).slack(),
                branches.size() * alone.getMin(),
                branches.size() * alone.getMax(),
                leastBudget,
                mostBudget));
    }

    /** What a branch would take if it were the only one. */
    private double capacitanceAlone(Branch branch) {
        GateChain whole = trunk.followedBy(branch.chain());
        return whole.capacitance(
                whole.best().sizes().toDoubleArray(), trunk.links().size());
    }
}
