package dev.slackline.engines.format.sdc;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.Limits;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Clock gating checks, limits on borrowing, and the limits on slew, load, fan-out and pulse width. */
final class CheckCommands {
    private CheckCommands() {}

    static void register(CommandTable table) {
        table.add(
                "set_clock_gating_check",
                "-setup= -hold= -rise -fall ~-high ~-low",
                "?objects?",
                CheckCommands::setGating);
        table.addUnset("clock_gating_check", "-setup -hold -rise -fall ~-high ~-low", "?objects?", arguments -> {
            int lanes = Lanes.of(arguments.either("-hold", "-setup"), arguments.edges());
            gating(arguments, old -> old.withLanes(lanes, Double.NaN));
        });
        table.add("set_disable_clock_gating_check", "", "objects", arguments -> ungate(arguments, true));
        table.addUnset("disable_clock_gating_check", "", "objects", arguments -> ungate(arguments, null));
        table.add(
                "set_max_time_borrow",
                "",
                "limit objects",
                arguments -> borrow(arguments, arguments.notNegative(arguments.get(0), Quantity.TIME, "the limit")));
        table.addUnset("max_time_borrow", "", "objects", arguments -> borrow(arguments, null));
        limit(table, "max_transition", Quantity.TIME, Limits::withTransition);
        limit(table, "max_capacitance", Quantity.CAPACITANCE, Limits::withCapacitance);
        limit(table, "max_fanout", Quantity.PLAIN, Limits::withFanout);
        table.add(
                "set_min_pulse_width",
                "-high -low",
                "width ?objects?",
                arguments -> pulses(arguments, 1, arguments.notNegative(arguments.get(0), Quantity.TIME, "the width")));
        table.addUnset("min_pulse_width", "-high -low", "?objects?", arguments -> pulses(arguments, 0, Double.NaN));
    }

    private static void pulses(Arguments arguments, int leading, double width) {
        int which = arguments.either("-high", "-low");
        limits(arguments, leading, old -> old.withPulses(Lanes.has(which, RISE), Lanes.has(which, FALL), width));
    }

    private static void setGating(Arguments arguments) {
        if (!arguments.has("-setup") && !arguments.has("-hold")) {
            throw arguments.error("give -setup or -hold, with a margin");
        }
        double hold = margin(arguments, "-hold");
        double setup = margin(arguments, "-setup");
        gating(
                arguments,
                old -> old.withLanes(Double.isNaN(hold) ? 0 : Lanes.of(1 << EARLY, arguments.edges()), hold)
                        .withLanes(Double.isNaN(setup) ? 0 : Lanes.of(1 << LATE, arguments.edges()), setup));
    }

    private static double margin(Arguments arguments, String option) {
        return arguments.has(option) ? arguments.number(arguments.required(option), Quantity.TIME, option) : Double.NaN;
    }

    private static void gating(Arguments arguments, UnaryOperator<LaneValues> change) {
        Constraints constraints = arguments.constraints;
        for (DesignObject object : targets(arguments, 0)) {
            if (object.is(ObjectKind.DESIGN)) {
                constraints.setGlobal(constraints
                        .global()
                        .withGatingMargins(change.apply(constraints.global().gatingMargins())));
            } else if (object.is(ObjectKind.CLOCK)) {
                update(constraints.clockGatingMargins, object.id(), LaneValues.UNSET, change);
            } else {
                pins(arguments, object, (cell, pin) -> true)
                        .forEach(pin -> update(constraints.pinGatingMargins, pin, LaneValues.UNSET, change));
            }
        }
    }

    private static void ungate(Arguments arguments, @Nullable Boolean value) {
        for (DesignObject object : arguments.objects(arguments.last(), ObjectKind.CELL, ObjectKind.PIN)) {
            pins(arguments, object, (cell, pin) -> true)
                    .forEach(pin -> arguments.constraints.ungatedPins.set(pin, value));
        }
    }

    private static void borrow(Arguments arguments, @Nullable Double limit) {
        for (DesignObject object :
                arguments.objects(arguments.last(), ObjectKind.CLOCK, ObjectKind.CELL, ObjectKind.PIN)) {
            if (object.is(ObjectKind.CLOCK)) {
                arguments.constraints.clockMaxBorrow.set(object.id(), limit);
                continue;
            }
            Netlist netlist = arguments.context.netlist;
            // A latch's enable pin stands for the latch.
            boolean enable = object.is(ObjectKind.PIN)
                    && !object.isHierarchical()
                    && PinRoles.isClock(netlist.cell(netlist.instance(object.id())), object.tail());
            IntList pins = pins(
                    arguments,
                    enable ? DesignObject.ofInstance(netlist, netlist.instance(object.id())) : object,
                    (cell, pin) -> cell.kind() == Cell.Kind.LATCH && PinRoles.isData(cell, pin));
            if (pins.isEmpty()) {
                arguments.drop("the " + object + " is no latch");
            }
            pins.forEach(pin -> arguments.constraints.pinMaxBorrow.set(pin, limit));
        }
    }

    private static void limit(
            CommandTable table, String name, Quantity quantity, BiFunction<Limits, Double, Limits> with) {
        table.add("set_" + name, "~-clock_path ~-data_path ~-rise ~-fall", "limit ?objects?", arguments -> {
            double value = arguments.notNegative(arguments.get(0), quantity, "the limit");
            limits(arguments, 1, old -> with.apply(old, value));
        });
        table.addUnset(name, "", "?objects?", arguments -> limits(arguments, 0, old -> with.apply(old, Double.NaN)));
    }

    private static void limits(Arguments arguments, int leading, UnaryOperator<Limits> change) {
        Constraints constraints = arguments.constraints;
        Netlist netlist = arguments.context.netlist;
        IntConsumer onPin = pin -> update(constraints.pinLimits, pin, Limits.UNSET, change);
        for (DesignObject object : targets(arguments, leading)) {
            switch (object.kind()) {
                case DESIGN ->
                    constraints.setGlobal(constraints
                            .global()
                            .withLimits(change.apply(constraints.global().limits())));
                case CLOCK -> update(constraints.clockLimits, object.id(), Limits.UNSET, change);
                case CELL ->
                    arguments
                            .context
                            .blocks
                            .leaves(object)
                            .forEach(instance -> IntStream.range(netlist.firstPin(instance), netlist.endPin(instance))
                                    .forEach(onPin));
                default -> arguments.context.blocks.leafPins(object).forEach(onPin);
            }
        }
    }

    /** The objects after some leading arguments, or else the design. */
    private static List<DesignObject> targets(Arguments arguments, int leading) {
        return arguments.positional().size() == leading
                ? List.of(new DesignObject(ObjectKind.DESIGN, arguments.context.design.name(), NONE))
                : arguments.objects(
                        arguments.last(),
                        ObjectKind.DESIGN,
                        ObjectKind.CLOCK,
                        ObjectKind.PORT,
                        ObjectKind.CELL,
                        ObjectKind.PIN);
    }

    /** A pin's leaves, or a cell's sinks that have a role. */
    private static IntList pins(Arguments arguments, DesignObject object, BiPredicate<Cell, String> role) {
        Blocks blocks = arguments.context.blocks;
        return object.is(ObjectKind.CELL) ? blocks.sinks(object, role) : blocks.leafPins(object);
    }

    private static <V> void update(Annotation<V> annotation, int id, V unset, UnaryOperator<V> change) {
        V value = change.apply(annotation.getOr(id, unset));
        annotation.set(id, value.equals(unset) ? null : value);
    }
}
