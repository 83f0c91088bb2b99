package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.protocol.json.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Methods' options as the command line has them. */
final class MethodOptions {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private MethodOptions() {}

    /** Reads each text as whichever type its option takes. One that fits none stays text, for the runner to refuse. */
    static Map<String, Object> parse(Method method, Map<String, String> texts) {
        Map<String, Object> values = new LinkedHashMap<>();
        texts.forEach((name, text) -> {
            Option<?> option = JobRunner.option(method, name);
            values.put(
                    name,
                    readings(text)
                            .filter(value -> option.reader().apply(value).isPresent())
                            .findFirst()
                            .orElse(text));
        });
        return values;
    }

    /** The lines of the help that list the methods. */
    static List<String> help(List<Method> methods) {
        List<String> lines = new ArrayList<>(List.of("", "Methods, and their options with the defaults:"));
        for (Method method : methods) {
            lines.add("");
            addWrapped(lines, "", method.name() + ": " + method.summary());
            for (Option<?> option : JobRunner.options(method)) {
                lines.add("  " + option.name() + "=" + text(option.fallback()) + " (" + option.expected() + ")");
                addWrapped(lines, "      ", option.help());
            }
        }
        return lines;
    }

    /** Picocli would wrap it too, but lose the indent. */
    private static void addWrapped(List<String> lines, String indent, String text) {
        HelpText.wrap(text, indent.length() + 1).forEach(line -> lines.add(indent + line));
    }

    private static Stream<Object> readings(String text) {
        Stream.Builder<Object> readings = Stream.builder();
        if (text.equals("true") || text.equals("false")) {
            readings.add(Boolean.valueOf(text));
        } else if (NUMBER.matcher(text).matches()) {
            readings.add(Double.valueOf(text));
        }
        try {
            if (text.startsWith("{")) {
                readings.add(Json.readWhole(text.getBytes(UTF_8), Map.class));
            }
        } catch (IOException e) {
            return Stream.empty();
        }
        return readings.add(text.isEmpty() ? List.of() : List.of(text.split(",", -1)))
                .build();
    }

    private static String text(Object value) {
        if (value instanceof Double amount) {
            return BigDecimal.valueOf(amount).stripTrailingZeros().toPlainString();
        }
        return value instanceof List<?> items
                ? items.stream().map(String::valueOf).collect(Collectors.joining(","))
                : value.toString();
    }
}
