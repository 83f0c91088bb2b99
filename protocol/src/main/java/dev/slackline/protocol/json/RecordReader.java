package dev.slackline.protocol.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.slackline.protocol.wire.Codes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reads records strictly from a stream of tokens. Each method starts on a value's first token and ends on its last. */
final class RecordReader {
    private static final Shape.ValueType ANY = new Shape.ValueType(Shape.Kind.ANY, Object.class, null);

    private final BiFunction<String, Iterable<String>, String> suggest;

    RecordReader(BiFunction<String, Iterable<String>, String> suggest) {
        this.suggest = suggest;
    }

    /** Reads the fields from here to the object's end. For an operation, its {@code op} field has been read. */
    Object fields(JsonParser in, Shape shape, boolean isOp) throws IOException, Misfit {
        Shape.Field[] fields = shape.fields;
        @Nullable Object[] values = new Object[fields.length];
        Map<String, @Nullable Object> others = shape.others < 0 ? null : new HashMap<>();
        long seen = 0;
        for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
            int index = shape.indexOf(name);
            if (index < 0) {
                if ((isOp && name.equals(Names.OP)) || (others != null && others.containsKey(name))) {
                    throw duplicate(name);
                }
                if (others == null) {
                    throw unknownField(shape, name);
                }
                others.put(name, in.nextToken() == JsonToken.VALUE_NULL ? null : value(in, ANY, name));
                continue;
            }
            if ((seen & (1L << index)) != 0) {
                throw duplicate(name);
            }
            seen |= 1L << index;
            Shape.Field field = fields[index];
            if (in.nextToken() != JsonToken.VALUE_NULL || !field.optional()) {
                values[index] = value(in, field.type(), name);
            }
        }
        if (others != null) {
            // As with any optional field, null stands for leaving it out.
            others.values().removeIf(Objects::isNull);
            values[shape.others] = others;
        }
        for (int i = 0; i < fields.length; i++) {
            if (values[i] == null && !fields[i].optional()) {
                throw missing(fields[i].name(), fields[i].type().kind().wanted);
            }
        }
        return shape.create(values);
    }

    private Object value(JsonParser in, Shape.ValueType type, String name) throws IOException, Misfit {
        JsonToken token = in.currentToken();
        Object value = switch (type.kind()) {
            case TEXT -> token == JsonToken.VALUE_STRING ? in.getText() : null;
            case NUMBER -> token.isNumeric() && Double.isFinite(in.getDoubleValue()) ? in.getDoubleValue() : null;
            case INT -> isWhole(in, JsonParser.NumberType.INT) ? in.getIntValue() : null;
            case LONG -> isWhole(in, JsonParser.NumberType.LONG) ? in.getLongValue() : null;
            case FLAG -> token.isBoolean() ? in.getBooleanValue() : null;
            case LIST -> token == JsonToken.START_ARRAY ? list(in, requireNonNull(type.element()), name) : null;
            case MAP -> token == JsonToken.START_OBJECT ? map(in, requireNonNull(type.element())) : null;
            case OP -> token == JsonToken.START_OBJECT ? op(in) : null;
            case RECORD -> token == JsonToken.START_OBJECT ? fields(in, Shape.of(type.javaClass()), false) : null;
            case ANY -> untyped(in, name);
        };
        if (value == null) {
            throw wrongType(in, name, type.kind().wanted);
        }
        return value;
    }

    /** Gives the classes that databind would. */
    private @Nullable Object untyped(JsonParser in, String name) throws IOException, Misfit {
        return switch (in.currentToken()) {
            case VALUE_STRING -> in.getText();
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            case VALUE_NUMBER_INT -> in.getNumberValue();
            case VALUE_NUMBER_FLOAT -> Double.isFinite(in.getDoubleValue()) ? in.getDoubleValue() : null;
            case START_ARRAY -> list(in, ANY, name);
            case START_OBJECT -> map(in, ANY);
            default -> null;
        };
    }

    private static boolean isWhole(JsonParser in, JsonParser.NumberType widest) throws IOException {
        return in.currentToken() == JsonToken.VALUE_NUMBER_INT
                && (in.getNumberType() == JsonParser.NumberType.INT || in.getNumberType() == widest);
    }

    private List<Object> list(JsonParser in, Shape.ValueType element, String name) throws IOException, Misfit {
        List<Object> items = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
            try {
                items.add(value(in, element, ""));
            } catch (Misfit misfit) {
                throw misfit.within(name, items.size(), element.kind() == Shape.Kind.OP);
            }
        }
        return List.copyOf(items);
    }

    private Map<String, Object> map(JsonParser in, Shape.ValueType element) throws IOException, Misfit {
        Map<String, Object> entries = new LinkedHashMap<>();
        for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
            in.nextToken();
            if (entries.put(key, value(in, element, key)) != null) {
                throw duplicate(key);
            }
        }
        return Collections.unmodifiableMap(entries);
    }

    private Object op(JsonParser in) throws IOException, Misfit {
        return Names.OP.equals(in.nextFieldName()) ? fields(in, opShape(in), true) : opNamedLate(in);
    }

    /** Sets the other fields aside until {@code op} has told what they mean. */
    private Object opNamedLate(JsonParser in) throws IOException, Misfit {
        Shape shape = null;
        try (TokenBuffer others = new TokenBuffer(in)) {
            others.writeStartObject();
            for (; in.currentToken() == JsonToken.FIELD_NAME; in.nextToken()) {
                if (shape == null && in.currentName().equals(Names.OP)) {
                    shape = opShape(in);
                } else {
                    others.copyCurrentStructure(in);
                }
            }
            others.writeEndObject();
            if (shape == null) {
                throw missing(Names.OP, "an operation's name, such as \"replace_cell\"");
            }
            try (JsonParser again = others.asParserOnFirstToken()) {
                return fields(again, shape, true);
            }
        }
    }

    private Shape opShape(JsonParser in) throws IOException, Misfit {
        String name = in.nextTextValue();
        if (name == null) {
            throw wrongType(in, Names.OP, "an operation's name");
        }
        Class<?> type = Names.OPS.get(name);
        if (type == null) {
            throw new Misfit(
                    Codes.UNKNOWN_OP,
                    "No operation " + Misfit.quote(name) + "." + cure(name, Names.OPS.keySet(), "operations"));
        }
        return Shape.of(type);
    }

    private Misfit unknownField(Shape shape, String name) {
        return new Misfit(
                Codes.UNKNOWN_FIELD,
                "No field " + Misfit.quote(name) + " here." + cure(name, shape.fieldNames(), "fields"));
    }

    private String cure(String wrong, Collection<String> names, String plural) {
        if (names.isEmpty()) {
            return " Leave it out: there are no " + plural + ".";
        }
        String suggestion = suggest.apply(wrong, names);
        return suggestion.isEmpty() ? " The " + plural + " are " + String.join(", ", names) + "." : suggestion;
    }

    private static Misfit missing(String name, String wanted) {
        return new Misfit(Codes.MISSING_FIELD, "The field \"" + name + "\" is missing. Give " + wanted + ".");
    }

    private static Misfit duplicate(String name) {
        return new Misfit(Codes.DUPLICATE_FIELD, "The field " + Misfit.quote(name) + " is given twice. Keep one.");
    }

    private static Misfit wrongType(JsonParser in, String name, String wanted) throws IOException {
        String found = switch (in.currentToken()) {
            case START_OBJECT -> "an object";
            case START_ARRAY -> "a list";
            case VALUE_STRING -> "the string " + Misfit.quote(in.getText());
            default -> in.getText();
        };
        String subject = name.isEmpty() ? "This" : "The field " + Misfit.quote(name);
        return new Misfit(Codes.BAD_FIELD, subject + " must be " + wanted + ", not " + found + ".");
    }
}
