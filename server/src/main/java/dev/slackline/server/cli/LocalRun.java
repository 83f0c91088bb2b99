package dev.slackline.server.cli;

import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.server.local.LocalSession;
import dev.slackline.server.session.Cancels;
import dev.slackline.server.session.Session;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Relays lines to a session in this process, and flushes only when it would wait. One thread does it all, which is
 * fastest, until the first job needs another to look out for a cancel.
 */
final class LocalRun {
    private final Environment environment;
    private final Session session;
    private final LocalSession local;
    private final RequestReader reader = new RequestReader(Spelling::suggest);
    private final EventWriter writer = new EventWriter();
    private final OutputStream out;
    private final RequestLines lines;
    private @Nullable ReadAhead ahead;
    private long place;

    LocalRun(Environment environment, Session session) {
        this.environment = environment;
        this.session = session;
        local = new LocalSession(session);
        out = new BufferedOutputStream(environment.out());
        lines = new RequestLines(environment.in(), out);
    }

    void relay() throws IOException, InterruptedException {
        try {
            environment.warn(local.opened().warnings());
            write(local.opened());
            for (byte[] line = nextLine(); line != null; line = nextLine()) {
                answer(line);
            }
        } finally {
            if (ahead != null) {
                ahead.close();
            }
            out.flush();
        }
    }

    private byte @Nullable [] nextLine() throws IOException, InterruptedException {
        place++;
        return ahead == null ? lines.next() : ahead.next(out);
    }

    private void answer(byte[] line) throws IOException {
        long revision = session.revision();
        String name = local.opened().session();
        try {
            Request request = reader.read(line);
            if (ahead == null && request.runsJob()) {
                ahead = lookOutForCancels();
            }
            Event event = local.answer(place, request, this::report);
            if (event instanceof Event.Applied applied && !applied.warnings().isEmpty()) {
                environment.warn(applied.warnings());
            }
            write(event);
        } catch (BadRequestException e) {
            write(new Event.Rejected(name, e.id(), revision, e.problem()));
        } catch (RuntimeException e) {
            // With no journal to rebuild it from, a session that may hold half a request cannot go on.
            Problem problem = new Problem(Codes.INTERNAL_ERROR, null, "Slackline failed on this request (" + e + ").");
            write(new Event.Rejected(name, RequestReader.idOf(line), revision, problem));
            throw e;
        }
    }

    private ReadAhead lookOutForCancels() {
        AtomicLong read = new AtomicLong(place);
        return new ReadAhead(lines, line -> {
            long own = read.incrementAndGet();
            Request cancel = Cancels.read(line);
            if (cancel != null) {
                local.arrived(own, cancel);
            }
        });
    }

    private void report(Event.Progress progress) {
        try {
            write(progress);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    private void write(Event event) throws IOException {
        out.write(writer.write(event));
        out.write('\n');
    }
}
