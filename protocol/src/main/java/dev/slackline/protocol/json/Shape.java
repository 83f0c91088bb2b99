package dev.slackline.protocol.json;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import dev.slackline.protocol.Op;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A record's fields as JSON has them. Reflection finds them once, so that reading needs none. */
final class Shape {
    enum Kind {
        TEXT("a string"),
        NUMBER("a finite number"),
        INT("a whole number of at most 32 bits"),
        LONG("a whole number of at most 64 bits"),
        FLAG("true or false"),
        LIST("a list"),
        MAP("an object"),
        OP("an object such as {\"op\": \"get_endpoints\"}"),
        RECORD("an object"),
        ANY("true, false, a finite number, a string, a list or an object");

        final String wanted;

        Kind(String wanted) {
            this.wanted = wanted;
        }
    }

    /** {@code element} is for a list or a map. */
    record ValueType(
            Kind kind, Class<?> javaClass, @Nullable ValueType element) {}

    record Field(String name, ValueType type, boolean optional) {}

    private static final ClassValue<Shape> SHAPES = new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
            return new Shape(type);
        }
    };

    final String name;
    final Field[] fields;

    /** The index of the map that takes the fields with any other name, or -1. */
    final int others;

    private final Constructor<?> constructor;

    private Shape(Class<?> type) {
        name = Names.snakeCase(type.getSimpleName());
        RecordComponent[] components = type.getRecordComponents();
        Class<?>[] parameters = new Class<?>[components.length];
        fields = new Field[components.length];
        others = IntStream.range(0, fields.length)
                .filter(i -> components[i].getAccessor().isAnnotationPresent(JsonAnyGetter.class))
                .findFirst()
                .orElse(-1);
        for (int i = 0; i < fields.length; i++) {
            RecordComponent component = components[i];
            parameters[i] = component.getType();
            fields[i] = new Field(
                    // Jackson interns the names that it reads, so most comparisons end at the reference.
                    Names.snakeCase(component.getName()).intern(),
                    valueType(component.getGenericType()),
                    component.getAnnotatedType().isAnnotationPresent(Nullable.class));
        }
        try {
            constructor = type.getDeclaredConstructor(parameters);
            constructor.setAccessible(true);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(type + " has no canonical constructor", e);
        }
    }

    static Shape of(Class<?> type) {
        return SHAPES.get(type);
    }

    /** Returns -1 if there is no such field. */
    int indexOf(String field) {
        for (int i = 0; i < fields.length; i++) {
            if (fields[i].name.equals(field) && i != others) {
                return i;
            }
        }
        return -1;
    }

    List<String> fieldNames() {
        return Arrays.stream(fields).map(Field::name).toList();
    }

    Object create(@Nullable Object[] values) {
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot create " + name, e);
        }
    }

    private static ValueType valueType(Type type) {
        if (type instanceof ParameterizedType generic) {
            Class<?> container = (Class<?>) generic.getRawType();
            Type[] arguments = generic.getActualTypeArguments();
            return new ValueType(kindOf(container), container, valueType(arguments[arguments.length - 1]));
        }
        Class<?> plain = (Class<?>) type;
        return new ValueType(kindOf(plain), plain, null);
    }

    private static Kind kindOf(Class<?> type) {
        if (type == Op.class) {
            return Kind.OP;
        }
        if (type.isRecord()) {
            return Kind.RECORD;
        }
        return switch (type.getSimpleName()) {
            case "String" -> Kind.TEXT;
            case "double", "Double" -> Kind.NUMBER;
            case "int", "Integer" -> Kind.INT;
            case "long", "Long" -> Kind.LONG;
            case "boolean", "Boolean" -> Kind.FLAG;
            case "List" -> Kind.LIST;
            case "Map" -> Kind.MAP;
            case "Object" -> Kind.ANY;
            default -> throw new IllegalArgumentException("A request cannot hold a " + type);
        };
    }
}
