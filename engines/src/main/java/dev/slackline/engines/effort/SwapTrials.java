package dev.slackline.engines.effort;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PinTiming;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Rounds a fork's ideal sizes to cells on the real timer. The model knows neither the tables' bends nor the paths that leave
 * its region, so the nearest cells are only a start, from which each gate tries a size up, a size down and its own cell.
 */
final class SwapTrials {
    /** The ps that a swap must gain to be worth making. */
    private static final double PRICE = 0.01;

    private static final int MOST_PASSES = 3;

    /** A cell for each gate, and the worst slack through the net with them. */
    record Outcome(List<Cell> cells, long harm, double slack, long swaps) {
        private boolean beats(Outcome other) {
            return harm != other.harm ? harm < other.harm : slack - PRICE * swaps > other.slack - PRICE * other.swaps;
        }
    }

    private final Timer timer;
    private final Netlist netlist;
    private final int driver;
    private final List<Hop> gates;
    private final Harm harm;

    private SwapTrials(Corners corners, Timer timer, int driver, List<Hop> gates) {
        this.timer = timer;
        this.driver = driver;
        this.gates = gates;
        netlist = timer.design().netlist();
        harm = new Harm(corners, touchedPins());
    }

    /** The outcome does no harm, and is no worse than the present cells. The design is left as it was, and timed. */
    static Outcome best(Corners corners, Timer timer, int driver, List<Hop> gates, List<Cell> nearest) {
        SwapTrials trials = new SwapTrials(corners, timer, driver, gates);
        List<Cell> present = gates.stream().map(Hop::cell).toList();
        Journal journal = timer.design().journal();
        long start = journal.position();
        try {
            Outcome unchanged = trials.measure(present);
            Outcome rounded = trials.descend(nearest);
            // The nearest cells may do a harm that no single step mends. The present ones do none.
            return rounded.beats(unchanged) ? rounded : trials.descend(present);
        } finally {
            journal.undoTo(start);
            corners.update();
        }
    }

    /** The pins of the gates that may change, the drivers of their inputs and the sinks of their outputs. */
    private IntList touchedPins() {
        IntSet pins = new IntOpenHashSet();
        gates.stream()
                .filter(gate -> gate.cells().size() > 1)
                .flatMapToInt(gate -> netlist.pins(gate.instance()))
                .filter(pin -> netlist.net(pin) != NONE)
                .forEach(pin -> {
                    pins.add(pin);
                    int net = netlist.net(pin);
                    int other = netlist.isDriver(pin) ? netlist.firstSink(net) : netlist.firstDriver(net);
                    for (; other != NONE; other = netlist.next(other)) {
                        pins.add(other);
                    }
                });
        return new IntArrayList(pins);
    }

    private Outcome descend(List<Cell> start) {
        Outcome best = measure(start);
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            List<Cell> before = best.cells();
            for (int at = 0; at < gates.size(); at++) {
                for (Cell cell : steps(gates.get(at), best.cells().get(at))) {
                    List<Cell> cells = new ArrayList<>(best.cells());
                    cells.set(at, cell);
                    Outcome tried = measure(cells);
                    best = tried.beats(best) ? tried : best;
                }
            }
            if (best.cells().equals(before)) {
                break;
            }
        }
        return best;
    }

    private static List<Cell> steps(Hop gate, Cell from) {
        int at = gate.cells().indexOf(from);
        List<Cell> near =
                gate.cells().subList(Math.max(0, at - 1), Math.min(gate.cells().size(), at + 2));
        return Stream.concat(Stream.of(gate.cell()), near.stream())
                .filter(cell -> !cell.equals(from))
                .distinct()
                .toList();
    }

    private Outcome measure(List<Cell> cells) {
        long swaps = 0;
        for (int at = 0; at < gates.size(); at++) {
            Hop gate = gates.get(at);
            // An instance that the trunk passes twice is fixed, so no two gates contend for one.
            if (!netlist.cell(gate.instance()).equals(cells.get(at))) {
                netlist.replaceCell(gate.instance(), cells.get(at));
            }
            swaps += cells.get(at).equals(gate.cell()) ? 0 : 1;
        }
        long done = harm.now();
        return new Outcome(cells, done, PinTiming.of(timer, driver).worstSlack(LATE), swaps);
    }
}
