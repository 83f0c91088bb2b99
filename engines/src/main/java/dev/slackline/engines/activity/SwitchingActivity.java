package dev.slackline.engines.activity;

import static dev.slackline.engines.design.Netlist.NONE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.activity.Recording;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.graph.IdSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every pin's toggles and probability of 1, the same in all corners. It is a pure function of the design as it stands.
 * Resizing costs it nothing, and buffers that come and go cost what they drive. Any other change of logic, or of a
 * clock, constant or stated activity, has the next {@link #update} simulate the whole design again.
 */
public final class SwitchingActivity {
    static final Comparator<Clock> FASTEST_FIRST =
            Comparator.comparingDouble(Clock::period).thenComparing(Clock::name);

    private record Solution(Tracer tracer, ToggleSimulation simulation, double period) {}

    private final Design design;
    private final Netlist netlist;
    private final Constraints constraints;
    private final Recording recording;
    private final IdentityHashMap<Cell, CellFunctions> functions = new IdentityHashMap<>();
    private final IdSet rewired = new IdSet();
    private final List<IdSet> watchers = new ArrayList<>();
    private @Nullable Solution solution;
    private int simulations;

    public SwitchingActivity(Design design, Constraints constraints, Recording recording) {
        this.design = design;
        this.constraints = constraints;
        this.recording = recording;
        netlist = design.netlist();
        netlist.addListener(new Edits());
        IntConsumer forget = id -> solution = null;
        design.ties().addListener(forget);
        constraints.clocks.addListener(forget);
        constraints.caseValues.addListener(forget);
        constraints.pinActivity.addListener(forget);
        constraints.defaultActivity.addListener(forget);
    }

    /**
     * Catches up with the edits.
     *
     * @throws InputException if there is no clock
     */
    public void update() {
        if (solution != null && !rewired.isEmpty()) {
            if (solution.tracer().retrace(rewired).isEmpty()) {
                solution.simulation().addNewRoots();
                for (int index = 0; index < rewired.size(); index++) {
                    tell(netlist.instance(rewired.get(index)));
                }
            } else {
                solution = null;
            }
        }
        rewired.clear();
        if (solution == null) {
            Clock fastest = fastestClock();
            Tracer tracer = new Tracer(design, constraints, recording, this::functions);
            solution = new Solution(
                    tracer, new ToggleSimulation(netlist, tracer, this::functions, fastest), fastest.period());
            simulations++;
            IntStream.range(0, netlist.instanceLimit()).forEach(this::tell);
        }
    }

    private Clock fastestClock() {
        return constraints.clocks.values().stream()
                .min(FASTEST_FIRST)
                .orElseThrow(() -> new InputException(
                        Refusal.UNCONSTRAINED,
                        "Power is counted over a clock's cycle, and there is no clock. Define one with create_clock;"
                                + " a virtual one will do."));
    }

    private void tell(int instance) {
        for (int index = 0; instance != NONE && index < watchers.size(); index++) {
            watchers.get(index).add(instance);
        }
    }

    /** Has each update add the instances at whose pins the activity may have changed. */
    public void watch(IdSet instances) {
        watchers.add(instances);
    }

    public CellFunctions functions(Cell cell) {
        return functions.computeIfAbsent(cell, CellFunctions::new);
    }

    public Recording recording() {
        return recording;
    }

    /** How often the whole design has been simulated. */
    public int simulations() {
        return simulations;
    }

    // These take an update since the last edit.

    /** The ps of the fastest clock's cycle. */
    public double period() {
        return requireNonNull(solution).period();
    }

    /** Rises and falls together, in a {@link #period}. */
    public double toggles(int pin) {
        Solution solved = requireNonNull(solution);
        return solved.simulation().toggles(solved.tracer().signal(pin));
    }

    public double probability(int pin) {
        Solution solved = requireNonNull(solution);
        return solved.simulation().probability(solved.tracer().signal(pin));
    }

    public Origin origin(int driver) {
        return requireNonNull(solution).tracer().origin(driver);
    }

    private final class Edits implements NetlistListener {
        @Override
        public void instanceAdded(int instance) {
            instanceRemoving(instance);
            netlist.pins(instance).forEach(rewired::add);
        }

        @Override
        public void instanceRemoving(int instance) {
            if (!functions(netlist.cell(instance)).isRepeater()) {
                solution = null;
            }
        }

        @Override
        public void cellReplaced(int instance, Cell oldCell) {
            if (!functions(netlist.cell(instance)).isSameAs(functions(oldCell))) {
                solution = null;
            }
        }

        @Override
        public void pinConnected(int pin, int net) {
            rewired.add(pin);
            if (solution == null || !netlist.isDriver(pin)) {
                return;
            }
            if (netlist.firstDriver(net) != NONE && netlist.soleDriver(net) != pin) {
                solution = null;
            }
            for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
                rewired.add(sink);
            }
        }

        @Override
        public void pinDisconnected(int pin, int net) {
            pinConnected(pin, net);
        }
    }
}
