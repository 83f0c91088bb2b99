package dev.slackline.engines.format.sdc;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.PortDelay;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.format.tcl.Value;
import dev.slackline.engines.library.Lane;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;

/** Input and output delays. */
final class PortDelayCommands {
    private static final String SELECTORS = "-rise -fall -min -max -clock= -clock_fall ~-level_sensitive";
    private static final String OPTIONS =
            SELECTORS + " -add_delay -source_latency_included -network_latency_included ~-reference_pin=";

    private PortDelayCommands() {}

    static void register(CommandTable table) {
        table.add("set_input_delay", OPTIONS, "delay ports", arguments -> set(arguments, true));
        table.add("set_output_delay", OPTIONS, "delay ports", arguments -> set(arguments, false));
        table.addUnset("input_delay", SELECTORS, "ports", arguments -> unset(arguments, true));
        table.addUnset("output_delay", SELECTORS, "ports", arguments -> unset(arguments, false));
    }

    /** Without {@code -add_delay}, a delay removes those of every other clock edge, whichever lanes it sets. */
    private static void set(Arguments arguments, boolean input) {
        double value = arguments.number(arguments.get(0), Quantity.TIME, "the delay");
        int clock = arguments.has("-clock") ? arguments.clock("-clock") : NONE;
        if (clock == NONE && arguments.has("-clock")) {
            return;
        }
        if (clock == NONE && input) {
            arguments.warn(Context.IGNORED, "with no -clock, no register checks this input. Name its clock.");
        }
        int edge = clock != NONE && arguments.has("-clock_fall") ? FALL : RISE;
        int lanes = arguments.lanes();
        boolean add = arguments.has("-add_delay");
        Annotation<List<PortDelay>> delays = delays(arguments, input);
        for (int pin : pins(arguments, input).toIntArray()) {
            if (input && arguments.context.clocks.at(pin).contains(clock)) {
                arguments.drop(arguments.context.netlist.pinName(pin) + " is the source of that clock");
                continue;
            }
            List<PortDelay> list = new ArrayList<>(2);
            LaneValues values = LaneValues.UNSET;
            for (PortDelay old : delays.getOr(pin, List.of())) {
                if (old.clock() == clock && old.clockEdge() == edge) {
                    values = old.delays();
                } else if (add) {
                    list.add(old);
                }
            }
            for (int lane = 0; lane < LANES; lane++) {
                if (Lanes.has(lanes, lane)) {
                    values = values.with(
                            lane, add ? Lane.worse(Lane.mode(lane), values.getOr(lane, value), value) : value);
                }
            }
            list.add(new PortDelay(
                    clock,
                    edge,
                    values,
                    arguments.has("-source_latency_included"),
                    arguments.has("-network_latency_included")));
            Lanes.setList(delays, pin, list);
        }
    }

    /** Without {@code -clock}, it takes back the delays of every clock. */
    private static void unset(Arguments arguments, boolean input) {
        Value named = arguments.value("-clock");
        IntList clocks = named == null ? null : arguments.clocks(named);
        int edge = arguments.has("-clock_fall") ? FALL : RISE;
        Annotation<List<PortDelay>> delays = delays(arguments, input);
        pins(arguments, input)
                .forEach(pin -> Lanes.setList(
                        delays,
                        pin,
                        delays.getOr(pin, List.of()).stream()
                                .map(old -> clocks != null && !(clocks.contains(old.clock()) && old.clockEdge() == edge)
                                        ? old
                                        : new PortDelay(
                                                old.clock(),
                                                old.clockEdge(),
                                                old.delays().withLanes(arguments.lanes(), Double.NaN),
                                                old.sourceLatencyIncluded(),
                                                old.networkLatencyIncluded()))
                                .filter(delay -> !delay.delays().equals(LaneValues.UNSET))
                                .toList()));
    }

    private static Annotation<List<PortDelay>> delays(Arguments arguments, boolean input) {
        return input ? arguments.constraints.inputDelays : arguments.constraints.outputDelays;
    }

    private static IntList pins(Arguments arguments, boolean input) {
        IntList pins = new IntArrayList(1);
        for (DesignObject object : arguments.objects(arguments.last(), ObjectKind.PORT, ObjectKind.PIN)) {
            if (object.is(ObjectKind.PORT)) {
                EnvironmentCommands.withHalf(arguments, object, input, pins::add);
            } else if (object.isHierarchical()) {
                pins.addAll(arguments.context.blocks.leafPins(object));
            } else {
                pins.addAll(input ? arguments.context.blocks.origins(object) : IntList.of(object.id()));
            }
        }
        return pins;
    }
}
