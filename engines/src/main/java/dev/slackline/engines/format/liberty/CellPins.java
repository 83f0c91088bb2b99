package dev.slackline.engines.format.liberty;

import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.Decimals;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.library.BoolExpr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A cell's pins, with its buses and bundles spread into bits. */
final class CellPins {
    private static final int MOST_PINS = 1 << 20;

    /** A group that describes a pin, which is number {@code place} of the {@code width} that it describes. */
    record Description(LibertyGroup group, int place, int width) {}

    /** Each pin's descriptions: its bus's or bundle's first, then its own, which take precedence. */
    final Map<String, List<Description>> pins = new LinkedHashMap<>();

    final Map<String, List<String>> terminals = new LinkedHashMap<>();
    final Set<String> power = new LinkedHashSet<>();

    private final LibertyGroup cell;
    private final Map<String, LibertyGroup> types;
    private final Map<String, List<String>> vectors = new HashMap<>();
    /** A register's second state variable, to its first. Written as a negation, it lets Q imply QN. */
    private final Map<String, String> inverseStates = new HashMap<>();
    /** What {@code bus_naming_style} puts before and after an index. */
    private final String open;

    private final String close;
    private int described;

    CellPins(LibertyGroup cell, Header header, Map<String, LibertyGroup> libraryTypes) {
        this.cell = cell;
        String style = header.library.text("bus_naming_style", "");
        int index = style.indexOf("%d");
        boolean usable = style.startsWith("%s") && index > 2;
        open = usable ? style.substring(2, index) : "[";
        close = usable ? style.substring(index + 2) : "]";
        types = libraryTypes;
        for (LibertyGroup group : cell.groups) {
            switch (group.kind) {
                case "pg_pin" -> power.add(group.name());
                case "pin" -> addScalars(group, pinsNamedBy(group));
                case "bus" -> addBus(group);
                case "bundle" -> addBundle(group);
                case "ff", "latch" -> {
                    if (group.names.size() == 2) {
                        inverseStates.put(group.names.get(1), group.names.get(0));
                    }
                }
                default -> {}
            }
        }
    }

    /** The pins that a name stands for: itself, a range of bits, or a whole bus or bundle. */
    List<String> expand(String name, LibertyGroup where) {
        List<String> vector = vectors.get(name);
        if (vector != null) {
            return vector;
        }
        int mark = name.endsWith(close) && !pins.containsKey(name) ? name.lastIndexOf(open) : -1;
        if (mark <= 0 || mark + open.length() > name.length() - close.length()) {
            return List.of(name);
        }
        String bus = name.substring(0, mark);
        String range = name.substring(mark + open.length(), name.length() - close.length());
        int colon = range.indexOf(':');
        double left = Decimals.parse(colon < 0 ? range : range.substring(0, colon));
        double right = colon < 0 ? left : Decimals.parse(range.substring(colon + 1));
        boolean isBits = !Double.isNaN(left + right) && (vectors.containsKey(bus) || open.equals("["));
        return isBits ? bits(bus, left, right, where) : List.of(name);
    }

    /** The last description that has the attribute. */
    @Nullable
    Description stating(String pin, String attribute) {
        List<Description> descriptions = pins.getOrDefault(pin, List.of());
        for (int index = descriptions.size() - 1; index >= 0; index--) {
            if (descriptions.get(index).group().has(attribute)) {
                return descriptions.get(index);
            }
        }
        return null;
    }

    double number(String pin, String attribute, double fallback) {
        Description description = stating(pin, attribute);
        return description == null ? fallback : description.group().number(attribute, fallback);
    }

    @Nullable
    BoolExpr expression(String pin, String attribute) {
        Description description = stating(pin, attribute);
        return description == null ? null : expression(description.group(), attribute, description);
    }

    /** In an expression for a bit of a bus, another bus of the same width stands for its matching bit. */
    @Nullable
    BoolExpr expression(LibertyGroup owner, String name, Description pin) {
        LibertyGroup.Attribute attribute = owner.attribute(name);
        if (attribute == null || attribute.text().isEmpty()) {
            return null;
        }
        return ExprParser.parse(owner, attribute, variable -> {
            List<String> bits = expand(variable, owner);
            String state = inverseStates.get(variable);
            if (state != null && bits.size() == 1) {
                return new BoolExpr.Not(new BoolExpr.Variable(state));
            }
            return new BoolExpr.Variable(
                    bits.size() == 1 ? bits.get(0) : bits.size() == pin.width() ? bits.get(pin.place()) : variable);
        });
    }

    private void addScalars(LibertyGroup group, List<String> names) {
        for (String name : names) {
            if (!pins.containsKey(name)) {
                terminals.put(name, List.of(name));
            }
        }
        describe(group, names);
    }

    private void addBus(LibertyGroup bus) {
        LibertyGroup type = type(bus);
        double span = type.number("bit_width", 1) - 1;
        boolean down = type.text("downto", "").equals("true");
        double left = type.number("bit_from", down ? type.number("bit_to", 0) + span : 0);
        double right = type.number("bit_to", down ? left - span : left + span);
        List<String> bits = bits(bus.name(), left, right, type);
        terminals.put(bus.name(), bits);
        describe(bus, bits);
        addMembers(bus, bits);
    }

    private LibertyGroup type(LibertyGroup bus) {
        String name = bus.text("bus_type", "");
        for (LibertyGroup group : cell.groups) {
            if (group.kind.equals("type") && group.name().equals(name)) {
                return group;
            }
        }
        LibertyGroup type = types.get(name);
        if (type == null) {
            throw bus.error(
                    bus.line,
                    "Bus " + bus.name() + " has the bus_type " + Lexer.quote(name)
                            + ", which is not defined. Add a type group above this cell.");
        }
        return type;
    }

    private void addBundle(LibertyGroup bundle) {
        List<String> members = LibertyGroup.split(bundle.text("members", ""));
        if (members.isEmpty()) {
            throw bundle.error(bundle.line, "Bundle " + bundle.name() + " has no members. List them.");
        }
        addScalars(bundle, members);
        addMembers(bundle, members);
    }

    private void addMembers(LibertyGroup vector, List<String> members) {
        vectors.put(vector.name(), members);
        for (LibertyGroup group : vector.groups) {
            if (group.kind.equals("pin")) {
                addScalars(group, pinsNamedBy(group));
            }
        }
    }

    private List<String> pinsNamedBy(LibertyGroup group) {
        List<String> names = new ArrayList<>(1);
        for (String name : LibertyGroup.split(group.names.size() > 1 ? String.join(" ", group.names) : group.name())) {
            List<String> bits = expand(name, group);
            count(group, bits.size());
            names.addAll(bits);
        }
        return names;
    }

    private void describe(LibertyGroup group, List<String> names) {
        count(group, names.size());
        for (int place = 0; place < names.size(); place++) {
            pins.computeIfAbsent(names.get(place), name -> new ArrayList<>(1))
                    .add(new Description(group, place, names.size()));
        }
    }

    private void count(LibertyGroup group, int more) {
        described += more;
        if (described > 4 * MOST_PINS || pins.size() > MOST_PINS) {
            throw group.error(group.line, "This cell has over " + MOST_PINS + " pins. Check its bus ranges.");
        }
    }

    private static List<String> bits(String bus, double left, double right, LibertyGroup where) {
        if (left != (int) left || right != (int) right || Math.abs(left - right) >= BusBits.WIDEST) {
            throw where.error(
                    where.line,
                    "The range of " + bus + " is not whole or spans over " + BusBits.WIDEST + " bits. Correct it.");
        }
        return BusBits.names(bus, (int) left, (int) right);
    }
}
