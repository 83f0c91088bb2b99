package dev.slackline.engines.activity;

import dev.slackline.engines.constraints.Clock;

/**
 * An input's values on 64 lanes. A step is half a cycle of the fastest clock, which is high in the even ones. The first
 * step is {@link ToggleSimulation#FIRST_STEP}.
 */
@FunctionalInterface
interface InputStimulus {
    long at(int step);

    /** The lanes are successive stretches of time, so that even a slow clock has its share of edges. */
    static InputStimulus ofClock(Clock clock, Clock fastest) {
        return step -> {
            long lanes = 0;
            for (int lane = 0; lane < Long.SIZE; lane++) {
                double time = (lane * ToggleSimulation.STEPS + step + 0.5) * fastest.period() / 2;
                double cycles = (time + fastest.rise() - clock.rise()) / clock.period();
                lanes |= cycles - Math.floor(cycles) < 0.5 ? 1L << lane : 0;
            }
            return lanes;
        };
    }

    /** Active for the first cycle only. */
    static InputStimulus ofReset(boolean idle) {
        return step -> (step > ToggleSimulation.FIRST_STEP + 1) == idle ? -1L : 0;
    }

    /** A Markov chain that moves once a cycle, or twice if it is too busy for that. */
    static InputStimulus ofNoise(Root.Noise noise, double period) {
        double toggles = noise.toggling().perCycle(period);
        double ones = noise.toggling().probability();
        boolean twice = toggles > 2 * Math.min(ones, 1 - ones);
        double rises = twice ? toggles / 4 : toggles / 2;
        RandomBits random = new RandomBits(noise.name());
        return new InputStimulus() {
            private long lanes = random.next(ones);

            @Override
            public long at(int step) {
                if (rises > 0 && (twice || step % 2 == 0)) {
                    lanes ^= (lanes & random.next(rises / ones)) | (~lanes & random.next(rises / (1 - ones)));
                }
                return lanes;
            }
        };
    }
}
