package dev.slackline.engines.retiming;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.families.Families;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the cell and the clock net of each register and inverter that retiming makes. */
final class NewCells {
    /** A smaller cell is taken if it is within this factor of the fastest. */
    private static final double NEARLY_AS_FAST = 1.15;

    /** In ps. Only differences between cells and loads are read at it. */
    private static final double TYPICAL_SLEW = 20;

    /** Where a register stood at the start, in µm, and its clock net. */
    private record Tap(double x, double y, int net) {}

    private final Timer timer;
    private final Logic logic;
    private final List<Cell> registers;
    private final List<Cell> inverters;
    private final List<Tap> taps = new ArrayList<>();
    private final IntList clockNets;

    /** Takes the domain's registers by name. New ones are of their families. */
    NewCells(Timer timer, Logic logic, IntList members) {
        this.timer = timer;
        this.logic = logic;
        Netlist netlist = logic.netlist();
        Placement placement = timer.design().placement();
        int first = members.getInt(0);
        Macro outline = placement.isPlaced(first) ? placement.macro(first) : null;
        Families families = new Families(timer);
        registers = usable(
                members.intStream()
                        .mapToObj(netlist::cell)
                        .distinct()
                        .flatMap(cell -> families.substitutes(cell, false).stream())
                        .filter(cell -> Flop.of(cell).isPresent()),
                outline);
        double supply = netlist.cell(first).traits().origin().supply();
        inverters = usable(
                timer.design().library().cells().values().stream()
                        .filter(cell -> cell.isInverter()
                                && Double.compare(cell.traits().origin().supply(), supply) == 0)
                        .filter(cell -> timer.constraints().mayUse(cell))
                        .min(bySize())
                        .stream()
                        .flatMap(smallest -> families.substitutes(smallest, false).stream()),
                outline);
        members.forEach(register -> taps.add(new Tap(
                placement.isPlaced(register) ? placement.x(register) : 0,
                placement.isPlaced(register) ? placement.y(register) : 0,
                netlist.net(logic.clockPin(register)))));
        clockNets = IntArrayList.toList(taps.stream().mapToInt(Tap::net).distinct());
    }

    private static Comparator<Cell> bySize() {
        return Comparator.<Cell>comparingDouble(cell -> cell.traits().area()).thenComparing(Cell::name);
    }

    private List<Cell> usable(Stream<Cell> cells, @Nullable Macro outline) {
        Map<String, Macro> macros = timer.design().placement().technology().macros();
        return cells.distinct()
                .filter(timer.constraints()::mayUse)
                .filter(cell -> {
                    Macro macro = macros.get(cell.name());
                    return outline == null || (macro != null && macro.height() == outline.height());
                })
                .sorted(bySize())
                .toList();
    }

    boolean canRebuild(int register) {
        return !registers.isEmpty()
                && (!inverters.isEmpty()
                        || logic.outputs(register)
                                .filter(logic::isInvertedOutput)
                                .flatMap(logic::sinks)
                                .findAny()
                                .isEmpty());
    }

    Cell register(double load) {
        return driving(registers, load);
    }

    Cell inverter(double load) {
        return driving(inverters, load);
    }

    private Cell driving(List<Cell> cells, double load) {
        double least =
                cells.stream().mapToDouble(cell -> delay(cell, load)).min().orElseThrow();
        return cells.stream()
                .filter(cell -> delay(cell, load) <= least + (NEARLY_AS_FAST - 1) * Math.abs(least))
                .findFirst()
                .orElseThrow();
    }

    /** Of its slowest arc and edge, with this many fF on an output. */
    double delay(Cell cell, double load) {
        double slowest = 0;
        for (Arc arc : timer.topology().model(cell).cell(LATE).arcs()) {
            for (int edge = RISE; edge <= FALL && !arc.type().isCheck(); edge++) {
                Table table = arc.table(edge);
                slowest = table == null ? slowest : Math.max(slowest, table.lookup(TYPICAL_SLEW, load));
            }
        }
        return slowest;
    }

    /** That of the nearest register, in a placed design. */
    int clockNetAt(double x, double y) {
        return clockNets.size() == 1
                ? clockNets.getInt(0)
                : Collections.min(
                                taps, Comparator.comparingDouble(tap -> Math.abs(tap.x() - x) + Math.abs(tap.y() - y)))
                        .net();
    }

    /** The one with the fewest sinks, for a design that is not placed. */
    int lightestClockNet() {
        Netlist netlist = logic.netlist();
        return clockNets.size() == 1
                ? clockNets.getInt(0)
                : Collections.min(
                        clockNets,
                        Comparator.comparingLong(
                                net -> logic.sinks(netlist.firstDriver(net)).count()));
    }
}
