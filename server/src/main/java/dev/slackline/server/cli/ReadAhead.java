package dev.slackline.server.cli;

import java.io.Flushable;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads request lines on a thread of its own, so that a cancel among them is seen while a job runs. */
final class ReadAhead implements AutoCloseable {
    private static final int MOST_BYTES = 64 << 20;
    private static final int LINE_OVERHEAD_BYTES = 64;

    /** With neither, the end. */
    @SuppressWarnings("ArrayRecordComponent") // It is only handed from one thread to the other.
    private record Read(byte @Nullable [] line, @Nullable Throwable failure) {}

    private final BlockingQueue<Read> queue = new LinkedBlockingQueue<>();
    private final Semaphore room = new Semaphore(MOST_BYTES);
    private final Thread reader;

    /** Takes the lines over. The watcher gets each as it is read. */
    ReadAhead(RequestLines lines, Consumer<byte[]> watcher) {
        reader = new Thread(() -> readAll(lines, watcher), "slackline-requests");
        // It may be waiting for input when the command fails.
        reader.setDaemon(true);
        reader.start();
    }

    /** As {@link RequestLines#next}. */
    byte @Nullable [] next(Flushable beforeWaiting) throws IOException, InterruptedException {
        if (queue.isEmpty()) {
            beforeWaiting.flush();
        }
        Read read = queue.take();
        if (read.failure() != null) {
            throw new IOException("Cannot read the requests: " + read.failure(), read.failure());
        }
        byte[] line = read.line();
        room.release(line == null ? 0 : weight(line));
        return line;
    }

    @Override
    public void close() {
        reader.interrupt();
    }

    private void readAll(RequestLines lines, Consumer<byte[]> watcher) {
        try {
            for (byte[] line = lines.next(); line != null; line = lines.next()) {
                watcher.accept(line);
                room.acquire(weight(line));
                queue.add(new Read(line, null));
            }
            queue.add(new Read(null, null));
        } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
            queue.add(new Read(null, e));
        }
    }

    private static int weight(byte[] line) {
        return Math.min(MOST_BYTES - LINE_OVERHEAD_BYTES, line.length) + LINE_OVERHEAD_BYTES;
    }
}
