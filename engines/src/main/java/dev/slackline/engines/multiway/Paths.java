package dev.slackline.engines.multiway;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * How the delays of crossings add up along paths. It is built from the slacks of one timed assignment, and follows only
 * what another assignment adds or saves. So it is exact there, and elsewhere blind to edges and exceptions.
 */
public final class Paths {
    /** Sums of doubles may miss an exact fit by this many ps. */
    static final double TOLERANCE = 1e-6;

    private static final double NEVER = Double.POSITIVE_INFINITY;

    /**
     * A connection from one module to another, as it was timed. Times are in ps.
     *
     * @param crosses false if an end is in no slot, so that it never has a crossing
     * @param delay that of its crossing then
     * @param slack of the worst path through it
     * @param passes whether paths go on through the module that it reaches
     * @param room how much later the endpoint that it reaches may be; infinity if it reaches none
     */
    public record Wire(int from, int to, boolean crosses, double delay, double slack, boolean passes, double room) {}

    final Wire[] wires;
    /** Each module after those that it waits for. */
    final int[] order;

    final int[][] inputs;
    final int[][] outputs;
    final double[][] delays;
    /** The least room of any endpoint, as timed. */
    final double timedRoom;
    /** By wire, how much later it can be before it delays its module; infinity if it never does. */
    final double[] gaps;
    /** By module, how much later its outputs are than as timed, and how much later they may be. */
    final double[] lateness;

    final double[] allowance;
    private final BitSet launches;
    private final double unit;

    /**
     * @param launches the modules at which paths start, whatever else passes them
     * @param delays of a crossing, by its two slots
     */
    public Paths(int modules, List<Wire> wires, BitSet launches, double[][] delays, double timedRoom) {
        this.wires = wires.toArray(Wire[]::new);
        this.launches = launches;
        this.delays = delays;
        this.timedRoom = timedRoom;
        unit = Arrays.stream(delays)
                .flatMapToDouble(Arrays::stream)
                .filter(ps -> ps > 0)
                .min()
                .orElse(1);
        inputs = byModule(modules, true);
        outputs = byModule(modules, false);
        lateness = new double[modules];
        allowance = new double[modules];
        gaps = new double[wires.size()];
        Arrays.fill(gaps, NEVER);
        order = sorted(modules);
    }

    private int[][] byModule(int modules, boolean reaching) {
        int[] counts = new int[modules];
        for (Wire wire : wires) {
            counts[reaching ? wire.to() : wire.from()]++;
        }
        int[][] lists = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int wire = wires.length - 1; wire >= 0; wire--) {
            int module = reaching ? wires[wire].to() : wires[wire].from();
            lists[module][--counts[module]] = wire;
        }
        return lists;
    }

    /** Depth first through the inputs. A wire that closes a loop is left without a gap. */
    private int[] sorted(int modules) {
        IntArrayList sorted = new IntArrayList();
        IntArrayList stack = new IntArrayList();
        BitSet seen = new BitSet();
        BitSet done = new BitSet();
        for (int root = 0; root < modules; root++) {
            stack.push(root);
            while (!stack.isEmpty()) {
                int module = stack.popInt();
                if (module < 0) {
                    findGaps(~module, done);
                    done.set(~module);
                    sorted.add(~module);
                } else if (!seen.get(module)) {
                    seen.set(module);
                    stack.push(~module);
                    for (int wire : inputs[module]) {
                        if (wires[wire].passes()) {
                            stack.push(wires[wire].from());
                        }
                    }
                }
            }
        }
        return sorted.toIntArray();
    }

    /** An input's slack exceeds its module's by just the time that it has to spare there. */
    private void findGaps(int module, BitSet done) {
        double least = NEVER;
        for (int wire : launches.get(module) ? outputs[module] : inputs[module]) {
            if (launches.get(module) || wires[wire].passes()) {
                least = Math.min(least, wires[wire].slack());
            }
        }
        for (int wire : inputs[module]) {
            if (wires[wire].passes() && done.get(wires[wire].from())) {
                gaps[wire] = Math.max(0, wires[wire].slack() - least);
            }
        }
    }

    /** The least that a crossing takes, or 1 if that is no time. */
    double unit() {
        return unit;
    }

    /** How much more a wire takes than it did as timed. */
    double added(int index, int[] assignment) {
        Wire wire = wires[index];
        return wire.crosses() ? delays[assignment[wire.from()]][assignment[wire.to()]] - wire.delay() : 0;
    }

    /** How much later a wire's far end is than as timed. */
    double arrival(int wire, int[] assignment) {
        return lateness[wires[wire].from()] + added(wire, assignment);
    }

    boolean passes(int wire) {
        return gaps[wire] != NEVER;
    }

    double latenessOf(int module, int[] assignment) {
        double latest = launches.get(module) ? 0 : -NEVER;
        for (int wire : inputs[module]) {
            double late = arrival(wire, assignment) - gaps[wire];
            latest = late > latest ? late : latest;
        }
        return latest == -NEVER ? 0 : latest;
    }

    /** Times an assignment, and returns the least room that it leaves an endpoint. */
    double time(int[] assignment) {
        for (int module : order) {
            lateness[module] = latenessOf(module, assignment);
        }
        double worst = NEVER;
        for (int at = order.length - 1; at >= 0; at--) {
            int module = order[at];
            double allowed = NEVER;
            for (int wire : outputs[module]) {
                double left = allowanceAtEnd(wire) - added(wire, assignment);
                allowed = left < allowed ? left : allowed;
            }
            allowance[module] = allowed;
            worst = Math.min(worst, allowed - lateness[module]);
        }
        return worst;
    }

    private double allowanceAtEnd(int wire) {
        double room = wires[wire].room();
        return passes(wire) ? Math.min(room, allowance[wires[wire].to()] + gaps[wire]) : room;
    }

    /** Of the worst path through a wire, as of the last {@link #time}. */
    double room(int wire, int[] assignment) {
        return allowanceAtEnd(wire) - arrival(wire, assignment);
    }

    /** For each wire, the most steps that it could span if no other had a crossing. No assignment can allow it more. */
    int[] limits(AssignmentProblem problem) {
        int[] together = new int[problem.modules];
        time(together);
        int[] limits = new int[wires.length];
        Arrays.fill(limits, problem.farthest);
        for (int from = 0; from < problem.slots; from++) {
            for (int to = 0; to < from; to++) {
                narrow(limits, together, problem.distances[from][to], delays[from][to]);
            }
        }
        return limits;
    }

    private void narrow(int[] limits, int[] together, int steps, double delay) {
        for (int wire = 0; wire < wires.length; wire++) {
            if (limits[wire] >= steps && wires[wire].crosses() && delay > room(wire, together) + TOLERANCE) {
                limits[wire] = steps - 1;
            }
        }
    }

    /** The wires' limits that bind, as limits between modules. */
    Links between(AssignmentProblem problem, int[] limits) {
        Links.Builder builder = new Links.Builder(problem.modules);
        for (int wire = 0; wire < wires.length; wire++) {
            if (limits[wire] < problem.farthest) {
                builder.add(wires[wire].from(), wires[wire].to(), limits[wire]);
            }
        }
        return builder.build(Math::min);
    }
}
