package dev.slackline.protocol.json;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.lang.reflect.RecordComponent;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Derives the names on the wire from the records. */
public final class Names {
    /** The field that tells an operation's record. */
    public static final String OP = "op";

    /** Every operation's record, by its name on the wire. */
    static final Map<String, Class<?>> OPS = recordsOf(Op.class);

    private Names() {}

    /** The records under a sealed interface, by their names on the wire. Sorted, since the compiler's order varies between builds. */
    public static Map<String, Class<?>> recordsOf(Class<?> sealed) {
        Map<String, Class<?>> records = new TreeMap<>();
        for (Class<?> member : sealed.getPermittedSubclasses()) {
            if (member.isRecord()) {
                records.put(snakeCase(member.getSimpleName()), member);
            } else {
                records.putAll(recordsOf(member));
            }
        }
        return Collections.unmodifiableMap(records);
    }

    /** Whether a record is a result that is written as its one component, a list. */
    public static boolean isBareList(Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        return Result.class.isAssignableFrom(type) && components.length == 1 && components[0].getType() == List.class;
    }

    public static String snakeCase(String name) {
        StringBuilder snake = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (i > 0 && Character.isUpperCase(c)) {
                snake.append('_');
            }
            snake.append(Character.toLowerCase(c));
        }
        return snake.toString();
    }
}
