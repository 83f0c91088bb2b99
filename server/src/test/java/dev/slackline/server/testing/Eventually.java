package dev.slackline.server.testing;

import java.util.concurrent.Callable;
import java.util.function.Predicate;

/** Waits for what another thread or process will bring about. The test's own time-out bounds it. */
public final class Eventually {
    private Eventually() {}

    public static <T> T get(Callable<T> look, Predicate<T> wanted) throws Exception {
        for (T seen = look.call(); ; seen = look.call()) {
            if (wanted.test(seen)) {
                return seen;
            }
            Thread.sleep(50);
        }
    }
}
