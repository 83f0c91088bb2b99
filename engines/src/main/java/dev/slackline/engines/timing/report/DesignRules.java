package dev.slackline.engines.timing.report;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.Limits;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Signals;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.Variation;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Limits on single pins: slew, load, fan-out and a clock pulse's width. No edit pays for them until they are asked for. */
public final class DesignRules {
    /** Which limit. */
    public enum Rule {
        MAX_TRANSITION,
        MAX_CAPACITANCE,
        MAX_FANOUT,
        MIN_PULSE_WIDTH_HIGH,
        MIN_PULSE_WIDTH_LOW
    }

    /** In ps, in fF, or for fan-out in the library's fan-out loads. */
    public record Finding(int pin, Rule rule, double limit, double value, double slack) {}

    private final Timer timer;
    private final Netlist netlist;
    private final Constraints constraints;
    private final Tags tags;
    private final double margin;
    private final Bundle arrivals = new Bundle();
    private final List<Finding> findings = new ArrayList<>();

    private DesignRules(Timer timer, double margin) {
        this.timer = timer;
        this.margin = margin;
        netlist = timer.design().netlist();
        constraints = timer.constraints();
        tags = timer.rules().tags();
    }

    /** Those with less slack than the margin. A pin may come up several times for one rule. */
    public static List<Finding> below(Timer timer, double margin) {
        timer.update();
        DesignRules rules = new DesignRules(timer, margin);
        IntStream.range(0, rules.netlist.pinLimit()).forEach(rules::examine);
        return rules.findings;
    }

    /** Those that some pins break. */
    public static List<Finding> brokenAt(Timer timer, IntList pins) {
        timer.update();
        DesignRules rules = new DesignRules(timer, 0);
        pins.forEach(rules::examine);
        return rules.findings;
    }

    private void examine(int pin) {
        if (!netlist.hasPin(pin)
                || netlist.net(pin) == NONE
                || timer.topology().constants().isConstant(pin)) {
            return;
        }
        Cell cell = timer.topology().model(netlist.instance(pin)).cell(LATE);
        CellPin own = cell.pin(netlist.slot(pin));
        Signals signals = timer.propagation().signals();
        signals.atPin(pin, arrivals);
        double slew = Math.max(
                signals.clockSlew(pin, Lane.of(LATE, RISE), arrivals),
                signals.clockSlew(pin, Lane.of(LATE, FALL), arrivals));
        atMost(pin, Rule.MAX_TRANSITION, limit(pin, own.maxTransition(), Limits::transition), slew);
        if (netlist.isDriver(pin)) {
            int vertex = timer.topology().graph().vertex(pin);
            double load = Math.max(
                    timer.wires().load(vertex, Lane.of(LATE, RISE)),
                    timer.wires().load(vertex, Lane.of(LATE, FALL)));
            atMost(pin, Rule.MAX_CAPACITANCE, limit(pin, own.maxCapacitance(), Limits::capacitance), load);
            atMost(pin, Rule.MAX_FANOUT, limit(pin, own.maxFanout(), Limits::fanout), fanout(pin));
        } else if (signals.hasClock(arrivals)) {
            List<Arc> arcs = cell.arcs().stream()
                    .filter(arc ->
                            arc.type() == Arc.Type.MIN_PULSE_WIDTH && arc.to().equals(own.name()))
                    .toList();
            examinePulse(pin, arcs, RISE);
            examinePulse(pin, arcs, FALL);
        }
    }

    /** The tightest of the library's, the design's, the pin's own and those of the clocks that time it. */
    private double limit(int pin, double ofLibrary, ToDoubleFunction<Limits> kind) {
        double limit =
                tighter(ofLibrary, kind.applyAsDouble(constraints.global().limits()));
        limit = tighter(limit, kind.applyAsDouble(constraints.pinLimits.getOr(pin, Limits.UNSET)));
        for (int index = 0; index < arrivals.size(); index++) {
            int clock = Clocks.clockOf(tags.phase(arrivals.tag(index)));
            limit = tighter(limit, kind.applyAsDouble(constraints.clockLimits.getOr(clock, Limits.UNSET)));
        }
        return limit;
    }

    private static double tighter(double a, double b) {
        return Double.isNaN(a) || b < a ? b : a;
    }

    /** A pin for which the library states no fan-out load counts as 1. */
    private double fanout(int driver) {
        double fanout = 0;
        for (int sink = netlist.firstSink(netlist.net(driver)); sink != NONE; sink = netlist.next(sink)) {
            double load = netlist.cellPin(sink).fanoutLoad();
            fanout += Grid.capacitance(load > 0 ? load : 1);
        }
        return fanout;
    }

    private void atMost(int pin, Rule rule, double limit, double value) {
        if (limit - value < margin) {
            findings.add(new Finding(pin, rule, limit, value, limit - value));
        }
    }

    /** The pin's, else the clock's, else the design's, else the library's. */
    private double leastWidth(int pin, int clock, int opening, List<Arc> arcs, double slew) {
        for (Limits limits : List.of(
                constraints.pinLimits.getOr(pin, Limits.UNSET),
                constraints.clockLimits.getOr(clock, Limits.UNSET),
                constraints.global().limits())) {
            if (!Double.isNaN(limits.pulse(opening))) {
                return limits.pulse(opening);
            }
        }
        CellModel model = timer.topology().graph().wiring(netlist.instance(pin)).model();
        Variation variation = model.variation();
        double pace = variation == null ? 1 : variation.pace(model.cell(LATE));
        return arcs.stream()
                .map(arc -> arc.table(opening))
                .filter(Objects::nonNull)
                .mapToDouble(table -> table.stretched(pace).lookup(slew, slew))
                .max()
                .orElse(Double.NaN);
    }

    /** The pulse starts late and ends early, less what the two edges' paths have in common. */
    private void examinePulse(int pin, List<Arc> arcs, int opening) {
        int opens = Lane.of(LATE, opening);
        int closes = Lane.of(EARLY, Lane.opposite(opening));
        for (int index = 0; index < arrivals.size(); index++) {
            int tag = arrivals.tag(index);
            for (int other = 0; tags.isClock(tag) && arrivals.has(index, opens) && other < arrivals.size(); other++) {
                int closing = arrivals.tag(other);
                if (tags.isClock(closing)
                        && tags.phase(closing) == (tags.phase(tag) ^ 1)
                        && arrivals.has(other, closes)) {
                    double width = timer.checks().pulseWidth(tags.phase(tag))
                            + arrivals.time(other, closes)
                            - arrivals.time(index, opens)
                            + timer.rules().commonPaths().credit(tags.node(tag), tags.node(closing));
                    double slew = timer.propagation().signals().clockSlew(pin, opens, arrivals);
                    double least = leastWidth(pin, Clocks.clockOf(tags.phase(tag)), opening, arcs, slew);
                    if (width - least < margin) {
                        findings.add(new Finding(
                                pin,
                                opening == RISE ? Rule.MIN_PULSE_WIDTH_HIGH : Rule.MIN_PULSE_WIDTH_LOW,
                                least,
                                width,
                                width - least));
                    }
                }
            }
        }
    }
}
