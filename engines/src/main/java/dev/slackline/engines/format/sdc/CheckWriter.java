package dev.slackline.engines.format.sdc;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.Derates;
import dev.slackline.engines.constraints.GlobalConstraints;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.Limits;
import dev.slackline.engines.library.Lane;
import java.util.TreeMap;

/** Writes gating checks, limits and derates. */
final class CheckWriter {
    private final SdcText text;
    private final Constraints constraints;

    CheckWriter(SdcText text, Constraints constraints) {
        this.text = text;
        this.constraints = constraints;
    }

    void write() {
        GlobalConstraints global = constraints.global();
        gating("", global.gatingMargins());
        text.eachClock(constraints.clockGatingMargins, this::gating);
        text.eachPin(constraints.pinGatingMargins, this::gating);
        text.eachPin(constraints.ungatedPins, (pin, ungated) -> text.line("set_disable_clock_gating_check", pin));
        text.eachClock(constraints.clockMaxBorrow, this::borrow);
        text.eachPin(constraints.pinMaxBorrow, this::borrow);
        limits("[current_design]", global.limits());
        text.eachClock(constraints.clockLimits, this::limits);
        text.eachPin(constraints.pinLimits, this::limits);
        derates("", global.derates());
        new TreeMap<>(global.cellDerates()).forEach((cell, derates) -> derates(SdcText.libraryCell(cell), derates));
        SdcText.each(constraints.instanceDerates, (instance, derates) -> derates(text.cell(instance), derates));
    }

    private void gating(String target, LaneValues margins) {
        eachMode(
                margins,
                "-hold",
                "-setup",
                (mode, edge, value) -> text.line("set_clock_gating_check", edge, mode, text.time(value), target));
    }

    private void borrow(String target, double limit) {
        text.line("set_max_time_borrow", text.time(limit), target);
    }

    private void limits(String target, Limits limits) {
        limit("set_max_transition", limits.transition(), Quantity.TIME, target);
        limit("set_max_capacitance", limits.capacitance(), Quantity.CAPACITANCE, target);
        limit("set_max_fanout", limits.fanout(), Quantity.PLAIN, target);
        limit("set_min_pulse_width -high", limits.highPulse(), Quantity.TIME, target);
        limit("set_min_pulse_width -low", limits.lowPulse(), Quantity.TIME, target);
    }

    private void limit(String command, double value, Quantity quantity, String target) {
        if (!Double.isNaN(value)) {
            text.line(command, text.number(value, quantity), target);
        }
    }

    private void derates(String target, Derates derates) {
        derate("-cell_delay -clock", derates.clockCell(), target);
        derate("-cell_delay -data", derates.dataCell(), target);
        derate("-net_delay -clock", derates.clockNet(), target);
        derate("-net_delay -data", derates.dataNet(), target);
        derate("-cell_check", derates.check(), target);
    }

    private void derate(String what, LaneValues factors, String target) {
        eachMode(
                factors,
                "-early",
                "-late",
                (mode, edge, value) ->
                        text.line("set_timing_derate", what, mode, edge, text.number(value, Quantity.PLAIN), target));
    }

    @FunctionalInterface
    private interface ModeAction {
        void write(String mode, String edge, double value);
    }

    /** For the commands that must name their mode even when both have the same value. */
    private static void eachMode(LaneValues values, String early, String late, ModeAction action) {
        for (int mode = EARLY; mode <= LATE; mode++) {
            String option = mode == EARLY ? early : late;
            LaneValues own = values.withLanes(Lanes.of(1 << Lane.opposite(mode), Lanes.BOTH), Double.NaN);
            SdcText.lanes(own, "", "", (edge, value) -> action.write(option, edge, value));
        }
    }
}
