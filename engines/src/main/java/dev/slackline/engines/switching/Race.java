package dev.slackline.engines.switching;

import dev.slackline.engines.library.Lane;

/**
 * Inputs that draw an output to the same edge in parallel. It switches when their shares of the work add up to 1.
 * For two, that is the V of Chen, Gupta and Breuer: the delay falls in a straight line from either input's own to its
 * least near zero skew. No input's being later makes the output earlier, so bounds on the inputs give bounds on it.
 */
public final class Race {
    private Race() {}

    /** When the output switches: at the first pull's end exactly, if no other has started by then. */
    public static double time(Pull[] pulls, int count) {
        double after = Double.POSITIVE_INFINITY;
        double before = Double.POSITIVE_INFINITY;
        for (int index = 0; index < count; index++) {
            after = Math.min(after, pulls[index].end);
            before = Math.min(before, pulls[index].start);
        }
        double doneBefore = 0;
        double doneAfter = done(pulls, count, after);
        // The sum is straight between its bends, so the two that enclose the answer give it exactly.
        for (int bend = 0; bend < 2 * count && doneAfter > 1; bend++) {
            double time = bend < count ? pulls[bend].half : pulls[bend - count].start;
            if (time > before && time < after) {
                double done = done(pulls, count, time);
                if (done < 1) {
                    before = time;
                    doneBefore = done;
                } else {
                    after = time;
                    doneAfter = done;
                }
            }
        }
        return after - (after - before) * (doneAfter - 1) / (doneAfter - doneBefore);
    }

    private static double done(Pull[] pulls, int count, double time) {
        double sum = 0;
        for (int index = 0; index < count; index++) {
            sum += pulls[index].share(time);
        }
        return sum;
    }

    /**
     * A bound on the output's slew. Its inverse is the inputs' own, weighted by their shares, plus a boost from each
     * that peaks where its share is a half. It is exact when the two bounds of everything agree.
     *
     * @param mode early for the least slew, late for the greatest
     * @param own the pulls' bounds in that mode, and {@code other} in the other
     * @param ownTime the output's latest time for the least slew, and its earliest for the greatest; {@code otherTime}
     *     is the other one. Either may be infinite.
     */
    public static double slew(int mode, Pull[] own, Pull[] other, int count, double ownTime, double otherTime) {
        int faster = Lane.opposite(mode);
        double allShares = done(own, count, ownTime);
        double weighted = 0;
        double extreme = Lane.absent(faster);
        double boosts = 0;
        for (int index = 0; index < count; index++) {
            Pull pull = own[index];
            double share = pull.share(ownTime);
            double otherShare = other[index].share(otherTime);
            weighted += share / pull.slew;
            if (Math.max(share, otherShare) > 0) {
                extreme = Lane.worse(faster, extreme, 1 / pull.slew);
            }
            // The shares add up to 1, which bounds what is left to the others a second way.
            double left = Lane.worse(mode, 1 - otherShare, allShares - share);
            boosts += pull.boost * Math.min(2 * left, pull.reach(ownTime)) / pull.slew;
        }
        return 1 / (Lane.worse(mode, weighted, extreme) + boosts);
    }
}
