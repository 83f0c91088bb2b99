package dev.slackline.engines.timing.delay;

import dev.slackline.engines.library.Thresholds;
import org.jspecify.annotations.Nullable;

/** What a driver sees on one edge: a pi of near capacitance, resistance and far capacitance. Callers own and reuse one. */
public final class Load {
    public static final ArcTables[] NO_PARTNERS = {};

    /** All the capacitance, in fF. */
    public double total;

    /** The part of it that lies behind the resistance. */
    public double far;

    /** In kΩ. */
    public double resistance;

    /** The driver's library's, for this edge. */
    public Thresholds thresholds = Thresholds.DEFAULT;

    /** An arc of each other gate that drives it too. */
    public ArcTables[] partners = NO_PARTNERS;

    /** The tables of the thresholds last used, kept here to spare a search. */
    @Nullable
    RampFit fit;

    public void setLumped(double capacitance) {
        setPi(capacitance, 0, 0);
    }

    public void setPi(double totalFf, double kohm, double farFf) {
        total = totalFf;
        resistance = kohm;
        far = farFf;
    }

    public double near() {
        return total > far ? total - far : 0;
    }
}
