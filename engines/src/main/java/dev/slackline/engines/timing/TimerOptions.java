package dev.slackline.engines.timing;

import dev.slackline.engines.library.Library;
import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.timing.delay.ParallelDrivers;
import dev.slackline.engines.timing.graph.Variations;
import dev.slackline.engines.timing.wire.WireRc;
import org.jspecify.annotations.Nullable;

/**
 * How a design is timed.
 *
 * @param early the library for early timing, and {@code late} for late; often the same
 * @param delayModel the timer's own, around the model that it starts with
 * @param switching the ratios of simultaneous switching; {@code null} for pin-to-pin delays alone
 * @param countsDriverPin whether a driver pin's own capacitance is part of its load
 * @param sharesCredit whether, inside the graph, every path to an endpoint gets the common path credit of the worst
 * @param threads how many share a large change
 */
public record TimerOptions(
        Library early,
        Library late,
        ParallelDrivers delayModel,
        Variations variations,
        @Nullable Profiles switching,
        WireRc wireRc,
        boolean countsDriverPin,
        boolean sharesCredit,
        int threads) {}
