package dev.slackline.engines.characterize;

import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.switching.Ratios;
import dev.slackline.engines.timing.graph.Rivals;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Fits the profiles of all the inputs that can make one edge of one output. */
final class ProfileFit {
    private static final int RATIOS = 12;

    /** Holds a ratio that the samples say little about near its estimate, where it is safe on other tables. */
    private static final double PULL_TO_ESTIMATE = 0.1;

    /** The delay decides checks, and the slew only bears on the next one. */
    private static final double WEIGHT_OF_SLEW = 0.5;

    private final List<Sample> samples;
    private final Fixture first;

    /** The inputs, whose ratios follow each other in this order. */
    private final IntList slots = new IntArrayList();

    private final DoubleArrayList estimate = new DoubleArrayList();

    private ProfileFit(List<Sample> samples) {
        this.samples = samples;
        first = samples.get(0).drive().fixture();
        for (Sample sample : samples) {
            Rivals.Group group = sample.drive().fixture().group();
            for (int slot : group.slots().toIntArray()) {
                if (!slots.contains(slot)) {
                    slots.add(slot);
                    for (Ratios ratios : Profile.estimate(group.inputEdge(slot) != first.edge())
                            .parts()) {
                        estimate.addAll(DoubleList.of(ratios.delay(), ratios.inputSwing(), ratios.outputSwing()));
                    }
                }
            }
        }
    }

    static Characterizer.Fit of(List<Sample> samples) {
        ProfileFit fit = new ProfileFit(samples);
        return fit.result(LeastSquares.minimise(fit::errors, fit.estimate.toDoubleArray()));
    }

    private Characterizer.Fit result(double[] ratios) {
        Map<Profiles.Key, Profile> profiles = new HashMap<>();
        for (int slot : slots.toIntArray()) {
            profiles.put(Rivals.key(first.cell(), slot, first.outputSlot(), first.edge()), profile(ratios, slot));
        }
        double[] errors = errors(ratios);
        return new Characterizer.Fit(
                first.cell().name() + " " + first.cell().pin(first.outputSlot()).name()
                        + (first.edge() == RISE ? " rise" : " fall"),
                profiles,
                meanError(errors, 0),
                meanError(errors, 1) / WEIGHT_OF_SLEW);
    }

    private double meanError(double[] errors, int first) {
        return IntStream.range(0, samples.size())
                .mapToDouble(sample -> Math.abs(errors[2 * sample + first]))
                .average()
                .orElse(0);
    }

    /** Each sample's relative errors of delay and slew, and then each ratio's distance from its estimate. */
    private double[] errors(double[] ratios) {
        double[] errors = new double[2 * samples.size() + ratios.length];
        int at = 0;
        for (Sample sample : samples) {
            MeasuredEdge model = sample.predict(slot -> profile(ratios, slot));
            errors[at++] = (model.delay() - sample.together().delay()) / sample.delayScale();
            errors[at++] = WEIGHT_OF_SLEW * (model.slew() / sample.together().slew() - 1);
        }
        for (int index = 0; index < ratios.length; index++) {
            errors[at++] = PULL_TO_ESTIMATE * (ratios[index] - estimate.getDouble(index));
        }
        return errors;
    }

    private Profile profile(double[] ratios, int slot) {
        int at = RATIOS * slots.indexOf(slot);
        return new Profile(three(ratios, at), three(ratios, at + 3), three(ratios, at + 6), three(ratios, at + 9));
    }

    private static Ratios three(double[] ratios, int at) {
        return new Ratios(ratios[at], ratios[at + 1], ratios[at + 2]);
    }
}
