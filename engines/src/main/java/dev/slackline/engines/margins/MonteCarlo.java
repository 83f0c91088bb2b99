package dev.slackline.engines.margins;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.operating.Headroom;
import dev.slackline.engines.operating.Trial;
import dev.slackline.engines.variation.Deviation;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Times whole chips drawn at random. Each parameter is Gaussian, independent of the others, and the same all over a chip.
 *
 * @param sigmas in each parameter's unit
 * @param localMv the standard deviation by which each instance's thresholds also stray on their own
 */
public record MonteCarlo(Map<Parameter, Double> sigmas, double localMv, int samples, int seed) {
    /** So many standard deviations out, a chip must still be one that the model holds for. */
    private static final double REACH = 3;

    private static final double MOST_PERCENT_OF_LENGTH = 15;

    /** Each chip's slacks, in the order drawn. */
    public List<Prober.Reading> run(Prober prober) {
        check(prober.headroom);
        Random random = new Random(HashCommon.murmurHash3(seed + 1L));
        List<Prober.Reading> chips = new ArrayList<>();
        while (chips.size() < samples) {
            prober.job.step("sampling", chips.size(), samples);
            Deviation chip = Deviation.ZERO;
            for (Parameter parameter : Parameter.values()) {
                chip = chip.plus(parameter.by(sigma(parameter) * random.nextGaussian()));
            }
            chips.add(prober.read(new Trial(chip, localMv / 1000, random.nextLong())));
        }
        return chips;
    }

    private double sigma(Parameter parameter) {
        return sigmas.getOrDefault(parameter, 0.0);
    }

    private void check(Headroom headroom) {
        headroom.checkLibraries(sigma(Parameter.TEMPERATURE) > 0);
        if (sigma(Parameter.LENGTH) > MOST_PERCENT_OF_LENGTH) {
            throw new InputException("bad_field", "length_sigma_percent is too large for the model. Give at most 15.");
        }
        List<Deviation> extremes = List.of(
                Parameter.VDD.by(-sigma(Parameter.VDD)),
                Parameter.TEMPERATURE.by(-sigma(Parameter.TEMPERATURE)),
                Parameter.VTN.by(StrictMath.hypot(sigma(Parameter.VTN), localMv)),
                Parameter.VTP.by(StrictMath.hypot(sigma(Parameter.VTP), localMv)));
        try {
            extremes.forEach(extreme -> headroom.check(headroom.all(), extreme.times(REACH)));
        } catch (InputException fault) {
            throw new InputException(
                    fault.code(), "Three standard deviations reach too far; give smaller ones. " + fault.getMessage());
        }
    }
}
