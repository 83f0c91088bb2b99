package dev.slackline.server.stream;

import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** Runs work that blocks, and brings its outcome back to the partition's own thread. */
interface Scheduler {
    /** For sessions. */
    <T> void compute(Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise);

    /** For Kafka, which has threads of its own so that commits go on when every other is busy with a load. */
    <T> void io(Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise);
}
