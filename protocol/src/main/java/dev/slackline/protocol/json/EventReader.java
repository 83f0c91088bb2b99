package dev.slackline.protocol.json;

import com.fasterxml.jackson.core.JsonParser;
import dev.slackline.protocol.AnsweredBy;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what a server says. */
public final class EventReader {
    private static final Map<String, Class<?>> EVENTS = Names.recordsOf(Event.class);

    private EventReader() {}

    /** Whether {@link #read} knows the event's type. A later release may add others. */
    public static boolean isKnown(byte[] json) throws IOException {
        return EVENTS.containsKey(typeOf(json));
    }

    /** Whether it is an {@link Event.Progress}, which closes no request. */
    public static boolean isProgress(byte[] json) throws IOException {
        return Event.Progress.class.equals(EVENTS.get(typeOf(json)));
    }

    /** A rejection's error, or null for any other event, which it does not read. */
    public static @Nullable Problem refusalIn(byte[] json) throws IOException {
        return Event.Rejected.class.equals(EVENTS.get(typeOf(json)))
                ? ((Event.Rejected) read(json, null)).error()
                : null;
    }

    /**
     * Reads a whole event.
     *
     * @param request what the event answers; without it, results are {@link Result.Untyped}
     */
    public static Event read(byte[] json, @Nullable Request request) throws IOException {
        String type = typeOf(json);
        Class<?> javaType = EVENTS.get(type);
        if (javaType == null) {
            throw new IOException("No event has the type " + Misfit.quote(type));
        }
        Event event = (Event) EventMapper.MAPPER.readValue(json, javaType);
        if (event instanceof Event.Applied e) {
            List<@Nullable Result> results = request == null ? e.results() : typed(e.results(), request.ops());
            return new Event.Applied(
                    e.session(),
                    e.id(),
                    e.revision(),
                    e.setup(),
                    e.hold(),
                    orNone(e.corners()),
                    e.changes(),
                    orNone(e.windows()),
                    orNone(e.conditions()),
                    e.platform(),
                    results,
                    orNone(e.warnings()),
                    e.duplicate());
        }
        if (event instanceof Event.Opened e) {
            return new Event.Opened(
                    e.session(), e.id(), e.revision(), e.setup(), e.hold(), orNone(e.corners()), orNone(e.warnings()));
        }
        return event;
    }

    /** Reads the body of an HTTP reply. */
    public static <T> T readReply(byte[] json, Class<T> type) throws IOException {
        return EventMapper.MAPPER.readValue(json, type);
    }

    /** The {@code type} field, read without looking further. */
    static String typeOf(byte[] json) throws IOException {
        int version = Json.versionOf(json);
        if (version != EventWriter.VERSION) {
            throw new IOException("The event is of version " + version + ". Upgrade this client.");
        }
        try (JsonParser in = Streams.seekField(json, "type")) {
            return in.getText();
        }
    }

    private static <T> List<T> orNone(@Nullable List<T> leftOutWhenEmpty) {
        return leftOutWhenEmpty == null ? List.of() : leftOutWhenEmpty;
    }

    private static List<@Nullable Result> typed(List<@Nullable Result> results, List<Op> ops) {
        List<@Nullable Result> typed = new ArrayList<>(results);
        for (int i = 0; i < Math.min(results.size(), ops.size()); i++) {
            if (results.get(i) instanceof Result.Untyped untyped) {
                typed.set(i, typed(untyped, ops.get(i)));
            }
        }
        return Collections.unmodifiableList(typed);
    }

    private static Result typed(Result.Untyped untyped, Op op) {
        AnsweredBy answer = op.getClass().getAnnotation(AnsweredBy.class);
        Result result = answer == null ? untyped : EventMapper.MAPPER.convertValue(untyped.tree(), answer.value());
        if (!(op instanceof Op.WhatIf whatIf && result instanceof Result.Outcomes tried)) {
            return result;
        }
        List<Result.Outcome> outcomes = new ArrayList<>();
        for (Result.Outcome outcome : tried.outcomes()) {
            List<Op> ops = whatIf.alternatives().get(outcomes.size()).ops();
            outcomes.add(new Result.Outcome(
                    outcome.setup(), outcome.hold(), typed(outcome.results(), ops), outcome.error()));
        }
        return new Result.Outcomes(List.copyOf(outcomes));
    }
}
