package dev.slackline.engines.format.maps;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.text.Decimals;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.variation.OperatingPoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A map's header: which column holds what, and in which unit. */
final class MapHeader {
    static final List<String> SIDES = List.of("left", "bottom", "right", "top");

    /** A name, and perhaps a unit in brackets. */
    private static final Pattern TITLE = Pattern.compile("([^(\\[]*)(?:[(\\[]([^)\\]]*)[)\\]])?\\s*");

    private static final Map<String, String> MEANINGS = meanings(
            "instance instancename inst",
            "terminal",
            "voltage",
            "vdd supply",
            "vss ground",
            "temperature temp",
            "vtn_mv vtn",
            "vtp_mv vtp",
            "length",
            "left x1 xmin llx",
            "bottom y1 ymin lly",
            "right x2 xmax urx",
            "top y2 ymax ury");

    /** OpenROAD's, which say where on an instance a voltage was taken. */
    private static final Set<String> NEEDLESS = Set.of("layer", "xlocation", "ylocation", "");

    final int count;
    final List<String> unknown = new ArrayList<>();
    final List<String> repeated = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();
    private final Map<String, String> units = new HashMap<>();

    MapHeader(List<String> titles) {
        count = titles.size();
        for (int place = 0; place < count; place++) {
            Matcher title = TITLE.matcher(titles.get(place).toLowerCase(Locale.ROOT));
            String name = title.matches() ? plain(title.group(1)) : "?";
            String meaning = MEANINGS.get(name);
            if (meaning == null && !NEEDLESS.contains(name)) {
                unknown.add(titles.get(place).strip());
            } else if (meaning != null && places.putIfAbsent(meaning, place) != null) {
                repeated.add(meaning);
            } else if (meaning != null) {
                units.put(meaning, Objects.toString(title.group(2), "").strip());
            }
        }
    }

    /** The first word of each is what the others mean. */
    private static Map<String, String> meanings(String... groups) {
        Map<String, String> meanings = new HashMap<>();
        for (String group : groups) {
            String[] names = group.split(" ", -1);
            Stream.of(names).forEach(name -> meanings.put(plain(name), names[0]));
        }
        return meanings;
    }

    private static String plain(String name) {
        return name.replaceAll("(?U)[\\s_#]", "");
    }

    boolean isHeader() {
        return (has("instance") || SIDES.stream().allMatch(this::has))
                && (has("voltage") || OperatingPoint.FIELDS.stream().anyMatch(this::has));
    }

    boolean has(String meaning) {
        return places.containsKey(meaning);
    }

    /** Empty if there is no such column. */
    String text(String meaning, List<String> row) {
        Integer place = places.get(meaning);
        return place == null ? "" : row.get(place).replaceAll("(?U)^\\s+|\\s+$", "");
    }

    /** In our unit; null if the cell is empty. Throws an {@link InputException} with no place in it. */
    @Nullable
    Double number(String meaning, List<String> row) {
        String text = text(meaning, row);
        if (text.isEmpty()) {
            return null;
        }
        double value = Decimals.parse(text.replace(',', '.').replace('−', '-'));
        if (Double.isNaN(value)) {
            throw new InputException(Refusal.BAD_FIELD, meaning + " is " + Lexer.quote(text) + ". Give it a number.");
        }
        String unit = units.getOrDefault(meaning, "");
        return switch (kind(meaning) + " " + unit) {
            case "volts ", "volts v", "shift ", "shift mv", "ratio ", "heat ", "heat c", "heat °c", "heat degc" ->
                value;
            case "place ", "place um", "place µm", "place μm" -> value;
            case "volts mv" -> value / 1000;
            case "shift v", "place mm" -> value * 1000;
            case "heat k" -> value - 273.15;
            default ->
                throw new InputException(
                        Refusal.BAD_FIELD,
                        "The header gives " + meaning + " in " + Lexer.quote(unit)
                                + ". Use V or mV, °C or K, µm or mm, and no unit for a length's ratio.");
        };
    }

    private static String kind(String meaning) {
        return switch (meaning) {
            case "voltage", "vdd", "vss" -> "volts";
            case "vtn_mv", "vtp_mv" -> "shift";
            case "temperature" -> "heat";
            case "length" -> "ratio";
            default -> "place";
        };
    }
}
