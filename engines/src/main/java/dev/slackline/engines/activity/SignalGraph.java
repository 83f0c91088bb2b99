package dev.slackline.engines.activity;

import static dev.slackline.engines.activity.Probabilities.UNKNOWN;
import static dev.slackline.engines.activity.Probabilities.onGrid;
import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** A tracer's roots with their probabilities of 1, and which of them follow which. */
final class SignalGraph {
    private final Netlist netlist;
    private final Tracer tracer;
    private final Function<Cell, Odds> odds;
    private double[] ones = new double[0];
    /** One driver of a root, with the signal at each of its {@link Odds#inputs}. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and read in the innermost loop.
    record Term(Odds cell, int slot, int[] signals) {}

    SignalGraph(Netlist netlist, Tracer tracer, Function<Cell, Odds> odds) {
        this.netlist = netlist;
        this.tracer = tracer;
        this.odds = odds;
    }

    /** Gives the roots that are new their values, or if they are logic hands them on. */
    void addNewRoots(IntConsumer logic) {
        int known = ones.length;
        ones = known == tracer.roots().size()
                ? ones
                : Arrays.copyOf(ones, tracer.roots().size());
        for (int index = known; index < ones.length; index++) {
            Root root = tracer.roots().get(index);
            if (root instanceof Root.Noise noise) {
                ones[index] = onGrid(noise.toggling().probability());
            } else if (root instanceof Root.Wave wave) {
                double share = (wave.clock().fall() - wave.clock().rise())
                        / wave.clock().period();
                ones[index] = onGrid(share - Math.floor(share));
            } else if (root instanceof Root.Logic) {
                logic.accept(index);
            } else {
                ones[index] = 2 * index == Tracer.FLOATING ? UNKNOWN : 0;
            }
        }
    }

    double ofSignal(int signal) {
        return (signal & 1) == 0 ? ones[signal >> 1] : 1 - ones[signal >> 1];
    }

    double get(int root) {
        return ones[root];
    }

    void set(int root, double probability) {
        ones[root] = probability;
    }

    /** The root that a driver makes, or {@code NONE} if it only shows another's or is given its value. */
    int rootMadeBy(int driver) {
        int root = tracer.signal(driver) >> 1;
        return tracer.roots().get(root) instanceof Root.Logic logic
                        && logic.drivers().contains(driver)
                ? root
                : NONE;
    }

    /** Whether it is logic that the design still has. */
    boolean isLive(int root) {
        return tracer.roots().get(root) instanceof Root.Logic logic
                && logic.drivers()
                        .intStream()
                        .allMatch(pin -> netlist.hasPin(pin) && netlist.isDriver(pin) && rootMadeBy(pin) == root);
    }

    private IntList drivers(int root) {
        return ((Root.Logic) tracer.roots().get(root)).drivers();
    }

    private Odds oddsAt(int pin) {
        return odds.apply(netlist.cell(netlist.instance(pin)));
    }

    boolean remembers(int root) {
        return drivers(root).intStream().anyMatch(driver -> oddsAt(driver).remembers(netlist.slot(driver)));
    }

    /** The roots that one is worked out from. */
    IntList sources(int root) {
        IntList sources = new IntArrayList();
        for (Term term : terms(root)) {
            for (int signal : term.signals()) {
                sources.add(signal >> 1);
            }
        }
        return sources;
    }

    /** The roots that are worked out from one. */
    IntList followers(int root) {
        IntList followers = new IntArrayList();
        forEachPin(root, pin -> {
            if (!netlist.isDriver(pin)) {
                addFed(pin, followers::add);
            }
        });
        return followers;
    }

    private void addFed(int sink, IntConsumer roots) {
        int instance = netlist.instance(sink);
        int first = netlist.firstPin(instance);
        for (int output = first + netlist.cell(instance).sinkCount(); output < netlist.endPin(instance); output++) {
            for (int input : oddsAt(sink).inputs(output - first)) {
                if (input == sink - first && rootMadeBy(output) != NONE) {
                    roots.accept(rootMadeBy(output));
                }
            }
        }
    }

    /** Visits the pins that show a root, plain or inverted. Buffers form a tree from it, so none is reached twice. */
    void forEachPin(int root, IntConsumer visit) {
        IntArrayList pins = new IntArrayList(drivers(root));
        int shared = pins.size();
        for (int index = 0; index < pins.size(); index++) {
            int pin = pins.getInt(index);
            visit.accept(pin);
            int instance = netlist.instance(pin);
            CellFunctions cell = oddsAt(pin).functions();
            for (int output =
                            netlist.firstPin(instance) + netlist.cell(instance).sinkCount();
                    output < netlist.endPin(instance);
                    output++) {
                if (cell.copiedSlot(netlist.slot(output)) == netlist.slot(pin)
                        && tracer.signal(output) >> 1 == root
                        && rootMadeBy(output) == NONE) {
                    pins.add(output);
                }
            }
            boolean drivesNet = netlist.isDriver(pin) && netlist.net(pin) != NONE && (index == 0 || index >= shared);
            for (int sink = drivesNet ? netlist.firstSink(netlist.net(pin)) : NONE;
                    sink != NONE;
                    sink = netlist.next(sink)) {
                if (tracer.signal(sink) >> 1 == root) {
                    pins.add(sink);
                }
            }
        }
    }

    /** How a root is worked out. They hold until the next edit. */
    Term[] terms(int root) {
        IntList drivers = drivers(root);
        Term[] terms = new Term[drivers.size()];
        for (int index = 0; index < terms.length; index++) {
            int slot = netlist.slot(drivers.getInt(index));
            int first = drivers.getInt(index) - slot;
            Odds cell = oddsAt(first);
            int[] signals = cell.inputs(slot).clone();
            for (int at = 0; at < signals.length; at++) {
                int idle = cell.idleValue(signals[at]);
                int signal = tracer.signal(first + signals[at]);
                // Taken as random, a reset that nothing describes would hold the design in reset half the time.
                signals[at] = idle >= 0 && isAssumed(signal) ? Tracer.ZERO + idle : signal;
            }
            terms[index] = new Term(cell, slot, signals);
        }
        return terms;
    }

    /** From the sources' present values. A net keeps its value while nothing drives it, so only the driven time counts. */
    double evaluate(Term[] terms) {
        double driven = 0;
        double high = 0;
        for (Term term : terms) {
            Odds cell = term.cell();
            int[] inputs = cell.inputs(term.slot());
            for (int at = 0; at < inputs.length; at++) {
                cell.setInput(inputs[at], ofSignal(term.signals()[at]));
            }
            if (cell.remembers(term.slot())) {
                cell.settleStates();
            }
            driven += cell.drives(term.slot());
            high += cell.drivesHigh(term.slot());
        }
        return driven > 0 ? onGrid(high / driven) : UNKNOWN;
    }

    private boolean isAssumed(int signal) {
        return tracer.roots().get(signal >> 1) instanceof Root.Noise noise && noise.origin() == Origin.ASSUMED;
    }
}
