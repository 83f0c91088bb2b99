package dev.slackline.engines.analysis;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.layout.Technology;
import dev.slackline.engines.load.DesignReader;
import dev.slackline.engines.seaofwires.SeaOfWires;
import dev.slackline.engines.timing.delay.CeffModel;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.ElmoreModel;
import dev.slackline.engines.timing.wire.WireRc;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How a design is loaded and timed.
 *
 * @param corners each named corner's own Liberty files; empty if there is just the one corner
 * @param simultaneous whether {@code switching} is {@code simultaneous}
 * @param wireR in kΩ/µm, or NaN for the LEF's; likewise {@code wireC} in fF/µm
 * @param refines whether {@code analysis} is {@code itr}
 * @param watchesEndpoints whether a session starts by reporting every endpoint's changes
 * @param activityScope the design's instance in VCD and SAIF files, or null to search for it
 */
public record Settings(
        DesignReader.Options reading,
        SortedMap<String, List<String>> corners,
        DelayModel delayModel,
        boolean simultaneous,
        boolean countsDriverPin,
        boolean sharesCredit,
        double wireR,
        double wireC,
        boolean refines,
        boolean watchesEndpoints,
        @Nullable String activityScope,
        int threads) {

    /** What a setting that names a corner starts with. */
    public static final String CORNER = "corner.";

    /** Every setting but those of corners. */
    public static final List<String> NAMES = List.of(
            "top",
            "min_lib",
            "max_lib",
            "delay_calc",
            "switching",
            "driver_cap",
            "pin_credit",
            "wire_r",
            "wire_c",
            "analysis",
            "watch",
            "activity_scope",
            "threads");

    /** Takes them as users write them. */
    public static Settings parse(Map<String, String> given) {
        SortedMap<String, List<String>> corners = new TreeMap<>();
        for (String name : new TreeSet<>(given.keySet())) {
            if (name.startsWith(CORNER) && name.length() > CORNER.length()) {
                corners.put(
                        name.substring(CORNER.length()),
                        List.of(given.getOrDefault(name, "").split(",", -1)));
            } else if (!NAMES.contains(name)) {
                throw bad("No setting " + name + "." + Spelling.suggest(name, NAMES) + " The settings are "
                        + String.join(", ", NAMES) + " and corner.NAME.");
            }
        }
        if (!corners.isEmpty() && (given.containsKey("min_lib") || given.containsKey("max_lib"))) {
            throw bad("min_lib and max_lib do not go with named corners. Make a corner of each library.");
        }
        return new Settings(
                new DesignReader.Options(given.get("top"), given.get("min_lib"), given.get("max_lib")),
                corners,
                delayModels().get(choices("delay_calc").indexOf(choice(given, "delay_calc"))),
                choice(given, "switching").equals("simultaneous"),
                choice(given, "driver_cap").equals("true"),
                choice(given, "pin_credit").equals("endpoint"),
                amount(given, "wire_r", "kΩ/µm"),
                amount(given, "wire_c", "fF/µm"),
                choice(given, "analysis").equals("itr"),
                choice(given, "watch").equals("endpoints"),
                given.get("activity_scope"),
                threads(given.get("threads")));
    }

    /** Every value of {@code delay_calc}, the default first. A new model is a line here. */
    private static List<DelayModel> delayModels() {
        return List.of(new CeffModel(), new ElmoreModel(), SeaOfWires.STATIC, SeaOfWires.DYNAMIC);
    }

    /** The words that a setting takes, the default first; none if it takes a name or a number. */
    public static List<String> choices(String name) {
        return switch (name) {
            case "delay_calc" -> delayModels().stream().map(DelayModel::setting).toList();
            case "switching" -> List.of("single", "simultaneous");
            case "driver_cap" -> List.of("true", "false");
            case "pin_credit" -> List.of("path", "endpoint");
            case "analysis" -> List.of("static", "itr");
            case "watch" -> List.of("endpoints", "none");
            default -> List.of();
        };
    }

    private static int threads(@Nullable String text) {
        if (text != null && !text.matches("[1-9]\\d{0,2}")) {
            throw bad("threads cannot be \"" + text + "\". Give a number from 1 to 999.");
        }
        return text == null ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(text);
    }

    WireRc wireRc(Technology technology) {
        WireRc fromLef = WireRc.of(technology);
        return new WireRc(
                Double.isNaN(wireR) ? fromLef.kohmPerUm() : wireR, Double.isNaN(wireC) ? fromLef.ffPerUm() : wireC);
    }

    private static String choice(Map<String, String> given, String name) {
        List<String> values = choices(name);
        String value = given.getOrDefault(name, values.get(0));
        if (!values.contains(value)) {
            throw bad(name + " cannot be \"" + value + "\". Use " + String.join(" or ", values) + ".");
        }
        return value;
    }

    private static double amount(Map<String, String> given, String name, String unit) {
        String text = given.get(name);
        if (text == null) {
            return Double.NaN;
        }
        if (!text.matches("(\\d{1,9}\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
            throw bad(name + " cannot be \"" + text + "\". Give a number of " + unit
                    + " that is not negative, such as 0.08.");
        }
        return Double.parseDouble(text);
    }

    private static InputException bad(String message) {
        return new InputException(Refusal.BAD_SETTING, message);
    }
}
