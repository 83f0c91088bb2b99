package dev.slackline.engines.seaofwires;

/** The static model (1): a gate's delay, and that of the wires inside and after it, whatever the input's slew. */
public record StaticDelay(double gate, WireTerm internal, WireTerm external) {
    double at(double internalLength, double externalLength) {
        return gate + internal.at(internalLength) + external.at(externalLength);
    }

    /**
     * A gate's delay within a path (2), from its delay alone with no load and with some.
     *
     * @param countedTwice how many of the loads the next gate's delay holds too: 1 in the paper's tables, 0 in Liberty's
     */
    static double gate(double unloaded, double loaded, int loads, int countedTwice) {
        return loads == 0 ? unloaded : unloaded + (loaded - unloaded) * (1 - (double) countedTwice / loads);
    }
}
