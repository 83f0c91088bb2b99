package dev.slackline.protocol.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import dev.slackline.protocol.Op;
import java.io.IOException;
import java.io.OutputStream;

/** Maps records to JSON with every number exact and absent values left out: requests, commands and the journal. */
public final class Json {
    private static final ObjectMapper MAPPER = builder()
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .build();

    private Json() {}

    public static byte[] write(Object value) {
        return write(MAPPER, value);
    }

    /** Closes the stream. */
    public static void write(Object value, OutputStream out) throws IOException {
        MAPPER.writeValue(out, value);
    }

    /** Writes the body of an HTTP reply, with numbers and nulls as in events. */
    public static byte[] writeReply(Object value) {
        return write(EventMapper.MAPPER, value);
    }

    /** The whole number in an object's {@code v} field, read without looking further. */
    public static int versionOf(byte[] json) throws IOException {
        try (JsonParser in = Streams.seekField(json, "v")) {
            return in.getIntValue();
        }
    }

    private static byte[] write(ObjectMapper mapper, Object value) {
        try {
            return mapper.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("No JSON form for " + value.getClass(), e);
        }
    }

    /** Reads what {@link #write} wrote. A field that the type lacks is an error, and so is one that it needs and is absent. */
    public static <T> T readWhole(byte[] json, Class<T> type) throws IOException {
        T value = MAPPER.readValue(json, type);
        if (value == null) {
            throw new IOException("it is null");
        }
        Required.check(value);
        return value;
    }

    /** What every mapper shares: snake case, and operations told apart by their {@code op} field. */
    static JsonMapper.Builder builder() {
        JsonMapper.Builder builder = JsonMapper.builder(Streams.newFactory())
                .propertyNamingStrategy(new SnakeCase())
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .addMixIn(Op.class, Tagged.class);
        Names.OPS.forEach((name, type) -> builder.registerSubtypes(new NamedType(type, name)));
        return builder;
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = Names.OP)
    private interface Tagged {}

    /** The streaming reader's rule, so that the two cannot disagree on a name. */
    private static final class SnakeCase extends PropertyNamingStrategies.NamingBase {
        @Override
        public String translate(String name) {
            return Names.snakeCase(name);
        }
    }
}
