package dev.slackline.server.limits;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The value of each {@link Limit}. Immutable. */
public final class ServerLimits {
    public static final ServerLimits USUAL = new ServerLimits(Map.of());

    private static final Pattern AMOUNT = Pattern.compile("(\\d{1,9})([kMG]?)");

    private final Map<Limit, Long> stated;

    private ServerLimits(Map<Limit, Long> stated) {
        this.stated = stated;
    }

    /**
     * Reads whole numbers, where k, M and G are powers of 1024.
     *
     * @throws InputException if a name or a value is wrong
     */
    public static ServerLimits parse(Map<String, String> texts) {
        Map<String, Limit> known = Arrays.stream(Limit.values()).collect(Collectors.toMap(Limit::key, limit -> limit));
        Map<Limit, Long> stated = new EnumMap<>(Limit.class);
        texts.forEach((key, text) -> {
            Limit limit = known.get(key);
            if (limit == null) {
                throw new InputException(
                        Refusal.BAD_FIELD,
                        "No limit " + key + ". The limits are " + String.join(", ", new TreeSet<>(known.keySet()))
                                + ".");
            }
            stated.put(limit, amount(limit, text));
        });
        return new ServerLimits(stated);
    }

    private static long amount(Limit limit, String text) {
        Matcher amount = AMOUNT.matcher(text);
        long value = amount.matches()
                ? Long.parseLong(amount.group(1))
                        << (10 * List.of("", "k", "M", "G").indexOf(amount.group(2)))
                : -1;
        if (value < limit.least || value > limit.most) {
            String range = limit.most >= Integer.MAX_VALUE && value < limit.least
                    ? "at least " + limit.least
                    : "from " + limit.least + " to " + limit.most;
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "The limit " + limit.key() + " must be a whole number, " + range + ", not " + text
                            + ". It may end in k, M or G.");
        }
        return value;
    }

    public long of(Limit limit) {
        return stated.getOrDefault(limit, limit.usual);
    }

    /** For a limit whose range fits. */
    public int count(Limit limit) {
        return Math.toIntExact(of(limit));
    }

    /** For a limit in seconds. */
    public Duration duration(Limit limit) {
        return Duration.ofSeconds(of(limit));
    }
}
