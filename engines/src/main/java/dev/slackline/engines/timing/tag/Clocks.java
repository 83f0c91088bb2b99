package dev.slackline.engines.timing.tag;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.PortDelay;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.Grid;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The clocks, laid out for the timer. A <em>phase</em> is one edge of one clock; every arrival is counted from its
 * phase's time, so a long period costs no precision.
 */
public final class Clocks {
    /** The phase of a signal that no clock times. Only a delay limit can constrain it. */
    public static final int UNCLOCKED = -1;
    /** The phase of an input delay that names no clock: time 0 of the clock of an output delay. */
    public static final int TIME_ZERO = -2;

    private final Constraints constraints;
    private final Int2ObjectOpenHashMap<List<Clock>> bySource = new Int2ObjectOpenHashMap<>();
    private final List<Clock> generated = new ArrayList<>();
    private @Nullable Clock[] byId = new Clock[0];
    private boolean[] propagated = new boolean[0];
    private boolean anyPropagated;
    /** By clock and lane. */
    private double[] insertions = new double[0];
    /** By phase. */
    private int[] sourceNodes = new int[0];

    Clocks(Constraints constraints) {
        this.constraints = constraints;
    }

    void reload() {
        List<Clock> clocks = constraints.clocks.values();
        int limit = clocks.isEmpty() ? 0 : clocks.get(clocks.size() - 1).id() + 1;
        byId = new Clock[limit];
        propagated = new boolean[limit];
        insertions = new double[LANES * limit];
        sourceNodes = new int[2 * limit];
        Arrays.fill(sourceNodes, NONE);
        anyPropagated = false;
        bySource.clear();
        generated.clear();
        for (Clock clock : clocks) {
            byId[clock.id()] = clock;
            propagated[clock.id()] = constraints.propagatedClocks.getOr(clock.id(), false);
            anyPropagated |= propagated[clock.id()];
            for (int pin : clock.sources().toIntArray()) {
                bySource.computeIfAbsent(pin, key -> new ArrayList<>()).add(clock);
            }
            if (clock.generation() != null) {
                generated.add(clock);
            }
            for (int lane = 0; lane < LANES; lane++) {
                insertions[LANES * clock.id() + lane] =
                        Grid.time(statedSourceLatency(clock.id()).getOr(lane, 0));
            }
        }
    }

    /** The pins that clocks are defined on. */
    public int[] sources() {
        return bySource.keySet().toIntArray();
    }

    public static int phase(int clock, int edge) {
        return clock << 1 | edge;
    }

    public static int clockOf(int phase) {
        return phase >> 1;
    }

    public static int edgeOf(int phase) {
        return phase & 1;
    }

    public boolean exists(int clock) {
        return clock >= 0 && clock < byId.length && byId[clock] != null;
    }

    public Clock clock(int phase) {
        return requireNonNull(byId[clockOf(phase)]);
    }

    /** When the phase's edge comes in the clock's first period. */
    public double time(int phase) {
        return phase < 0 ? 0 : clock(phase).edgeTime(edgeOf(phase));
    }

    public boolean isPropagated(int phase) {
        return phase >= 0 && propagated[clockOf(phase)];
    }

    public boolean anyPropagated() {
        return anyPropagated;
    }

    /** The clocks defined at a pin. */
    public List<Clock> at(int pin) {
        return bySource.getOrDefault(pin, List.of());
    }

    public List<Clock> generated() {
        return generated;
    }

    public LaneValues statedSourceLatency(int clock) {
        return constraints.clockSourceLatency.getOr(clock, LaneValues.UNSET);
    }

    /** The source latency, stated or, for a generated clock, found along its master's path. */
    public double insertion(int phase, int mode) {
        return insertions[LANES * clockOf(phase) + Lane.of(mode, edgeOf(phase))];
    }

    /** Where a generated clock's source is in its master's tree. */
    public int sourceNode(int phase) {
        return sourceNodes[phase];
    }

    /** Returns whether that changed anything. */
    public boolean setInsertion(int phase, double early, double late, int node) {
        boolean changed =
                insertion(phase, EARLY) != early || insertion(phase, LATE) != late || sourceNodes[phase] != node;
        insertions[LANES * clockOf(phase) + Lane.of(EARLY, edgeOf(phase))] = early;
        insertions[LANES * clockOf(phase) + Lane.of(LATE, edgeOf(phase))] = late;
        sourceNodes[phase] = node;
        return changed;
    }

    /** An ideal clock's network latency, from {@code pin} if that sets one; 0 for a propagated clock. */
    public double idealLatency(int phase, int mode, int pin) {
        if (isPropagated(phase)) {
            return 0;
        }
        int lane = Lane.of(mode, edgeOf(phase));
        double own =
                constraints.clockLatency.getOr(clockOf(phase), LaneValues.UNSET).getOr(lane, 0);
        return Grid.time(constraints.pinLatency.getOr(pin, LaneValues.UNSET).getOr(lane, own));
    }

    /** When the clock edge that a port's delay refers to comes, after its phase's time. */
    public double latency(PortDelay delay, int mode) {
        if (!exists(delay.clock())) {
            return 0;
        }
        int phase = phase(delay.clock(), delay.clockEdge());
        return (delay.sourceLatencyIncluded() ? 0 : insertion(phase, mode))
                + (delay.networkLatencyIncluded() ? 0 : idealLatency(phase, mode, NONE));
    }

    /** An ideal clock's slew, in a lane of the register's pin. */
    public double idealSlew(int phase, int lane) {
        return constraints
                .clockTransition
                .getOr(clockOf(phase), LaneValues.UNSET)
                .getOr(lane, 0);
    }
}
