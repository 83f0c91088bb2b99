package dev.slackline.engines.activity;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.constraints.Toggling;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Each root's toggles and probability: as given, or else counted over a seeded simulation with no delays. */
final class ToggleSimulation {
    /** Counted on each of 64 lanes, from step 0. */
    static final int STEPS = 128;

    /** Those before 0 let the registers forget their start. It is odd, so that the clock starts low. */
    static final int FIRST_STEP = -65;

    private final List<Root> roots;
    private final Clock fastest;
    private final Resets resets;
    private final DoubleArrayList toggles = new DoubleArrayList();
    private final DoubleArrayList probabilities = new DoubleArrayList();

    ToggleSimulation(Netlist netlist, Tracer tracer, Function<Cell, CellFunctions> functions, Clock fastest) {
        this.fastest = fastest;
        roots = tracer.roots();
        resets = new Resets(netlist, tracer, functions);
        addNewRoots();
        IntList order = LogicOrder.of(netlist, tracer);
        run(new LogicCompiler(netlist, tracer, order, this::stimulus, fastest.period()), order.toIntArray());
    }

    /** Gives its figures to each root that has none yet. */
    void addNewRoots() {
        for (int root = toggles.size(); root < roots.size(); root++) {
            Toggling given = given(root);
            toggles.add(given.perCycle(fastest.period()));
            probabilities.add(given.probability());
        }
    }

    private Toggling given(int root) {
        if (roots.get(root) instanceof Root.Wave wave) {
            return new Toggling(2, wave.clock().period(), duty(wave.clock()));
        }
        return roots.get(root) instanceof Root.Noise noise && !resets.has(root)
                ? noise.toggling()
                : new Toggling(0, Toggling.CYCLE, resets.idlesHigh(root) ? 1 : 0);
    }

    private static double duty(Clock clock) {
        double high = (clock.fall() - clock.rise()) / clock.period();
        return high - Math.floor(high);
    }

    private InputStimulus stimulus(int root) {
        if (roots.get(root) instanceof Root.Wave wave) {
            return InputStimulus.ofClock(wave.clock(), fastest);
        }
        return resets.has(root)
                ? InputStimulus.ofReset(resets.idlesHigh(root))
                : InputStimulus.ofNoise((Root.Noise) roots.get(root), fastest.period());
    }

    private void run(LogicCompiler compiled, int[] simulated) {
        AndInverterGraph graph = compiled.graph();
        int[] literals = Arrays.stream(simulated).map(compiled::literal).toArray();
        long[] last = new long[literals.length];
        int[] changes = new int[literals.length];
        int[][] ones = new int[2][literals.length];
        for (int step = FIRST_STEP; step < STEPS; step++) {
            graph.step(step);
            int[] onesNow = ones[step & 1];
            for (int index = 0; step >= -1 && index < literals.length; index++) {
                long value = graph.value(literals[index]);
                if (step >= 0) {
                    changes[index] += Long.bitCount(value ^ last[index]);
                    onesNow[index] += Long.bitCount(value);
                }
                last[index] = value;
            }
        }
        double cycles = Long.SIZE * STEPS / 2.0;
        for (int index = 0; index < literals.length; index++) {
            toggles.set(simulated[index], changes[index] / cycles);
            probabilities.set(
                    simulated[index], (ones[1][index] + duty(fastest) * (ones[0][index] - ones[1][index])) / cycles);
        }
    }

    double toggles(int signal) {
        return toggles.getDouble(signal >> 1);
    }

    double probability(int signal) {
        double plain = probabilities.getDouble(signal >> 1);
        return signal % 2 == 0 ? plain : 1 - plain;
    }
}
