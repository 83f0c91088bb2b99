package dev.slackline.engines.multiway;

import java.util.SplittableRandom;

/** Random orders in which to visit modules. */
final class Shuffles {
    private Shuffles() {}

    static int[] of(int count, SplittableRandom random) {
        int[] order = new int[count];
        for (int next = 0; next < count; next++) {
            int place = random.nextInt(next + 1);
            order[next] = order[place];
            order[place] = next;
        }
        return order;
    }
}
