package dev.slackline.engines.atpg;

import dev.slackline.engines.library.Lane;

/**
 * A target with a direction. When the aggressor makes the opposite edge within {@code skew} of the victim's
 * {@code edge}, the victim is {@code delay} later. Both are in ps.
 */
record Fault(int aggressor, int victim, int edge, double skew, double delay) {
    int aggressorEdge() {
        return Lane.opposite(edge);
    }
}
