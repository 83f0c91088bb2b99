package dev.slackline.protocol.json;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the nulls that databind lets into records whose fields may not have them. */
final class Required {
    private record Field(String name, Method accessor, boolean optional) {}

    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = Arrays.stream(type.getRecordComponents())
                    .filter(component -> !component.getType().isPrimitive())
                    .map(component -> new Field(
                            Names.snakeCase(component.getName()),
                            component.getAccessor(),
                            component.getAnnotatedType().isAnnotationPresent(Nullable.class)))
                    .toList();
            fields.forEach(field -> field.accessor().setAccessible(true));
            return fields;
        }
    };

    private Required() {}

    static void check(Object value) throws IOException {
        if (value instanceof Record) {
            for (Field field : FIELDS.get(value.getClass())) {
                checkField(value, field);
            }
        } else if (value instanceof Map<?, ?> map) {
            check(map.values());
        } else if (value instanceof Collection<?> items) {
            for (Object item : items) {
                if (item == null) {
                    throw new IOException("a list or a map in it holds null");
                }
                check(item);
            }
        }
    }

    private static void checkField(Object owner, Field field) throws IOException {
        try {
            Object value = field.accessor().invoke(owner);
            if (value != null) {
                check(value);
            } else if (!field.optional()) {
                throw new IOException("its field \"" + field.name() + "\" is missing");
            }
        } catch (ReflectiveOperationException e) {
            throw new IOException(e);
        }
    }
}
