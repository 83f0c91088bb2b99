package dev.slackline.engines.weighting;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntToDoubleFunction;

/** The gradient of smoothed slack, averaged over the passes. One pass's alone would forget a path as soon as it is mended. */
final class NetWeights {
    /** Shares of the longest path: the slack that makes a factor of e between a gate's inputs, and between endpoints. */
    private static final double GATE_SOFTNESS = 0.005;

    private static final double ENDPOINT_SOFTNESS = 0.01;
    /** Endpoints further than this many softnesses from the worst get no weight. */
    private static final double REACH = 10;

    private static final double MEMORY = 0.85;

    /** As {@link SlackGradient#costs}. */
    final double[] costs;

    private final Nets nets;
    private final double longestPath;
    private int updates;

    NetWeights(Nets nets, double longestPath) {
        this.nets = nets;
        this.longestPath = longestPath;
        costs = new double[nets.pins.length];
    }

    void update(Timer timer) {
        Slacks slacks = timer.slacks();
        double worst = slacks.worst(LATE);
        double softness = ENDPOINT_SOFTNESS * longestPath;
        IntArrayList endpoints = new IntArrayList();
        slacks.forEachBelow(LATE, worst + REACH * softness, endpoints::add);
        IntToDoubleFunction weight = pin -> StrictMath.exp((worst - slacks.of(pin, LATE)) / softness);
        double total = endpoints.intStream().mapToDouble(weight).sorted().sum();
        SlackGradient gradient = new SlackGradient(timer, nets, GATE_SOFTNESS * longestPath);
        endpoints.forEach(pin -> gradient.addEndpoint(pin, weight.applyAsDouble(pin) / total));
        gradient.propagate();
        double memory = Math.min(MEMORY, updates / (updates + 1.0));
        updates++;
        for (int terminal = 0; terminal < costs.length; terminal++) {
            costs[terminal] = memory * costs[terminal] + (1 - memory) * gradient.costs[terminal];
        }
    }
}
