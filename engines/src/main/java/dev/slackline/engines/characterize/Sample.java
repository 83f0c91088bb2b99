package dev.slackline.engines.characterize;

import static dev.slackline.engines.library.Lane.EARLY;

import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Pull;
import dev.slackline.engines.switching.Race;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One simulation of inputs switching together.
 *
 * @param alone each input's pin-to-pin delay and slew under the same drive
 * @param arrivals each input's, infinite if it is steady
 */
@SuppressWarnings("ArrayRecordComponent")
record Sample(Simulator.Drive drive, List<MeasuredEdge> alone, double[] arrivals, MeasuredEdge together) {
    private static final int TRIALS = 6;

    /** Simulates some skews under one drive, most of them where the inputs' own delays would end close together. */
    static List<Sample> take(Simulator simulator, Simulator.Drive drive, Random random)
            throws IOException, InterruptedException {
        List<MeasuredEdge> alone = simulator.alone(drive);
        Fixture fixture = drive.fixture();
        List<Integer> members =
                new ArrayList<>(IntStream.range(0, fixture.size()).boxed().toList());
        List<double[]> trials = new ArrayList<>();
        for (int trial = 0; trial < TRIALS; trial++) {
            double[] arrivals = Simulator.steady(drive);
            Collections.shuffle(members, random);
            for (int member : members.subList(0, 2 + random.nextInt(members.size() - 1))) {
                MeasuredEdge own = alone.get(member);
                double outputSwing =
                        own.slew() * fixture.thresholds(fixture.edge()).swingPerSlew();
                double reach = Math.max(outputSwing, own.delay()) + drive.swing(member) / 4;
                double fraction = random.nextDouble();
                arrivals[member] = fraction * fraction * reach - own.delay();
            }
            trials.add(arrivals);
        }
        List<MeasuredEdge> together = simulator.together(drive, trials);
        return IntStream.range(0, TRIALS)
                .mapToObj(trial -> new Sample(drive, alone, trials.get(trial), together.get(trial)))
                .toList();
    }

    /** What the timer would make of it, with a profile for each slot. */
    MeasuredEdge predict(IntFunction<Profile> profiles) {
        Fixture fixture = drive.fixture();
        Pull[] pulls = new Pull[fixture.size()];
        int count = 0;
        for (int member = 0; member < pulls.length; member++) {
            if (Double.isFinite(arrivals[member])) {
                MeasuredEdge own = alone.get(member);
                Pull pull = new Pull();
                pull.read(
                        profiles.apply(fixture.slot(member)),
                        own.delay(),
                        drive.swing(member),
                        own.slew(),
                        fixture.thresholds(fixture.edge()).swingPerSlew());
                pull.place(pull, arrivals[member], 1, arrivals[member] + own.delay());
                pulls[count++] = pull;
            }
        }
        double time = Race.time(pulls, count);
        return new MeasuredEdge(time, Race.slew(EARLY, pulls, pulls, count, time, time));
    }

    /** What an error of delay is a share of: the delay from the first input, unless a slow one brings that near 0. */
    double delayScale() {
        return Math.max(
                Math.abs(together.delay() - Arrays.stream(arrivals).min().orElse(0)), together.slew() / 3);
    }
}
