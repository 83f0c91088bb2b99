package dev.slackline.engines.job;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One of a method's options.
 *
 * @param help one sentence
 * @param expected what a value must be, to follow "Give"
 * @param reader takes a boolean, number, string or list as JSON has them, and gives nothing for a wrong one
 */
public record Option<T>(String name, T fallback, String help, String expected, Function<Object, Optional<T>> reader) {
    public static Option<Boolean> flag(String name, boolean fallback, String help) {
        return new Option<>(
                name,
                fallback,
                help,
                "true or false",
                value -> value instanceof Boolean flag ? Optional.of(flag) : Optional.empty());
    }

    public static Option<Integer> count(String name, int fallback, int least, int most, String help) {
        return new Option<>(
                name,
                fallback,
                help,
                "a whole number from " + least + " to " + most,
                value -> number(value, least, most)
                        .filter(number -> number == Math.rint(number))
                        .map(Double::intValue));
    }

    public static Option<Double> amount(String name, double fallback, int least, int most, String help) {
        return new Option<>(
                name, fallback, help, "a number from " + least + " to " + most, value -> number(value, least, most));
    }

    /** Empty unless given. One name may stand without its list. */
    public static Option<List<String>> names(String name, String help) {
        return new Option<>(name, List.of(), help, "a list of names", value -> {
            List<?> items = value instanceof List<?> list ? list : List.of(value);
            return items.stream().allMatch(String.class::isInstance)
                    ? Optional.of(items.stream().map(String.class::cast).toList())
                    : Optional.empty();
        });
    }

    /** Empty unless given. */
    public static Option<String> name(String name, String help) {
        return new Option<>(
                name, "", help, "a name", value -> value instanceof String text ? Optional.of(text) : Optional.empty());
    }

    /** One of some words, of which the first is the default. */
    public static Option<String> word(String name, String help, String... words) {
        return new Option<>(
                name,
                words[0],
                help,
                "one of " + String.join(", ", words),
                value -> Stream.of(words).filter(value::equals).findAny());
    }

    /** Names, each with a least and a most number above 0. Empty unless given. */
    public static Option<Map<String, List<Double>>> ranges(String name, String help) {
        return new Option<>(name, Map.of(), help, "an object such as {\"alu/*\": [1, 4]}", value -> {
            Map<String, List<Double>> ranges = new TreeMap<>();
            if (value instanceof Map<?, ?> given) {
                given.forEach((key, range) -> range(range).ifPresent(ends -> ranges.put(key.toString(), ends)));
                return ranges.size() == given.size() ? Optional.of(ranges) : Optional.empty();
            }
            return Optional.empty();
        });
    }

    private static Optional<List<Double>> range(Object value) {
        return value instanceof List<?> ends && ends.size() == 2
                ? number(ends.get(0), 0, Double.MAX_VALUE)
                        .flatMap(least ->
                                number(ends.get(1), least, Double.MAX_VALUE).map(most -> List.of(least, most)))
                : Optional.empty();
    }

    private static Optional<Double> number(Object value, double least, double most) {
        return value instanceof Number number && number.doubleValue() >= least && number.doubleValue() <= most
                ? Optional.of(number.doubleValue())
                : Optional.empty();
    }

    /** The given value, or else the fallback. */
    T in(Map<String, ?> given) {
        Object value = given.get(name);
        return value == null
                ? fallback
                : reader.apply(value)
                        .orElseThrow(() ->
                                new InputException(Refusal.BAD_FIELD, name + " is wrong. Give " + expected + "."));
    }
}
