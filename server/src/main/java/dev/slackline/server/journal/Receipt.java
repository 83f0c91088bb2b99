package dev.slackline.server.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.format.text.Sha256;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.Json;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of a request that names its client, so that it is known if it comes again.
 *
 * @param key the first 64 bits of the SHA-256 of its client and id, as {@code digest} is of its operations
 * @param offset its record's in {@code slackline.edits}
 * @param time the timestamp of its answer in {@code slackline.events}
 */
public record Receipt(long key, long digest, long offset, long time) {
    public static Receipt of(String client, Request request, long offset, long time) {
        byte[] content = Json.write(new Request(null, null, request.ifRevision(), request.ops()));
        return new Receipt(keyOf(client, request.id()), hash(content), offset, time);
    }

    public static long keyOf(String client, @Nullable String id) {
        return hash((client.length() + ":" + client + (id == null ? "" : ":" + id)).getBytes(UTF_8));
    }

    private static long hash(byte[] bytes) {
        return ByteBuffer.wrap(Sha256.digest().digest(bytes)).getLong();
    }
}
