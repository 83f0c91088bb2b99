package dev.slackline.protocol.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.protocol.wire.Lifecycle;
import java.io.IOException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reads requests and commands, and says what is wrong with those that it cannot. Thread-safe. */
public final class RequestReader {
    /** The id comes back on every part of an event, so it must be small beside a part. */
    public static final int MOST_ID_CHARACTERS = 1024;

    private static final String EXAMPLE = " Send one JSON object, such as {\"ops\": [{\"op\": \"get_endpoints\"}]}.";

    /** A request with a {@code what_if} nests eight deep. */
    public static final int USUAL_DEPTH = 32;

    private final RecordReader records;
    private final JsonFactory parsers;

    /** Takes a function from a wrong name and the right ones to {@code " Did you mean X?"}, or to nothing. */
    public RequestReader(BiFunction<String, Iterable<String>, String> suggest) {
        this(suggest, USUAL_DEPTH);
    }

    /** Also takes how deep objects and lists may nest. */
    public RequestReader(BiFunction<String, Iterable<String>, String> suggest, int mostDepth) {
        records = new RecordReader(suggest);
        parsers = Streams.newFactory(mostDepth);
    }

    public Request read(byte[] json) throws BadRequestException {
        Request request = read(json, Request.class);
        checkId(request.id());
        return request;
    }

    public Lifecycle.Open readOpen(byte[] json) throws BadRequestException {
        Lifecycle.Open open = read(json, Lifecycle.Open.class);
        checkId(open.id());
        return open;
    }

    public Lifecycle.Plain readPlain(byte[] json) throws BadRequestException {
        Lifecycle.Plain plain = read(json, Lifecycle.Plain.class);
        checkId(plain.id());
        return plain;
    }

    /** The id in a text that is refused for some other reason, if it has one before its first syntax error. */
    public static @Nullable String idOf(byte[] json) {
        return skim(json).id;
    }

    private <T> T read(byte[] json, Class<T> type) throws BadRequestException {
        try (JsonParser in = parsers.createParser(json)) {
            JsonToken first = in.nextToken();
            if (first != JsonToken.START_OBJECT) {
                throw new Misfit(
                        Codes.BAD_JSON, (first == null ? "The request is empty." : "Not a JSON object.") + EXAMPLE);
            }
            Object value = records.fields(in, Shape.of(type), false);
            if (in.nextToken() != null) {
                throw new Misfit(Codes.BAD_JSON, "More text follows the request. Send each request on its own.");
            }
            return type.cast(value);
        } catch (Misfit misfit) {
            // Broken syntax further on is the likelier cause of a field that seems misplaced.
            Skim skim = skim(json);
            throw new BadRequestException(skim.id, skim.fault == null ? misfit.problem() : syntaxProblem(skim.fault));
        } catch (IOException e) {
            throw new BadRequestException(idOf(json), syntaxProblem(e));
        }
    }

    private static void checkId(@Nullable String id) throws BadRequestException {
        if (id != null && id.length() > MOST_ID_CHARACTERS) {
            String message = "The field \"id\" must have at most " + MOST_ID_CHARACTERS + " characters.";
            throw new BadRequestException(null, new Problem(Codes.BAD_FIELD, null, message));
        }
    }

    private record Skim(@Nullable String id, @Nullable IOException fault) {}

    private static Skim skim(byte[] json) {
        String id = null;
        try (JsonParser in = Streams.FACTORY.createParser(json)) {
            if (in.nextToken() == JsonToken.START_OBJECT) {
                for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                    JsonToken value = in.nextToken();
                    if (id == null && name.equals("id") && (value == JsonToken.VALUE_STRING || value.isNumeric())) {
                        id = in.getTextLength() <= MOST_ID_CHARACTERS ? in.getText() : null;
                    }
                    in.skipChildren();
                }
            }
            return new Skim(id, null);
        } catch (IOException e) {
            return new Skim(id, e);
        }
    }

    private Problem syntaxProblem(IOException fault) {
        if (fault instanceof StreamConstraintsException
                && String.valueOf(fault.getMessage()).contains("nesting depth")) {
            int most = parsers.streamReadConstraints().getMaxNestingDepth();
            return new Problem(Codes.TOO_LARGE, null, "The request nests more than " + most + " deep." + EXAMPLE);
        }
        String where = "";
        String what = String.valueOf(fault.getMessage());
        if (fault instanceof JsonProcessingException syntax) {
            JsonLocation location = syntax.getLocation();
            where = location == null || location.getByteOffset() < 0 ? "" : " near byte " + location.getByteOffset();
            // Jackson goes on to advise on its own settings, which are of no use to the sender.
            what = syntax.getOriginalMessage()
                    .replaceFirst("(?s)(: enable `|: was expecting \\(| \\(for | \\(start marker|, from `).*", "");
        }
        return new Problem(Codes.BAD_JSON, null, "Not valid JSON" + where + ": " + what + "." + EXAMPLE);
    }
}
