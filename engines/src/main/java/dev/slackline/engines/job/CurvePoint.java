package dev.slackline.engines.job;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One design on a trade-off curve.
 *
 * @param slack the worst setup slack in ps
 * @param delay the fastest clock's period less that
 * @param energy in fJ a cycle; null on a curve of area
 * @param corner the one that it is sized for and measured in, if it is a choice
 * @param edits from the job's start
 */
public record CurvePoint(double slack, double delay, @Nullable Double energy, double area, @Nullable String corner, List<Edit> edits) {
    public double cost() {
        return energy == null ? area : energy;
    }
}
