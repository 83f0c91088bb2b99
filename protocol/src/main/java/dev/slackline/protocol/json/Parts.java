package dev.slackline.protocol.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Cuts an event that is too large for one Kafka record into {@code part} records, and joins them again. */
public final class Parts {
    public static final int MOST_BYTES = 900_000;

    /** Leaves room for the longest name and id, with every character escaped. */
    private static final int MOST_TEXT_BYTES = MOST_BYTES - 10_000;

    private static final String TYPE = "part";

    private Parts() {}

    /** Returns the records that carry an event: itself, if it fits. */
    public static List<byte[]> split(@Nullable String session, @Nullable String id, byte[] json) {
        if (json.length <= MOST_BYTES) {
            return List.of(json);
        }
        List<Integer> cuts = cuts(json);
        int count = cuts.size() - 1;
        List<byte[]> parts = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            ByteArrayOutputStream part = new ByteArrayOutputStream(MOST_BYTES);
            try (JsonGenerator out = Streams.FACTORY.createGenerator(part)) {
                out.writeStartObject();
                out.writeNumberField("v", EventWriter.VERSION);
                out.writeStringField("type", TYPE);
                out.writeStringField("session", session);
                out.writeStringField("id", id);
                out.writeNumberField("index", index);
                out.writeNumberField("count", count);
                out.writeFieldName("text");
                out.writeUTF8String(json, cuts.get(index), cuts.get(index + 1) - cuts.get(index));
                out.writeEndObject();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            parts.add(part.toByteArray());
        }
        return parts;
    }

    /** An event has no raw control characters, so only quotes and backslashes grow when it becomes a string. */
    private static List<Integer> cuts(byte[] json) {
        List<Integer> cuts = new ArrayList<>(List.of(0));
        int escapedBytes = 0;
        for (int i = 0; i < json.length; i++) {
            boolean startsCharacter = (json[i] & 0xC0) != 0x80;
            if (escapedBytes >= MOST_TEXT_BYTES && startsCharacter) {
                cuts.add(i);
                escapedBytes = 0;
            }
            escapedBytes += json[i] == '"' || json[i] == '\\' ? 2 : 1;
        }
        cuts.add(json.length);
        return cuts;
    }

    /**
     * A piece of an event of over 900 kB. An event's pieces come in order, and their texts, joined, are its JSON.
     *
     * @param index from 0
     * @param count how many pieces the event has
     */
    public record Part(@Nullable String session, @Nullable String id, int index, int count, String text) {}

    /** Joins one session's parts, which come in order with nothing between them. */
    public static final class Joiner {
        private ByteArrayOutputStream joined = new ByteArrayOutputStream();
        private int nextIndex;

        /** Takes the session's next record, and returns the event that it is or completes. */
        public Optional<byte[]> add(byte[] json) throws IOException {
            if (!EventReader.typeOf(json).equals(TYPE)) {
                return Optional.of(json);
            }
            Part part = EventMapper.MAPPER.readValue(json, Part.class);
            if (part.index != nextIndex) {
                throw new IOException("Part " + part.index + " of an event came where part " + nextIndex + " was due");
            }
            joined.writeBytes(part.text.getBytes(UTF_8));
            if (++nextIndex < part.count) {
                return Optional.empty();
            }
            byte[] event = joined.toByteArray();
            joined = new ByteArrayOutputStream();
            nextIndex = 0;
            return Optional.of(event);
        }
    }
}
