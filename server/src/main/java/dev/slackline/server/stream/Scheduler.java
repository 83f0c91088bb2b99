package dev.slackline.server.stream;

import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** Runs work that blocks, and brings its outcome back to the partition's own thread. */
@FunctionalInterface
interface Scheduler {
    /** Each kind has threads of its own, so that none waits for another's to come free. */
    enum Kind {
        TURN,
        JOB,
        RESTORE,
        COMMIT,
        /** Reading, fencing and trimming. */
        KAFKA
    }

    <T> void run(Kind kind, Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise);
}
