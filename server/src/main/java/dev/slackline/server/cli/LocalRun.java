package dev.slackline.server.cli;

import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.server.local.RememberedAnswers;
import dev.slackline.server.session.Session;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Relays lines to a session in this process. One thread does it all, and flushes only when it would wait. */
final class LocalRun {
    private final Environment environment;
    private final Session session;
    private final RememberedAnswers answers;
    private final Event.Opened opened;
    private final RequestReader reader = new RequestReader(Spelling::suggest);
    private final EventWriter writer = new EventWriter();
    private final OutputStream out;

    LocalRun(Environment environment, Session session) {
        this.environment = environment;
        this.session = session;
        this.answers = new RememberedAnswers(session);
        this.opened = session.describe(null);
        this.out = new BufferedOutputStream(environment.out());
    }

    void relay() throws IOException {
        try {
            environment.warn(opened.warnings());
            write(opened);
            RequestLines lines = new RequestLines(environment.in(), out);
            for (byte[] line = lines.next(); line != null; line = lines.next()) {
                answer(line);
            }
        } finally {
            out.flush();
        }
    }

    private void answer(byte[] line) throws IOException {
        long revision = session.revision();
        try {
            Event event = answers.apply(reader.read(line));
            if (event instanceof Event.Applied applied && !applied.warnings().isEmpty()) {
                environment.warn(applied.warnings());
            }
            write(event);
        } catch (BadRequestException e) {
            write(new Event.Rejected(opened.session(), e.id(), revision, e.problem()));
        } catch (RuntimeException e) {
            // With no journal to rebuild it from, a session that may hold half a request cannot go on.
            Problem problem = new Problem(Codes.INTERNAL_ERROR, null, "Slackline failed on this request (" + e + ").");
            write(new Event.Rejected(opened.session(), RequestReader.idOf(line), revision, problem));
            throw e;
        }
    }

    private void write(Event event) throws IOException {
        out.write(writer.write(event));
        out.write('\n');
    }
}
