package dev.slackline.engines.platform;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads and writes the {@code .platform} format: one field to a line, each once. */
public final class PlatformFile {
    public static final String EXTENSION = "platform";

    static final int MOST_SITES = 1 << 24;

    /** In µm: five of the coarsest database units, so that no two sites round to one place. */
    static final double LEAST_SITE = 0.05;

    /** In µm, so that every site is a DEF coordinate at the finest units. */
    private static final int REACH = 50_000;

    private static final String HEADER = "slackline_platform";
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern SPACE = Pattern.compile("[\\s\\h]+");

    /** Each field with values to show in a message. */
    private static final Map<String, String> EXAMPLES = new TreeMap<>(Map.of(
            "origin",
            "0 0",
            "tiles",
            "20 22",
            "columns",
            "LLFLF",
            "sites_per_column",
            "64",
            "site",
            "1.4 1.4",
            "clocks",
            "32",
            "clocks_per_tile",
            "4",
            "supply",
            "1.1",
            "column_leakage",
            "1.5 5",
            "clock_capacitance",
            "16 8 4 2 1"));

    private record Line(int number, List<String> values) {}

    private final String file;
    private final Map<String, Line> lines = new HashMap<>();
    private int last;

    private PlatformFile(String file) {
        this.file = file;
    }

    /** Throws {@link InputException} with the line, the field and the cure. */
    public static Platform read(SourceFile source) {
        PlatformFile reader = new PlatformFile(source.name());
        TextFiles.read(source).lines().forEach(reader::take);
        return reader.build();
    }

    private void take(String line) {
        last++;
        int comment = line.indexOf('#');
        List<String> words = SPACE.splitAsStream(comment < 0 ? line : line.substring(0, comment))
                .filter(word -> !word.isEmpty())
                .toList();
        if (words.isEmpty()) {
            return;
        }
        String field = words.get(0);
        if (lines.isEmpty() && !words.equals(List.of(HEADER, "1"))) {
            throw InputException.at(
                    file,
                    last,
                    field.equals(HEADER)
                            ? HEADER
                                    + " is not version 1, the only one known. Write the file again with `slackline platform`."
                            : "This is not a platform's first line. Start with `" + HEADER + " 1`.");
        }
        if (!field.equals(HEADER) && !EXAMPLES.containsKey(field)) {
            throw InputException.at(
                    file,
                    last,
                    "A platform has no field "
                            + field.substring(0, Math.min(field.length(), 40)).replaceAll("\\p{Cc}", "?") + ". Use "
                            + String.join(", ", EXAMPLES.keySet()) + ".");
        }
        Line earlier = lines.put(field, new Line(last, words.subList(1, words.size())));
        if (earlier != null) {
            throw InputException.at(file, last, field + " is on line " + earlier.number() + " too. Keep one.");
        }
    }

    private Platform build() {
        if (lines.isEmpty()) {
            throw InputException.at(file, 1, "The platform is empty. Make one with `slackline platform`.");
        }
        double[] origin = numbers("origin", 2, -REACH, REACH);
        int[] tiles = counts("tiles", 2, 1024);
        if (tiles[1] % 2 != 0) {
            throw wrong("tiles", "an even number of rows, since the trunk runs between the halves");
        }
        String pattern = String.join("", line("columns").values());
        if (!pattern.matches("[LF]{1,256}")) {
            throw wrong("columns", "1 to 256 letters, L for logic and F for registers");
        }
        int depth = counts("sites_per_column", 1, 1024)[0];
        if ((long) tiles[0] * tiles[1] * pattern.length() * depth > MOST_SITES) {
            throw wrong("tiles", "fewer, for at most " + MOST_SITES + " sites in all");
        }
        double[] site = numbers("site", 2, LEAST_SITE, REACH);
        if (origin[0] + site[0] * tiles[0] * pattern.length() > REACH
                || origin[1] + site[1] * tiles[1] * depth > REACH) {
            throw wrong("site", "a size in µm at which the platform ends within " + REACH + " µm");
        }
        double[] leakage = numbers("column_leakage", 2, 0, 1e6);
        double[] loads = numbers("clock_capacitance", 5, 0, 1e6);
        return new Platform(
                origin[0],
                origin[1],
                tiles[0],
                tiles[1],
                pattern,
                depth,
                site[0],
                site[1],
                counts("clocks", 1, 1024)[0],
                counts("clocks_per_tile", 1, 1024)[0],
                new Platform.Electrical(
                        numbers("supply", 1, 0.01, 100)[0],
                        leakage[0],
                        leakage[1],
                        loads[0],
                        loads[1],
                        loads[2],
                        loads[3],
                        loads[4]));
    }

    private Line line(String field) {
        Line line = lines.get(field);
        if (line == null) {
            throw InputException.at(
                    file, last, field + " is missing. Add a line such as `" + field + " " + EXAMPLES.get(field) + "`.");
        }
        return line;
    }

    private double[] parsed(String field) {
        return line(field).values().stream()
                .mapToDouble(word ->
                        word.length() < 64 && NUMBER.matcher(word).matches() ? Double.parseDouble(word) : Double.NaN)
                .toArray();
    }

    private double[] numbers(String field, int count, double least, double most) {
        double[] values = parsed(field);
        if (values.length != count || !Arrays.stream(values).allMatch(value -> value >= least && value <= most)) {
            throw wrong(
                    field,
                    (count == 1 ? "a number" : count + " numbers") + " from " + text(least) + " to " + text(most));
        }
        return values;
    }

    private int[] counts(String field, int count, int most) {
        double[] values = parsed(field);
        if (values.length != count
                || !Arrays.stream(values).allMatch(value -> value >= 1 && value <= most && value == Math.rint(value))) {
            throw wrong(field, (count == 1 ? "a whole number" : count + " whole numbers") + " from 1 to " + most);
        }
        return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
    }

    private InputException wrong(String field, String expected) {
        return InputException.at(
                file,
                line(field).number(),
                field + " is wrong. Give " + expected + ", as in `" + field + " " + EXAMPLES.get(field) + "`.");
    }

    public static String write(Platform platform) {
        Platform.Electrical power = platform.electrical();
        return String.join(
                "\n",
                HEADER + " 1",
                "origin " + text(platform.left(), platform.bottom()) + "  # um",
                "tiles " + text(platform.across(), platform.up()),
                "columns " + platform.pattern(),
                "sites_per_column " + platform.depth(),
                "site " + text(platform.siteWidth(), platform.siteHeight()) + "  # um",
                "clocks " + platform.clocks(),
                "clocks_per_tile " + platform.clocksPerTile(),
                "supply " + text(power.supply()) + "  # V",
                "column_leakage " + text(power.logicLeakage(), power.registerLeakage()) + "  # uW: logic, registers",
                "clock_capacitance "
                        + text(power.trunk(), power.spine(), power.tile(), power.column(), power.register())
                        + "  # fF: trunk, spine, tile, column, register\n");
    }

    private static String text(double... values) {
        return Arrays.stream(values)
                .mapToObj(
                        value -> BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
                .collect(Collectors.joining(" "));
    }
}
