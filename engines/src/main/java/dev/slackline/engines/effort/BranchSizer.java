package dev.slackline.engines.effort;

/**
 * Finds the least input capacitance with which a branch is no later than a stated lateness, its delay less its required
 * time. It keeps its sizes from one call to the next, which start the next search close to its end.
 */
final class BranchSizer {
    private static final double TOLERANCE = 1e-13;

    private final GateChain chain;
    private final double required;
    private final double[] fastest;
    private final double[] lightest;
    private final double[] sizes;
    private boolean clamped = true;

    BranchSizer(Fork.Branch branch) {
        chain = branch.chain();
        required = branch.required();
        fastest = chain.best().sizes().toDoubleArray();
        lightest = fastest.clone();
        if (lightest.length > 0 && first().capacitance().perSize() > 0) {
            lightest[0] = first().least();
            chain.sweep(lightest, 1);
        }
        sizes = chain.start();
    }

    private Gate first() {
        return chain.links().get(0).gate();
    }

    double earliest() {
        return chain.delay(fastest) - required;
    }

    double latest() {
        return chain.delay(lightest) - required;
    }

    double leastCapacitance() {
        return chain.capacitance(lightest, 0);
    }

    /** More would be beyond its first gate's limit, or cost more in the wire before it than it saves. */
    double mostCapacitance() {
        return chain.capacitance(fastest, 0);
    }

    /** Comes as near as its limits allow. */
    void aimAt(double lateness) {
        boolean hurried = lateness <= earliest();
        clamped = hurried || lateness >= latest();
        if (clamped) {
            System.arraycopy(hurried ? fastest : lightest, 0, sizes, 0, sizes.length);
            return;
        }
        double delay = lateness + required;
        Newton.root(
                logSize -> {
                    sizes[0] = StrictMath.exp(logSize);
                    chain.sweep(sizes, 1);
                    return new Newton.Tangent(chain.delay(sizes) - delay, delayPerLogSize());
                },
                StrictMath.log(lightest[0]),
                StrictMath.log(fastest[0]),
                StrictMath.log(sizes[0]),
                TOLERANCE * Math.abs(delay));
    }

    /** The other gates are at their best, so that their following the first changes nothing to first order. */
    private double delayPerLogSize() {
        return (chain.source() * first().capacitance().perSize() + first().growth()) * sizes[0]
                - first().resistance() * chain.driven(sizes, 0) / sizes[0];
    }

    double capacitance() {
        return chain.capacitance(sizes, 0);
    }

    double capacitancePerLateness() {
        return clamped ? 0 : first().capacitance().perSize() * sizes[0] / delayPerLogSize();
    }

    GateChain.Sizing sizing() {
        return chain.sizing(sizes);
    }
}
