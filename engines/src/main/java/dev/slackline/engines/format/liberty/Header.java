package dev.slackline.engines.format.liberty;

import dev.slackline.engines.format.text.Decimals;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Thresholds;
import dev.slackline.engines.library.Units;
import dev.slackline.engines.library.WireLoad;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a library's own attributes say about all of its cells. */
final class Header {
    final LibertyGroup library;
    final Units units;
    final Thresholds rise;
    final Thresholds fall;
    final Cell.Origin origin;

    /** What one unit of an internal power table is worth in fJ. */
    final double femtojoules;

    private final double volts;
    private double leakageUnit = Double.NaN;
    private @Nullable Map<String, Double> supplies;

    Header(LibertyGroup library) {
        this.library = library;
        units = new Units(
                unit("time_unit", "s", 12, Units.DEFAULT.ps(), "\"1ns\""),
                unit("capacitive_load_unit", "f", 15, Units.DEFAULT.ff(), "(1, pf)"),
                unit("pulling_resistance_unit", "ohm", -3, Units.DEFAULT.kohm(), "\"1kohm\""));
        rise = thresholds("rise");
        fall = thresholds("fall");
        volts = unit("voltage_unit", "v", 0, 1, "\"1V\"");
        femtojoules = units.ff() * volts * volts;
        origin = new Cell.Origin(
                library.name(),
                library.number("nom_voltage", Double.NaN) * volts,
                library.number("nom_temperature", Double.NaN));
    }

    /** Takes a leakage that a group states, or NaN. */
    double microwatts(LibertyGroup owner, double leakage) {
        if (leakage == 0 || Double.isNaN(leakage)) {
            return leakage;
        }
        if (Double.isNaN(leakageUnit)) {
            leakageUnit = unit("leakage_power_unit", "w", 6, Double.NaN, "\"1nW\"");
        }
        if (!Double.isFinite(leakage * leakageUnit)) {
            throw owner.error(
                    owner.line,
                    "This leakage has no unit, or is too large. Give the library a leakage_power_unit such as \"1nW\".");
        }
        return leakage * leakageUnit;
    }

    /** The V of a {@code voltage_map} name; else of the default operating conditions; else the nominal supply, or NaN. */
    double supply(String name) {
        if (supplies == null) {
            supplies = readSupplies();
        }
        return supplies.getOrDefault(name, supplies.getOrDefault("", origin.supply()));
    }

    /** The operating conditions' is under the empty name. */
    private Map<String, Double> readSupplies() {
        Map<String, Double> found = new HashMap<>();
        List<String> usual = List.of(library.text("default_operating_conditions", ""));
        for (LibertyGroup group : library.groups) {
            if (group.kind.equals("operating_conditions") && group.names.equals(usual) && group.has("voltage")) {
                found.put("", group.number("voltage", 0) * volts);
            }
        }
        for (LibertyGroup.Attribute attribute : library.attributes) {
            if (attribute.name.equals("voltage_map")) {
                if (attribute.words.size() != 2) {
                    throw library.error(
                            attribute.line, "voltage_map takes a name and a voltage. Write it like (VDD, 1.1).");
                }
                found.put(attribute.words.get(0), library.number(attribute, attribute.words.get(1)) * volts);
            }
        }
        return found;
    }

    WireLoad wireLoad(LibertyGroup model) {
        NavigableMap<Double, Double> lengths = new TreeMap<>();
        for (LibertyGroup.Attribute attribute : model.attributes) {
            if (attribute.name.equals("fanout_length")) {
                double[] point = model.pair(attribute);
                lengths.put(point[0], point[1]);
            }
        }
        return new WireLoad(
                model.name(),
                model.number("capacitance", 0) * units.ff(),
                model.number("resistance", 0) * units.kohm(),
                model.number("slope", 0),
                Collections.unmodifiableNavigableMap(lengths));
    }

    /** Takes the power of ten that turns the SI unit into ours. */
    private double unit(String name, String symbol, int exponent, double fallback, String example) {
        LibertyGroup.Attribute attribute = library.attribute(name);
        if (attribute == null) {
            return fallback;
        }
        String text = String.join("", LibertyGroup.split(attribute.text())).toLowerCase(Locale.ROOT);
        double value = Double.NaN;
        if (text.endsWith(symbol) && text.length() > symbol.length()) {
            String scaled = text.substring(0, text.length() - symbol.length());
            int prefix = "fpnum k".indexOf(scaled.charAt(scaled.length() - 1));
            String count = prefix < 0 ? scaled : scaled.substring(0, scaled.length() - 1);
            value = (count.isEmpty() ? 1 : Decimals.parse(count))
                    * StrictMath.pow(10, exponent + (prefix < 0 ? 0 : 3 * prefix - 15));
        }
        if (!(value > 0) || Double.isInfinite(value)) {
            throw library.error(
                    attribute.line,
                    Lexer.quote(attribute.text()) + " is no " + name + ". Write it like " + example + ".");
        }
        return value;
    }

    private Thresholds thresholds(String edge) {
        Thresholds usual = Thresholds.DEFAULT;
        Thresholds stated = new Thresholds(
                fraction("input_threshold_pct_".concat(edge), usual.input()),
                fraction("output_threshold_pct_".concat(edge), usual.output()),
                fraction("slew_lower_threshold_pct_".concat(edge), usual.slewLower()),
                fraction("slew_upper_threshold_pct_".concat(edge), usual.slewUpper()),
                library.number("slew_derate_from_library", usual.slewDerate()));
        if (stated.slewLower() >= stated.slewUpper() || stated.slewDerate() <= 0) {
            throw library.error(
                    library.line,
                    "The library's slews span nothing. Put slew_lower_threshold_pct_" + edge
                            + " below the upper one, and slew_derate_from_library above 0.");
        }
        return stated;
    }

    private double fraction(String name, double fallback) {
        LibertyGroup.Attribute attribute = library.attribute(name);
        if (attribute == null) {
            return fallback;
        }
        double percent = library.number(attribute, attribute.text());
        if (percent < 0 || percent > 100) {
            throw library.error(attribute.line, name + " is " + percent + ". Give a percentage from 0 to 100.");
        }
        return percent / 100;
    }
}
