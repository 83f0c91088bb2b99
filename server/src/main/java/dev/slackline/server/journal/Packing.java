package dev.slackline.server.journal;

import dev.slackline.protocol.json.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Stores a value of any size as gzipped JSON, in parts that each fit a record. */
final class Packing {
    private static final int PART_BYTES = 512 << 10;

    private Packing() {}

    static List<Entry.Part> pack(Object value) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            Json.write(value, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        byte[] bytes = packed.toByteArray();
        List<Entry.Part> parts = new ArrayList<>();
        for (int from = 0; from < bytes.length; from += PART_BYTES) {
            parts.add(new Entry.Part(Base64.getEncoder()
                    .encodeToString(Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + PART_BYTES)))));
        }
        return parts;
    }

    /** Throws if the parts are damaged. */
    static <T> T unpack(List<Entry.Part> parts, Class<T> type) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try {
            parts.forEach(part -> packed.writeBytes(Base64.getDecoder().decode(part.data())));
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray()))) {
            return Json.readWhole(in.readAllBytes(), type);
        }
    }
}
