package dev.slackline.engines.partition;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Tags;
import java.util.List;

/** The setup slack of the data at a sink, in the worst of some corners. Their timers must be up to date. */
final class SinkSlacks {
    private final List<Timer> timers;
    private final Bundle arrivals = new Bundle();

    SinkSlacks(List<Timer> timers) {
        this.timers = timers;
    }

    /** In ps, or infinity if no timed data passes it. */
    double of(int sink) {
        double least = Double.POSITIVE_INFINITY;
        for (Timer timer : timers) {
            Tags tags = timer.rules().tags();
            Bundle required = timer.requiredTimes().at(sink);
            timer.propagation().signals().atPin(sink, arrivals);
            for (int index = 0; index < arrivals.size(); index++) {
                int tag = arrivals.tag(index);
                for (int edge = RISE; edge <= FALL && !tags.isClock(tag) && tags.kind(tag) != Tags.RIPPLE; edge++) {
                    int lane = Lane.of(LATE, edge);
                    if (arrivals.has(index, lane)) {
                        least = Math.min(
                                least, timer.requiredTimes().of(required, tag, lane) - arrivals.time(index, lane));
                    }
                }
            }
        }
        return Double.isFinite(least) ? Slacks.rounded(least) : Double.POSITIVE_INFINITY;
    }
}
