package dev.slackline.server.journal;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.wire.Lifecycle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One record of the journal. Its key is its session's name; {@link Progress} and {@link Seal} have none. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Entry.Open.class, name = "open"),
    @JsonSubTypes.Type(value = Entry.Apply.class, name = "apply"),
    @JsonSubTypes.Type(value = Entry.LongApply.class, name = "long_apply"),
    @JsonSubTypes.Type(value = Entry.Part.class, name = "part"),
    @JsonSubTypes.Type(value = Entry.Snapshot.class, name = "snapshot"),
    @JsonSubTypes.Type(value = Entry.Close.class, name = "close"),
    @JsonSubTypes.Type(value = Entry.Seal.class, name = "seal"),
    @JsonSubTypes.Type(value = Entry.Progress.class, name = "progress")
})
@JsonPropertyOrder("v")
@JsonIgnoreProperties(value = "v", allowGetters = true)
public sealed interface Entry {
    int VERSION = 1;

    /** A session was opened. */
    record Open(List<Lifecycle.StoredFile> files, Map<String, String> settings) implements Entry {}

    /** A request was answered. These are its effects; none if it was refused. */
    record Apply(List<Op> ops, @Nullable Receipt receipt) implements Entry {
        private static final int MOST_WHOLE_OPS = 1000;
        private static final int MOST_WHOLE_BYTES = 1 << 20;

        /** The entries that store it however long it is. They must be committed together. */
        public List<Entry> inPieces() {
            if (ops.size() <= MOST_WHOLE_OPS && encode().length <= MOST_WHOLE_BYTES) {
                return List.of(this);
            }
            List<Entry> pieces = new ArrayList<>(Packing.pack(this));
            pieces.add(new LongApply(pieces.size()));
            return pieces;
        }
    }

    /** Stands for the {@link Apply} that is packed in so many parts just before it. */
    record LongApply(int parts) implements Entry {}

    /** A piece of the snapshot or the long apply that follows, in Base64. */
    record Part(String data) implements Entry {}

    /**
     * Takes the place of all of the session's earlier entries.
     *
     * @param parts how many parts came just before it
     * @param asleep whether the session was put away, and need not be restored until it is asked for
     * @param status for listing it until then
     */
    record Snapshot(
            List<Lifecycle.StoredFile> files,
            Map<String, String> settings,
            int parts,
            boolean asleep,
            @Nullable SessionStatus status)
            implements Entry {}

    /** A session was closed. */
    record Close() implements Entry {}

    /** Says nothing. It is written for the sake of its transaction's marker. */
    record Seal() implements Entry {}

    /**
     * Which records of the edits partition have been answered. Every transaction ends with one.
     *
     * @param next the lowest offset that has not
     * @param ahead for each key that has overtaken {@code next}, its last offset that has
     */
    record Progress(long next, Map<String, Long> ahead) implements Entry {}

    @JsonProperty("v")
    default int version() {
        return VERSION;
    }

    default byte[] encode() {
        return Json.write(this);
    }

    /**
     * Reads a stored record.
     *
     * @throws IOException if the record is damaged, or of another version
     */
    static Entry decode(byte[] json) throws IOException {
        int version = Json.versionOf(json);
        if (version != VERSION) {
            throw new IOException("it is of version " + version + ", and this server reads version " + VERSION);
        }
        return Json.readWhole(json, Entry.class);
    }
}
