package dev.slackline.engines.design;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.ObjDoubleConsumer;

/** The nets that an extracted wire is coupled to, by name, with the fF to each. Timing takes those as grounded. */
public final class Couplings {
    public static final Couplings NO_COUPLINGS = new Couplings(Map.of());

    // Arrays, since a large SPEF has millions.
    private final String[] nets;
    private final float[] capacitances;

    public Couplings(Map<String, Double> byNet) {
        nets = byNet.keySet().toArray(String[]::new);
        capacitances = new float[nets.length];
        for (int index = 0; index < nets.length; index++) {
            capacitances[index] = requireNonNull(byNet.get(nets[index])).floatValue();
        }
    }

    public void forEach(ObjDoubleConsumer<String> visit) {
        for (int index = 0; index < nets.length; index++) {
            visit.accept(nets[index], capacitances[index]);
        }
    }
}
