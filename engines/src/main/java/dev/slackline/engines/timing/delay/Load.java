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

    /** Whether any arc would time the two alike. */
    @SuppressWarnings("ReferenceEquality") // Equal thresholds that are not one object only cost a second look-up.
    public boolean isSameAs(Load other) {
        return total == other.total
                && far == other.far
                && resistance == other.resistance
                && thresholds == other.thresholds
                && partners.length + other.partners.length == 0;
    }

    public double near() {
        return total > far ? total - far : 0;
    }
}
