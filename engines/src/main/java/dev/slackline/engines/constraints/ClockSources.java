package dev.slackline.engines.constraints;

import static dev.slackline.engines.design.Netlist.NONE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Dependent;
import dev.slackline.engines.design.Netlist;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.function.IntPredicate;

/** Takes a deleted instance's pins out of the clocks that start from them. A clock left with none is virtual. */
final class ClockSources implements Dependent {
    private final Netlist netlist;
    private final Annotation<Clock> clocks;

    ClockSources(Netlist netlist, Annotation<Clock> clocks) {
        this.netlist = netlist;
        this.clocks = clocks;
    }

    @Override
    public boolean namesInstance(int instance) {
        return clocks.values().stream()
                .anyMatch(clock -> netlist.pins(instance)
                        .anyMatch(pin -> clock.sources().contains(pin)
                                || (clock.generation() != null
                                        && clock.generation().sourcePin() == pin)));
    }

    @Override
    public void forgetInstance(int instance) {
        IntPredicate doomed = pin -> pin != NONE && netlist.instance(pin) == instance;
        for (int id : clocks.ids()) {
            Clock clock = requireNonNull(clocks.get(id));
            IntList sources = new IntArrayList(clock.sources());
            sources.removeIf(doomed);
            Clock.Generation from = clock.generation();
            if (from != null && doomed.test(from.sourcePin())) {
                from = new Clock.Generation(NONE, from.master(), from.riseFrom(), from.fallFrom(), from.options());
            }
            clocks.set(id, new Clock(id, clock.name(), clock.period(), clock.rise(), clock.fall(), sources, from));
        }
    }
}
