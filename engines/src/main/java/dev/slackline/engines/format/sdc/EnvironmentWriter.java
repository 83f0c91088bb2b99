package dev.slackline.engines.format.sdc;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.DisabledArcs;
import dev.slackline.engines.constraints.DrivingCell;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.PortDelay;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.library.WireLoad;
import java.util.List;
import java.util.TreeMap;

/** Writes port delays, drives, loads, constants and disabled arcs. */
final class EnvironmentWriter {
    private final SdcText text;
    private final Constraints constraints;

    EnvironmentWriter(SdcText text, Constraints constraints) {
        this.text = text;
        this.constraints = constraints;
    }

    void write() {
        text.eachPin(
                constraints.inputDelays,
                (pin, delays) -> delays.forEach(delay -> delay("set_input_delay", delay, pin)));
        text.eachPin(
                constraints.outputDelays,
                (pin, delays) -> delays.forEach(delay -> delay("set_output_delay", delay, pin)));
        onPins("set_input_transition", constraints.inputTransition, Quantity.TIME);
        onPins("set_drive", constraints.driveResistance, Quantity.RESISTANCE);
        text.eachPin(constraints.drivingCells, (pin, cells) -> cells.forEach(cell -> drivingCell(cell, pin)));
        onPins("set_load -pin_load", constraints.pinLoad, Quantity.CAPACITANCE);
        onPins("set_load -wire_load", constraints.portWireLoad, Quantity.CAPACITANCE);
        SdcText.each(
                constraints.netLoad,
                (net, values) -> text.lanes("set_load", values, Quantity.CAPACITANCE, text.net(net)));
        WireLoad model = constraints.global().wireLoad();
        if (model != null) {
            text.line("set_wire_load_model", SdcText.option("-name", model.name()));
        }
        text.eachPin(constraints.caseValues, (pin, value) -> text.line("set_case_analysis", value ? "1" : "0", pin));
        text.eachPin(constraints.disabledPins, (pin, disabled) -> text.line("set_disable_timing", pin));
        SdcText.each(constraints.disabledArcs, (instance, arcs) -> disabled(arcs, text.cell(instance)));
        new TreeMap<>(constraints.global().cellDisabledArcs())
                .forEach((cell, arcs) -> disabled(arcs, SdcText.libraryCell(cell)));
        SdcText.each(constraints.dontTouch, (instance, kept) -> optional("set_dont_touch", text.cell(instance)));
        SdcText.each(constraints.dontTouchNets, (net, kept) -> optional("set_dont_touch", text.net(net)));
        constraints
                .dontUse()
                .forEach((cell, banned) ->
                        optional(banned ? "set_dont_use" : "unset_dont_use", SdcText.libraryCell(cell)));
    }

    /** For a command that tools which only time do not have. */
    private void optional(String command, String target) {
        text.line("if {[info commands " + command + "] ne \"\"} {", command, target, "}");
    }

    private void onPins(String command, Annotation<LaneValues> annotation, Quantity quantity) {
        text.eachPin(annotation, (pin, values) -> text.lanes(command, values, quantity, pin));
    }

    private void delay(String command, PortDelay delay, String pin) {
        SdcText.lanes(
                delay.delays(),
                "-min",
                "-max",
                (options, value) -> text.line(
                        command,
                        text.time(value),
                        delay.clock() == NONE ? "" : "-clock " + text.clock(delay.clock()),
                        SdcText.flag(delay.clockEdge() == FALL, "-clock_fall"),
                        options,
                        SdcText.flag(delay.sourceLatencyIncluded(), "-source_latency_included"),
                        SdcText.flag(delay.networkLatencyIncluded(), "-network_latency_included"),
                        "-add_delay",
                        pin));
    }

    private void drivingCell(DrivingCell cell, String pin) {
        SdcText.lanes(
                LaneValues.UNSET.withLanes(cell.lanes(), 0),
                "-min",
                "-max",
                (options, unused) -> text.line(
                        "set_driving_cell",
                        options,
                        SdcText.option("-lib_cell", cell.cell()),
                        SdcText.option("-from_pin", cell.fromPin()),
                        SdcText.option("-pin", cell.pin()),
                        "-input_transition_rise",
                        text.time(cell.inputRiseSlew()),
                        "-input_transition_fall",
                        text.time(cell.inputFallSlew()),
                        pin));
    }

    private void disabled(List<DisabledArcs> all, String target) {
        all.forEach(arcs -> text.line(
                "set_disable_timing", SdcText.option("-from", arcs.from()), SdcText.option("-to", arcs.to()), target));
    }
}
