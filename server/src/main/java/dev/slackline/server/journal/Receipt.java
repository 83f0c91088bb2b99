package dev.slackline.server.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.format.text.Sha256;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.Json;
import java.nio.ByteBuffer;
import java.security.MessageDigest;

/**
 * What is remembered of a request that names its client, so that it is known if it comes again.
 *
 * @param key the first 64 bits of the SHA-256 of its client and id, as {@code digest} is of its operations
 * @param offset its record's in {@code slackline.edits}
 * @param time the timestamp of its answer in {@code slackline.events}
 */
public record Receipt(long key, long digest, long offset, long time) {
    public static Receipt of(String client, Request request, long offset, long time) {
        byte[] name =
                (client.length() + ":" + client + (request.id() == null ? "" : ":" + request.id())).getBytes(UTF_8);
        byte[] content = Json.write(new Request(null, null, request.ifRevision(), request.ops()));
        MessageDigest sha256 = Sha256.digest();
        return new Receipt(
                ByteBuffer.wrap(sha256.digest(name)).getLong(),
                ByteBuffer.wrap(sha256.digest(content)).getLong(),
                offset,
                time);
    }
}
