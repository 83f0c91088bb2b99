package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.client.RemoteSession;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.EventWriter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Relays lines to a session on a server. One thread sends them while the caller's writes the answers, in order. */
final class RemoteRun {
    private static final int MOST_IN_FLIGHT = 4096;
    private static final int PROGRESS_POLL_MS = 100;
    private static final byte[] END = {};

    /** A request's closing event, and the progress events that have come and are not yet written. */
    private record Exchange(CompletableFuture<byte[]> answer, Queue<byte[]> progress) {}

    private final Environment environment;
    private final RemoteSession session;
    private final BlockingQueue<Exchange> answers = new ArrayBlockingQueue<>(MOST_IN_FLIGHT);

    RemoteRun(Environment environment, RemoteSession session) {
        this.environment = environment;
        this.session = session;
    }

    void relay() throws IOException, InterruptedException {
        Thread sender = new Thread(this::sendAll, "slackline-requests");
        // It may be waiting for input when the server is lost.
        sender.setDaemon(true);
        sender.start();
        OutputStream out = new BufferedOutputStream(environment.out());
        try {
            for (byte[] event = new EventWriter().write(session.opened()); event.length > 0; event = nextEvent(out)) {
                warn(event);
                out.write(event);
                out.write('\n');
            }
        } finally {
            sender.interrupt();
            out.flush();
        }
    }

    /** The next closing event, once it has written the progress before that. It flushes before it waits. */
    private byte[] nextEvent(OutputStream out) throws IOException, InterruptedException {
        if (answers.isEmpty()) {
            out.flush();
        }
        Exchange next = answers.take();
        while (true) {
            boolean closed = next.answer().isDone();
            for (byte[] event = next.progress().poll();
                    event != null;
                    event = next.progress().poll()) {
                out.write(event);
                out.write('\n');
            }
            if (closed) {
                return next.answer().join();
            }
            out.flush();
            try {
                next.answer().get(PROGRESS_POLL_MS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException | ExecutionException e) {
                // The next round finds the progress, or the failure.
            }
        }
    }

    private void sendAll() {
        try {
            CompletableFuture<byte[]> last = CompletableFuture.completedFuture(END);
            try {
                RequestLines lines = new RequestLines(environment.in(), () -> {});
                for (byte[] line = lines.next(); line != null; line = lines.next()) {
                    Queue<byte[]> progress = new ConcurrentLinkedQueue<>();
                    answers.put(new Exchange(session.sendJson(line, progress::add), progress));
                }
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                last = CompletableFuture.failedFuture(e);
            }
            answers.put(new Exchange(last, new ArrayDeque<>()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Few events have warnings, so the others are not decoded. */
    private void warn(byte[] json) throws IOException {
        if (new String(json, UTF_8).contains("\"warnings\":")) {
            Event event = EventReader.read(json, null);
            if (event instanceof Event.Opened opened) {
                environment.warn(opened.warnings());
            } else if (event instanceof Event.Applied applied) {
                environment.warn(applied.warnings());
            }
        }
    }
}
