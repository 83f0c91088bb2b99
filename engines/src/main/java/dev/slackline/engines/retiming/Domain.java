package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Flip-flops that are one to retiming: they hang on one clock source through buffers and inverters alone, and take the
 * same edge of it in the same way.
 */
record Domain(int source, Clock clock, boolean inverted, boolean falling) {
    /** That of a plain flip-flop, unless its clock is gated or missing. */
    static Optional<Domain> of(Timer timer, Logic logic, int register) {
        Netlist netlist = logic.netlist();
        boolean inverted = false;
        int driver = logic.driver(logic.clockPin(register));
        // The bound ends the walk round a ring of buffers.
        for (int steps = 0; driver != NONE && steps < netlist.instanceLimit(); steps++) {
            List<Clock> clocks = timer.rules().clocks().at(driver);
            if (clocks.size() == 1) {
                return Optional.of(new Domain(
                        driver, clocks.get(0), inverted, logic.flop(register).falling()));
            }
            Cell cell = netlist.cell(netlist.instance(driver));
            if (!clocks.isEmpty() || !(cell.isInverter() || cell.isBuffer())) {
                break;
            }
            inverted ^= cell.isInverter();
            driver = logic.driver(netlist.firstPin(netlist.instance(driver)));
        }
        return Optional.empty();
    }

    /** The ids of the clocks that reach a pin. */
    static IntSet clocksAt(Timer timer, int pin) {
        Bundle arrivals = new Bundle();
        timer.propagation().signals().atPin(pin, arrivals);
        Tags tags = timer.rules().tags();
        return IntOpenHashSet.toSet(IntStream.range(0, arrivals.size())
                .map(arrivals::tag)
                .filter(tags::isClock)
                .map(tag -> Clocks.clockOf(tags.phase(tag))));
    }

    int phase() {
        return Clocks.phase(clock.id(), inverted == falling ? RISE : FALL);
    }
}
