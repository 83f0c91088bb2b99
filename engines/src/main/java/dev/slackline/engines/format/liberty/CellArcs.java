package dev.slackline.engines.format.liberty;

import dev.slackline.engines.format.liberty.CellPins.Description;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.library.Units;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a cell's {@code timing} groups into one arc for each pair of pins. */
final class CellArcs {
    private static final int MOST_ARCS = 1 << 22;
    private static final Map<String, Arc.Type> TYPES = new HashMap<>();

    static {
        for (Arc.Type type : Arc.Type.values()) {
            TYPES.put(type.name().toLowerCase(Locale.ROOT), type);
        }
        for (String both : List.of("combinational", "three_state_enable", "three_state_disable")) {
            TYPES.put(both.concat("_rise"), TYPES.get(both));
            TYPES.put(both.concat("_fall"), TYPES.get(both));
        }
    }

    /** The tables of one edge. */
    private record Edge(@Nullable Table value, @Nullable Table slew) {
        static final Edge NEVER = new Edge(null, null);
    }

    private final LibertyGroup cell;
    private final CellPins pins;
    private final Tables tables;
    private final Units units;
    private final Notes notes;
    private final List<Arc> arcs = new ArrayList<>();
    /** The bits of a bus share their group's tables. */
    private final IdentityHashMap<LibertyGroup, Edge[]> edges = new IdentityHashMap<>();

    CellArcs(LibertyGroup cell, CellPins pins, Tables tables, Units units, Notes notes) {
        this.cell = cell;
        this.pins = pins;
        this.tables = tables;
        this.units = units;
        this.notes = notes;
    }

    List<Arc> build() {
        for (Map.Entry<String, List<Description>> pin : pins.pins.entrySet()) {
            int first = arcs.size();
            for (Description description : pin.getValue()) {
                for (LibertyGroup group : description.group().groups) {
                    if (group.kind.equals("timing")) {
                        addTiming(pin.getKey(), description, group);
                    } else if (group.kind.equals("min_pulse_width")) {
                        addPulseWidth(
                                pin.getKey(),
                                group.number("constraint_high", Double.NaN),
                                group.number("constraint_low", Double.NaN),
                                pins.expression(group, "when", description));
                    }
                }
            }
            addPulseWidthAttributes(pin.getKey(), first);
        }
        return arcs;
    }

    /** The plain attributes count only for a level that no group covers. */
    private void addPulseWidthAttributes(String pin, int firstArc) {
        double high = pins.number(pin, "min_pulse_width_high", Double.NaN);
        double low = pins.number(pin, "min_pulse_width_low", Double.NaN);
        for (Arc arc : arcs.subList(firstArc, arcs.size())) {
            if (arc.type() == Arc.Type.MIN_PULSE_WIDTH) {
                high = arc.rise() == null ? high : Double.NaN;
                low = arc.fall() == null ? low : Double.NaN;
            }
        }
        addPulseWidth(pin, high, low, null);
    }

    private void addPulseWidth(String pin, double high, double low, @Nullable BoolExpr when) {
        Table rise = Double.isNaN(high) ? null : tables.scalar(high * units.ps());
        Table fall = Double.isNaN(low) ? null : tables.scalar(low * units.ps());
        if (rise != null || fall != null) {
            arcs.add(new Arc(
                    pin, pin, Arc.Type.MIN_PULSE_WIDTH, Arc.Sense.NON_UNATE, when, rise, fall, null, null, null));
        }
    }

    private void addTiming(String to, Description description, LibertyGroup timing) {
        String typeName = timing.text("timing_type", "combinational");
        Arc.Type type = TYPES.get(typeName);
        if (type == null) {
            notes.unsupported(timing.line, "timing_type " + Lexer.quote(typeName));
            return;
        }
        Edge[] both = edges.get(timing);
        if (both == null) {
            both = new Edge[] {
                typeName.endsWith("_fall") ? Edge.NEVER : edge(timing, type, true),
                typeName.endsWith("_rise") ? Edge.NEVER : edge(timing, type, false)
            };
            edges.put(timing, both);
        }
        Edge rise = both[0];
        Edge fall = both[1];
        if (rise.value() == null && fall.value() == null) {
            notes.once(timing.line, "A timing group with no delay or constraint table is ignored, here and below.");
            return;
        }
        BoolExpr when = pins.expression(timing, "when", description);
        String sdfCondition = timing.text("sdf_cond", "");
        for (String from : type == Arc.Type.MIN_PULSE_WIDTH ? List.of(to) : related(timing, description)) {
            if (!pins.pins.containsKey(from)) {
                notes.once(timing.line, cell.name() + " has no signal pin " + from + ". Its arcs are ignored.");
                continue;
            }
            Arc.Sense sense = sense(timing, type, from, to);
            arcs.add(new Arc(
                    from,
                    to,
                    type,
                    sense,
                    when,
                    rise.value(),
                    fall.value(),
                    rise.slew(),
                    fall.slew(),
                    sdfCondition.isEmpty() ? null : sdfCondition));
        }
        if (arcs.size() > MOST_ARCS) {
            throw timing.error(timing.line, cell.name() + " has over " + MOST_ARCS + " arcs. Check its bus ranges.");
        }
    }

    /** Buses of one width pair up bit by bit under {@code related_pin}; otherwise every bit is related to every bit. */
    private List<String> related(LibertyGroup timing, Description to) {
        List<String> related = new ArrayList<>(1);
        for (String name : LibertyGroup.split(timing.text("related_pin", ""))) {
            List<String> bits = pins.expand(name, timing);
            related.addAll(bits.size() == to.width() ? List.of(bits.get(to.place())) : bits);
        }
        for (String name : LibertyGroup.split(timing.text("related_bus_pins", ""))) {
            related.addAll(pins.expand(name, timing));
        }
        if (related.isEmpty()) {
            notes.once(timing.line, "A timing group with no related_pin is ignored, here and below.");
        }
        return related;
    }

    private Edge edge(LibertyGroup timing, Arc.Type type, boolean rises) {
        String kind =
                type.isCheck() ? rises ? "rise_constraint" : "fall_constraint" : rises ? "cell_rise" : "cell_fall";
        Table value = tables.read(timing.group(kind), units);
        double intrinsic = timing.number(rises ? "intrinsic_rise" : "intrinsic_fall", Double.NaN);
        if (value == null && !Double.isNaN(intrinsic)) {
            double resistance = type.isCheck() ? 0 : timing.number(rises ? "rise_resistance" : "fall_resistance", 0);
            value = tables.linear(intrinsic * units.ps(), resistance * units.ps() / units.ff());
        }
        if (value == null || type.isCheck()) {
            return new Edge(value, null);
        }
        Table slew = tables.read(timing.group(rises ? "rise_transition" : "fall_transition"), units);
        if (slew == null && type != Arc.Type.THREE_STATE_DISABLE) {
            notes.once(timing.line, "A delay has no transition table. Its slew is taken as 0, here and below.");
        }
        return new Edge(value, slew == null ? tables.scalar(0) : slew);
    }

    private Arc.Sense sense(LibertyGroup timing, Arc.Type type, String from, String to) {
        LibertyGroup.Attribute stated = timing.attribute("timing_sense");
        if (stated == null) {
            return Unateness.of(governing(type, to), from);
        }
        return switch (stated.text()) {
            case "positive_unate" -> Arc.Sense.POSITIVE;
            case "negative_unate" -> Arc.Sense.NEGATIVE;
            case "non_unate" -> Arc.Sense.NON_UNATE;
            default ->
                throw timing.error(
                        stated.line,
                        Lexer.quote(stated.text())
                                + " is no timing_sense. Use positive_unate, negative_unate or non_unate.");
        };
    }

    /** The expression that rises when an arc of positive sense is set off by a rising input. */
    private @Nullable BoolExpr governing(Arc.Type type, String to) {
        if (type == Arc.Type.COMBINATIONAL) {
            BoolExpr function = pins.expression(to, "function");
            return function != null ? function : pins.expression(to, "state_function");
        }
        if (type != Arc.Type.THREE_STATE_ENABLE && type != Arc.Type.THREE_STATE_DISABLE) {
            return null;
        }
        BoolExpr floats = pins.expression(to, "three_state");
        return floats == null || type == Arc.Type.THREE_STATE_DISABLE ? floats : new BoolExpr.Not(floats);
    }
}
