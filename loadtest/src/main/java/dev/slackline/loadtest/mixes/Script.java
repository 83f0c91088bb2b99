package dev.slackline.loadtest.mixes;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.Json;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * All that one session is told. Its messages are numbered: 0 opens it, the requests follow, and the last two ask for
 * the endpoints and close it. A message's id is its number.
 *
 * @param requests starts the same endless stream each time
 */
public record Script(
        String session, List<SourceFile> files, Map<String, String> settings, Supplier<Supplier<Request>> requests) {
    public static final Request ENDPOINTS = Request.of(new Op.GetEndpoints());

    public static String id(long number) {
        return Long.toString(number);
    }

    public static byte[] encode(Request request, long number) {
        return Json.write(request.withId(id(number)));
    }
}
