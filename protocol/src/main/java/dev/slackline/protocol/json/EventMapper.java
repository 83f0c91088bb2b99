package dev.slackline.protocol.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import dev.slackline.protocol.Fine;
import dev.slackline.protocol.Result;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import org.jspecify.annotations.Nullable;

/** Databind as set up for what a server says: rounded numbers, nulls written, and fields from later releases ignored. */
final class EventMapper {
    static final ObjectMapper MAPPER = Json.builder()
            .addModule(module())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            // An untyped result keeps its digits when it is written again.
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();

    private EventMapper() {}

    private static SimpleModule module() {
        SimpleModule module = new SimpleModule()
                .addSerializer(Double.class, new Rounded(Decimals.USUAL_PLACES))
                .addSerializer(double.class, new Rounded(Decimals.USUAL_PLACES))
                .addDeserializer(double.class, new NullAsNan())
                .addDeserializer(Result.class, new Wrap<>(Result.Untyped.class, Result.class));
        for (Class<?> type : Names.recordsOf(Result.class).values()) {
            if (type == Result.Untyped.class || Names.isBareList(type)) {
                addBare(module, type);
            }
        }
        return module;
    }

    private static <T> void addBare(SimpleModule module, Class<T> type) {
        module.addSerializer(type, new Unwrap(type)).addDeserializer(type, new Wrap<>(type, type));
    }

    private static final class Rounded extends JsonSerializer<Double> implements ContextualSerializer {
        private final int places;

        Rounded(int places) {
            this.places = places;
        }

        @Override
        public JsonSerializer<?> createContextual(SerializerProvider provider, @Nullable BeanProperty property) {
            boolean fine = property != null && property.getAnnotation(Fine.class) != null;
            return fine ? new Rounded(Decimals.FINE_PLACES) : this;
        }

        @Override
        public void serialize(Double value, JsonGenerator out, SerializerProvider provider) throws IOException {
            Decimals.write(out, value, places, new char[Decimals.SCRATCH_CHARS]);
        }
    }

    /** A number that was not finite must not come back as a plausible zero. */
    private static final class NullAsNan extends JsonDeserializer<Double> {
        @Override
        public Double deserialize(JsonParser in, DeserializationContext context) throws IOException {
            return in.getDoubleValue();
        }

        @Override
        public Double getNullValue(DeserializationContext context) {
            return Double.NaN;
        }
    }

    /** Writes a record as its one component. */
    private static final class Unwrap extends JsonSerializer<Object> {
        private final RecordComponent only;

        Unwrap(Class<?> type) {
            only = type.getRecordComponents()[0];
        }

        @Override
        public void serialize(Object value, JsonGenerator out, SerializerProvider provider) throws IOException {
            try {
                provider.defaultSerializeValue(only.getAccessor().invoke(value), out);
            } catch (ReflectiveOperationException e) {
                throw new IOException(e);
            }
        }
    }

    /** Reads a record from its one component. */
    private static final class Wrap<T> extends JsonDeserializer<T> {
        private final RecordComponent only;
        private final Class<T> declared;

        Wrap(Class<? extends T> type, Class<T> declared) {
            this.only = type.getRecordComponents()[0];
            this.declared = declared;
        }

        @Override
        public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
            Object value = context.readValue(in, context.getTypeFactory().constructType(only.getGenericType()));
            try {
                return declared.cast(
                        only.getDeclaringRecord().getConstructor(only.getType()).newInstance(value));
            } catch (ReflectiveOperationException e) {
                throw new IOException(e);
            }
        }
    }
}
