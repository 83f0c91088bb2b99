package dev.slackline.protocol.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes events, reusing one generator and its buffer. One thread at a time may call it. */
public final class EventWriter {
    public static final int VERSION = 1;

    /** A buffer that has grown past this is let go, so that one large event does not hold its memory for good. */
    private static final int MOST_KEPT_BYTES = 1 << 20;

    private static final String DUPLICATE = "duplicate";
    private static final SerializableString V = new SerializedString("v");
    private static final SerializableString TYPE = new SerializedString("type");
    private static final SerializableString APPLIED = new SerializedString("applied");
    private static final SerializableString SESSION = new SerializedString("session");
    private static final SerializableString ID = new SerializedString("id");
    private static final SerializableString REVISION = new SerializedString("revision");
    private static final SerializableString SETUP = new SerializedString("setup");
    private static final SerializableString HOLD = new SerializedString("hold");
    private static final SerializableString WORST_SLACK = new SerializedString("worst_slack");
    private static final SerializableString TNS = new SerializedString("tns");
    private static final SerializableString VIOLATIONS = new SerializedString("violations");
    private static final SerializableString CHANGES = new SerializedString("changes");
    private static final SerializableString PIN = new SerializedString("pin");
    private static final SerializableString RESULTS = new SerializedString("results");

    private final char[] scratch = new char[Decimals.SCRATCH_CHARS];
    private ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    private @Nullable JsonGenerator idle;

    /** Returns the event as UTF-8 on one line, without a line end. */
    public byte[] write(Event event) {
        try {
            JsonGenerator out = idle;
            // A generator that fails halfway is not put back.
            idle = null;
            if (out == null) {
                buffer = new ByteArrayOutputStream();
                out = Streams.FACTORY.createGenerator(buffer);
            }
            out.writeStartObject();
            fields(out, event);
            if (event.duplicate()) {
                out.writeBooleanField(DUPLICATE, true);
            }
            out.writeEndObject();
            out.flush();
            byte[] json = buffer.toByteArray();
            if (json.length <= MOST_KEPT_BYTES) {
                buffer.reset();
                idle = out;
            } else {
                buffer = new ByteArrayOutputStream();
            }
            return json;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Marks an event that {@link #write} wrote as the answer to a repeated request, and changes nothing else. */
    public static byte[] asDuplicate(byte[] event) {
        byte[] ending = (",\"" + DUPLICATE + "\":true}").getBytes(UTF_8);
        byte[] marked = Arrays.copyOf(event, event.length - 1 + ending.length);
        System.arraycopy(ending, 0, marked, event.length - 1, ending.length);
        return marked;
    }

    private void fields(JsonGenerator out, Event event) throws IOException {
        if (event instanceof Event.Applied applied) {
            head(out, APPLIED, event);
            state(out, applied.revision(), applied.setup(), applied.hold());
            corners(out, applied.corners());
            changes(out, applied.changes());
            unlessEmpty(out, "windows", applied.windows());
            unlessEmpty(out, "conditions", applied.conditions());
            if (applied.platform() != null) {
                out.writeFieldName("platform");
                EventMapper.MAPPER.writeValue(out, applied.platform());
            }
            results(out, applied.results());
            warnings(out, applied.warnings());
            return;
        }
        head(out, new SerializedString(Names.snakeCase(event.getClass().getSimpleName())), event);
        if (event instanceof Event.Opened opened) {
            state(out, opened.revision(), opened.setup(), opened.hold());
            corners(out, opened.corners());
            warnings(out, opened.warnings());
        } else if (event instanceof Event.Rejected rejected) {
            out.writeObjectField("revision", rejected.revision());
            out.writeObjectFieldStart("error");
            out.writeStringField("code", rejected.error().code());
            out.writeObjectField("op", rejected.error().op());
            out.writeStringField("message", rejected.error().message());
            out.writeEndObject();
        } else if (event instanceof Event.Progress progress) {
            out.writeStringField("stage", progress.stage());
            out.writeNumberField("done", progress.done());
            out.writeNumberField("total", progress.total());
            unlessEmpty(out, "points", progress.points());
        } else if (!(event instanceof Event.Closed)) {
            throw new IllegalArgumentException("No JSON form for " + event.getClass());
        }
    }

    private static void head(JsonGenerator out, SerializableString type, Event event) throws IOException {
        out.writeFieldName(V);
        out.writeNumber(VERSION);
        out.writeFieldName(TYPE);
        out.writeString(type);
        out.writeFieldName(SESSION);
        out.writeString(event.session());
        out.writeFieldName(ID);
        out.writeString(event.id());
    }

    private void state(JsonGenerator out, long revision, Summary setup, Summary hold) throws IOException {
        out.writeFieldName(REVISION);
        out.writeNumber(revision);
        summary(out, SETUP, setup);
        summary(out, HOLD, hold);
    }

    private void corners(JsonGenerator out, List<Event.Corner> corners) throws IOException {
        if (!corners.isEmpty()) {
            out.writeArrayFieldStart("corners");
            for (Event.Corner corner : corners) {
                out.writeStartObject();
                out.writeStringField("name", corner.name());
                summary(out, SETUP, corner.setup());
                summary(out, HOLD, corner.hold());
                out.writeEndObject();
            }
            out.writeEndArray();
        }
    }

    private void summary(JsonGenerator out, SerializableString name, Summary summary) throws IOException {
        out.writeFieldName(name);
        out.writeStartObject();
        time(out, WORST_SLACK, summary.worstSlack());
        time(out, TNS, summary.tns());
        out.writeFieldName(VIOLATIONS);
        out.writeNumber(summary.violations());
        out.writeEndObject();
    }

    private void changes(JsonGenerator out, List<PinSlack> changes) throws IOException {
        out.writeFieldName(CHANGES);
        out.writeStartArray();
        for (PinSlack change : changes) {
            out.writeStartObject();
            out.writeFieldName(PIN);
            out.writeString(change.pin());
            time(out, SETUP, change.setup());
            time(out, HOLD, change.hold());
            out.writeEndObject();
        }
        out.writeEndArray();
    }

    private static void unlessEmpty(JsonGenerator out, String name, List<?> items) throws IOException {
        if (!items.isEmpty()) {
            out.writeFieldName(name);
            EventMapper.MAPPER.writeValue(out, items);
        }
    }

    private static void results(JsonGenerator out, List<@Nullable Result> results) throws IOException {
        out.writeFieldName(RESULTS);
        out.writeStartArray();
        for (Result result : results) {
            if (result == null) {
                out.writeNull();
            } else {
                EventMapper.MAPPER.writeValue(out, result);
            }
        }
        out.writeEndArray();
    }

    private static void warnings(JsonGenerator out, List<String> warnings) throws IOException {
        if (!warnings.isEmpty()) {
            out.writeArrayFieldStart("warnings");
            for (String warning : warnings) {
                out.writeString(warning);
            }
            out.writeEndArray();
        }
    }

    private void time(JsonGenerator out, SerializableString name, @Nullable Double ps) throws IOException {
        out.writeFieldName(name);
        Decimals.write(out, ps == null ? Double.NaN : ps, Decimals.USUAL_PLACES, scratch);
    }
}
