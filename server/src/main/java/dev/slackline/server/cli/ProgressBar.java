package dev.slackline.server.cli;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Shows how a job goes: as a bar that is redrawn on a terminal, and elsewhere as a line every few seconds. */
final class ProgressBar implements Consumer<Event.Progress>, AutoCloseable {
    private static final long LINE_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final int WIDTH = 24;
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintStream err;
    private final boolean animated;
    private final LongSupplier nanos;
    private final long start;
    private long printedAt;

    ProgressBar(PrintStream err, boolean animated, LongSupplier nanos) {
        this.err = err;
        this.animated = animated;
        this.nanos = nanos;
        start = nanos.getAsLong();
        printedAt = start;
    }

    /** Runs a job under a bar, and gives its result. A rejection is thrown. */
    static Result await(Environment environment, Channel session, Op job) {
        Event event;
        try (ProgressBar bar = on(environment)) {
            event = session.send(Request.of(job), bar).join();
        }
        if (event instanceof Event.Rejected rejected) {
            throw Usage.error(rejected.error().message());
        }
        Event.Applied applied = (Event.Applied) event;
        environment.warn(applied.warnings());
        return requireNonNull(applied.results().get(0));
    }

    static ProgressBar on(Environment environment) {
        return new ProgressBar(
                environment.err(), environment.err().equals(System.err) && errIsTerminal(), System::nanoTime);
    }

    @Override
    public void accept(Event.Progress progress) {
        long now = nanos.getAsLong();
        String text = TimeUnit.NANOSECONDS.toSeconds(now - start) + " s, " + progress.stage() + " " + progress.done()
                + "/" + progress.total();
        if (animated) {
            int filled =
                    (int) Math.max(0, Math.min(WIDTH, (long) WIDTH * progress.done() / Math.max(1, progress.total())));
            err.print(ERASE_LINE + "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + text);
            err.flush();
        } else if (now - printedAt >= LINE_NANOS) {
            err.println("slackline: " + text);
            printedAt = now;
        }
    }

    @Override
    public void close() {
        if (animated) {
            err.print(ERASE_LINE);
            err.flush();
        }
    }

    /** Java's console speaks for standard input and output only, so it is the second choice. */
    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17.
    private static boolean errIsTerminal() {
        if ("dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException | UnsupportedOperationException e) {
            return System.console() != null;
        }
    }
}
