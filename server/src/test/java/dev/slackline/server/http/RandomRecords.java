package dev.slackline.server.http;

import dev.slackline.protocol.Result;
import dev.slackline.protocol.json.Names;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Seeded instances of the protocol's records, with nulls and empty lists wherever their types allow. */
final class RandomRecords {
    private static final int DEEPEST = 5;

    private final Random random;

    RandomRecords(Random random) {
        this.random = random;
    }

    static List<Class<?>> recordsOf(Class<?> sealed) {
        return Names.recordsOf(sealed).values().stream()
                .filter(type -> type != Result.Untyped.class)
                .toList();
    }

    <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    Object make(Class<?> type) {
        return make(type, 0);
    }

    private Object make(Class<?> type, int depth) {
        if (type.isEnum()) {
            return pick(List.of(type.getEnumConstants()));
        }
        if (type.isSealed()) {
            return make(pick(recordsOf(type)), depth);
        }
        List<RecordComponent> components = List.of(type.getRecordComponents());
        try {
            return type.getConstructor(
                            components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
                    .newInstance(components.stream()
                            .map(component -> value(component.getAnnotatedType(), depth + 1))
                            .toArray());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot make a " + type, e);
        }
    }

    private Object value(AnnotatedType type, int depth) {
        if (type.isAnnotationPresent(Nullable.class) && random.nextInt(3) == 0) {
            return null;
        }
        if (type instanceof AnnotatedParameterizedType generic) {
            AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
            List<Object> items = new ArrayList<>(Stream.generate(() -> value(arguments[arguments.length - 1], depth))
                    .limit(depth > DEEPEST ? 0 : random.nextInt(3))
                    .toList());
            Map<String, Object> named = new HashMap<>();
            items.forEach(item -> named.put("key" + named.size(), item));
            return ((ParameterizedType) type.getType()).getRawType() == Map.class ? named : items;
        }
        Class<?> plain = (Class<?>) type.getType();
        return switch (plain.getSimpleName()) {
            case "String" -> pick(List.of("", "u1/A", "é\"\n"));
            case "double", "Double" -> random.nextInt(4000) / 8.0 - 100;
            case "int", "Integer" -> random.nextInt(3);
            case "long", "Long" -> (long) random.nextInt(3) << 40;
            case "boolean", "Boolean" -> random.nextBoolean();
            case "Object" -> pick(List.<Object>of(1, 0.5, true, "a", List.of("a"), Map.of("a", List.of(1))));
            default -> make(plain, depth);
        };
    }
}
