package dev.slackline.engines.effort;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.families.ArcFit;
import dev.slackline.engines.families.Choices;
import dev.slackline.engines.families.Families;
import dev.slackline.engines.families.Family;
import dev.slackline.engines.families.LinearFit;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.TimedPath;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns timed paths into the links of a {@link GateChain}. Delay and slew are linear in the slew before them, so a ps of slew
 * at a pin costs the rest of the path a constant delay. Charging that to the driver, as more resistance and more parasitic
 * delay, leaves the form that logical effort solves.
 */
final class Hops {
    private final Timer timer;
    private final Netlist netlist;
    private final Choices choices;

    /** Takes a timer that is up to date. */
    Hops(Timer timer) {
        this.timer = timer;
        netlist = timer.design().netlist();
        choices = new Choices(timer, Set.of(), false);
    }

    Families families() {
        return choices.families();
    }

    /** One for each driver on the path. */
    List<Hop> of(TimedPath path) {
        List<TimedPath.Step> steps = path.steps();
        int[] drivers = IntStream.range(0, steps.size())
                .filter(at -> netlist.isDriver(steps.get(at).pin()))
                .toArray();
        Int2IntOpenHashMap visits = new Int2IntOpenHashMap();
        for (int at : drivers) {
            visits.addTo(netlist.instance(steps.get(at).pin()), 1);
        }
        List<Hop> hops = new ArrayList<>();
        double slewCost = 0;
        for (int index = drivers.length - 1; index >= 0; index--) {
            int at = drivers[index];
            Hop hop = hop(steps, at, visits.get(netlist.instance(steps.get(at).pin())) == 1, slewCost);
            slewCost = costBefore(hop.arc(), slewCost);
            hops.add(hop);
        }
        Collections.reverse(hops);
        return hops;
    }

    private static double costBefore(ArcFit arc, double slewCost) {
        return arc.perSlew() + arc.slewPerSlew() * slewCost;
    }

    /** Takes whether the path passes its instance only once, and the delay that a ps of its slew causes. */
    private Hop hop(List<TimedPath.Step> steps, int at, boolean once, double slewCost) {
        TimedPath.Step output = steps.get(at);
        int instance = netlist.instance(output.pin());
        Cell cell = netlist.cell(instance);
        Family family = families().of(cell);
        double size = family.size(cell);
        boolean isGate = at > 0;
        List<Cell> cells = isGate && once ? cells(instance, family) : List.of(cell);
        Family fits = cells.size() > 1 ? family : null;
        LinearArcs arcs = new LinearArcs(timer, output);
        ArcFit arc = isGate ? arcs.from(steps.get(at - 1), fits, size) : arcs.atStart(output.slew());
        // No driver on the path answers for the slew at a register's clock pin.
        double given = at == 1 && !netlist.isDriver(steps.get(0).pin())
                ? costBefore(arc, slewCost) * steps.get(0).slew()
                : 0;
        double growth = fits == null ? 0 : arcs.growth(steps.get(at - 1), fits, cell);
        Gate gate = new Gate(
                isGate ? capacitance(steps.get(at - 1), fits) : new LinearFit(0, 0),
                arc.resistance() + slewCost * arc.slewResistance(),
                arc.intrinsic() + slewCost * arc.slewFixed() + given - growth * size,
                growth,
                family.size(cells.get(0)),
                family.size(cells.get(cells.size() - 1)));
        TimedPath.Step next = at + 1 < steps.size() ? steps.get(at + 1) : output;
        double nextLoad = pinLoad(next);
        Wire wire = wire(output, next, nextLoad);
        double sideLoad = Math.min(wire.capacitance(), Math.max(0, pinsOnNet(output) - nextLoad));
        return new Hop(
                output.pin(),
                instance,
                isGate,
                arc,
                new GateChain.Link(gate, wire),
                sideLoad,
                nextLoad,
                family,
                cell,
                cells);
    }

    private List<Cell> cells(int instance, Family family) {
        if (!family.isContinuous()) {
            return List.of(netlist.cell(instance));
        }
        return family.cells().stream().filter(choices.of(instance)::contains).toList();
    }

    private LinearFit capacitance(TimedPath.Step input, @Nullable Family family) {
        return family == null
                ? new LinearFit(pinLoad(input), 0)
                : family.capacitance(netlist.slot(input.pin()), input.edge());
    }

    /** An arc may start at another output of its cell, which it does not load. */
    private double pinLoad(TimedPath.Step step) {
        return netlist.isDriver(step.pin()) ? 0 : timer.wires().pinCapacitance(step.pin(), Lane.of(LATE, step.edge()));
    }

    private Wire wire(TimedPath.Step output, TimedPath.Step next, double nextLoad) {
        double rest = Math.max(0, output.load() - nextLoad);
        if (netlist.isDriver(next.pin())) {
            return new Wire(0, rest, 0);
        }
        double resistance = new WirePaths(timer, output.pin(), Lane.of(LATE, output.edge())).to(next.pin());
        return new Wire(resistance, rest, next.delay() - resistance * nextLoad);
    }

    /** Capacitances are on a grid, so the sum is exact in any order. */
    private double pinsOnNet(TimedPath.Step output) {
        IntArrayList pins = IntArrayList.of(output.pin());
        if (netlist.net(output.pin()) != NONE) {
            netlist.pinsOf(netlist.net(output.pin()), pins);
        }
        return pins.intStream()
                .filter(pin -> pin != output.pin() || timer.options().countsDriverPin())
                .mapToDouble(pin -> timer.wires().pinCapacitance(pin, Lane.of(LATE, output.edge())))
                .sum();
    }
}
