package dev.slackline.engines.atpg;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Arrivals;
import dev.slackline.engines.timing.tag.Tags;

/** A vertex's data arrivals over all its tags, counted from time 0 so that different clock edges compare. */
final class Windows {
    private Windows() {}

    static double early(Timer timer, int vertex, int edge) {
        return worst(timer, vertex, Lane.of(EARLY, edge));
    }

    static double late(Timer timer, int vertex, int edge) {
        return worst(timer, vertex, Lane.of(LATE, edge));
    }

    /** {@link Lane#absent} if there is none. */
    private static double worst(Timer timer, int vertex, int lane) {
        Arrivals arrivals = timer.propagation().arrivals();
        Tags tags = timer.rules().tags();
        double worst = Lane.absent(Lane.mode(lane));
        for (int index = 0, count = arrivals.count(vertex); index < count; index++) {
            int tag = arrivals.tag(vertex, index);
            if (tags.kind(tag) == Tags.DATA) {
                worst = Lane.worse(Lane.mode(lane), worst, launch(timer, tag) + arrivals.time(vertex, index, lane));
            }
        }
        return worst;
    }

    static double launch(Timer timer, int tag) {
        return timer.rules().clocks().time(timer.rules().tags().phase(tag));
    }
}
