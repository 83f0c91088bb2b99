package dev.slackline.server.answers;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How the values that many operations share are read from a request and written in a result. */
public final class Fields {
    private Fields() {}

    /** The first is the default. */
    public static String oneOf(String field, @Nullable String value, String first, String second) {
        if (value != null && !value.equals(first) && !value.equals(second)) {
            throw new InputException(
                    Refusal.BAD_FIELD, field + " cannot be \"" + value + "\". Use " + first + " or " + second + ".");
        }
        return value == null ? first : value;
    }

    /** The mode that a field {@code check} names. */
    static int mode(@Nullable String check) {
        return oneOf("check", check, "setup", "hold").equals("setup") ? LATE : EARLY;
    }

    static int count(@Nullable Integer count, int usual) {
        return count(count, usual, Integer.MAX_VALUE);
    }

    static int count(@Nullable Integer count, int usual, int most) {
        if (count != null && (count < 0 || count > most)) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "count is " + count + ". Give 0 " + (most == Integer.MAX_VALUE ? "or more." : "to " + most + "."));
        }
        return count == null ? usual : count;
    }

    /** The engines have NaN or an infinity for a value that does not exist. */
    public static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static String edgeName(int edge) {
        return edge == RISE ? "rise" : "fall";
    }
}
