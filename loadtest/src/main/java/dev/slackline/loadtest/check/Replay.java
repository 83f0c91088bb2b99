package dev.slackline.loadtest.check;

import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.loadtest.mixes.Script;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionFactory;
import java.util.function.Supplier;

/** Plays a script on a session in this process, from JSON to JSON as a server does. */
public final class Replay {
    private final RequestReader reader = new RequestReader(Spelling::suggest);
    private final EventWriter writer = new EventWriter();
    private final Transcript transcript = new Transcript();
    private final String name;
    private final Session session;
    private final Supplier<Request> requests;
    private long next;
    private long rejected;

    public Replay(Script script, SessionFactory sessions) {
        name = script.session();
        requests = script.requests().get();
        session = sessions.open(name, script.files(), script.settings());
        transcript.add(0, writer.write(session.describe(Script.id(0))));
        next = 1;
    }

    /** Plays on until that many requests are done. Returns the nanoseconds spent reading, applying and writing. */
    public long advanceTo(long count) {
        long nanos = 0;
        while (next <= count) {
            nanos += play(requests.get());
        }
        return nanos;
    }

    /** Ends the script as the driver does. */
    void finish() {
        play(Script.ENDPOINTS);
        transcript.markEndpoints();
        transcript.add(next, writer.write(new Event.Closed(name, Script.id(next))));
    }

    Transcript transcript() {
        return transcript;
    }

    long rejected() {
        return rejected;
    }

    private long play(Request request) {
        byte[] json = Script.encode(request, next);
        long start = System.nanoTime();
        Event event;
        try {
            event = session.apply(reader.read(json));
        } catch (BadRequestException e) {
            throw new IllegalStateException("A generator made a malformed request: " + request, e);
        }
        byte[] answer = writer.write(event);
        long nanos = System.nanoTime() - start;
        rejected += event instanceof Event.Rejected ? 1 : 0;
        transcript.add(next++, answer);
        return nanos;
    }
}
