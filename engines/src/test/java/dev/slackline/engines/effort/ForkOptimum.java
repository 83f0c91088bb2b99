package dev.slackline.engines.effort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A second opinion on a fork, with no budget and no balancing. For any weights that sum to 1, the least weighted mean of
 * the branches' lateness is a lower bound on the least worst lateness. Coordinate descent finds it, and weight moves to the
 * late branches until the bound is tight.
 */
final class ForkOptimum {
    private final List<GateChain> chains = new ArrayList<>();
    private final List<Fork.Branch> branches;

    /** The trunk's, and then each branch's. */
    private final double[][] sizes;

    private final double[] weights;

    ForkOptimum(GateChain trunk, List<Fork.Branch> branches) {
        this.branches = branches;
        chains.add(trunk);
        branches.forEach(branch -> chains.add(branch.chain()));
        sizes = chains.stream()
                .map(chain -> chain.links().stream()
                        .mapToDouble(link -> link.gate().least())
                        .toArray())
                .toArray(double[][]::new);
        weights = new double[branches.size()];
        Arrays.fill(weights, 1.0 / weights.length);
    }

    /** The worst branch's, with these sizes. */
    double lateness(Fork.Split split) {
        sizes[0] = split.trunk().sizes().toDoubleArray();
        for (int at = 0; at < weights.length; at++) {
            sizes[at + 1] = split.shares().get(at).sizing().sizes().toDoubleArray();
        }
        return Arrays.stream(lateness()).max().orElseThrow();
    }

    double lowerBound() {
        for (int chain = 0; chain < sizes.length; chain++) {
            Arrays.fill(sizes[chain], 1);
        }
        descend();
        for (int round = 0; round < 1500; round++) {
            double[] lateness = lateness();
            double mean = mean();
            if (Arrays.stream(lateness).max().orElseThrow() < 1.0003 * mean) {
                break;
            }
            Arrays.setAll(weights, at -> Math.max(1e-9, weights[at] * lateness[at] / mean));
            double sum = Arrays.stream(weights).sum();
            Arrays.setAll(weights, at -> weights[at] / sum);
            descend();
        }
        double before;
        do {
            before = mean();
            descend();
        } while (before - mean() > 1e-11);
        return mean();
    }

    /** In any one size the mean is a + b * x + c / x, which three values give away. */
    private void descend() {
        for (int chain = 0; chain < sizes.length; chain++) {
            for (int at = 0; at < sizes[chain].length; at++) {
                double[] values = new double[3];
                for (int point = 0; point < 3; point++) {
                    sizes[chain][at] = 1 << point;
                    values[point] = mean();
                }
                double b = Math.max(1e-30, (2 * values[2] - 3 * values[1] + values[0]) / 3);
                double c = Math.max(1e-30, 2 * (b + values[0] - values[1]));
                Gate gate = chains.get(chain).links().get(at).gate();
                sizes[chain][at] = Math.max(gate.least(), Math.min(gate.most(), Math.sqrt(c / b)));
            }
        }
    }

    private double mean() {
        double[] lateness = lateness();
        double mean = 0;
        for (int at = 0; at < weights.length; at++) {
            mean += weights[at] * lateness[at];
        }
        return mean;
    }

    private double[] lateness() {
        double[] lateness = new double[weights.length];
        double load = chains.get(0).load();
        for (int at = 0; at < lateness.length; at++) {
            GateChain chain = chains.get(at + 1);
            load += chain.links().get(0).gate().capacitance().at(sizes[at + 1][0]);
            lateness[at] = delay(at + 1, chain.load()) - branches.get(at).required();
        }
        double arrival = delay(0, load);
        for (int at = 0; at < lateness.length; at++) {
            lateness[at] += arrival;
        }
        return lateness;
    }

    private double delay(int chain, double endLoad) {
        double delay = 0;
        double load = endLoad;
        for (int at = sizes[chain].length - 1; at >= 0; at--) {
            Gate gate = chains.get(chain).links().get(at).gate();
            Wire wire = chains.get(chain).links().get(at).wire();
            delay += gate.growth() * sizes[chain][at] + wire.delay() + wire.resistance() * load;
            delay += gate.parasitic() + gate.resistance() / sizes[chain][at] * (wire.capacitance() + load);
            load = gate.capacitance().at(sizes[chain][at]);
        }
        return delay + chains.get(chain).source() * load;
    }
}
