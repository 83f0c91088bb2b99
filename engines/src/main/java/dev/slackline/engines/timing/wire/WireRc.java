package dev.slackline.engines.timing.wire;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.layout.Technology;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** The resistance and capacitance of a µm of wire, for nets estimated from the placement. */
public record WireRc(double kohmPerUm, double ffPerUm) {
    /**
     * The mean of the second and third routing layers, which carry most signal wire, one in each direction. Either
     * figure is NaN if the LEF gives it for no layer.
     */
    public static WireRc of(Technology technology) {
        return new WireRc(
                typical(technology, Technology.Layer::kohmPerUm), typical(technology, Technology.Layer::ffPerUm));
    }

    /** Throws unless a longer wire is slower. */
    public void check() {
        if (!(ffPerUm > 0 && kohmPerUm >= 0)) {
            throw new InputException(
                    Refusal.NO_WIRE_MODEL, "Wires have no capacitance here. Load a LEF, or set wire_r and wire_c.");
        }
    }

    private static double typical(Technology technology, ToDoubleFunction<Technology.Layer> figure) {
        double[] known = technology.layers().stream()
                .mapToDouble(figure)
                .filter(Double::isFinite)
                .toArray();
        return Arrays.stream(known)
                .skip(known.length > 2 ? 1 : 0)
                .limit(2)
                .average()
                .orElse(Double.NaN);
    }
}
