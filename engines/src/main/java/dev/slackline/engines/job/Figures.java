package dev.slackline.engines.job;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Areas;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.check.Slacks;
import org.jspecify.annotations.Nullable;

/**
 * What a design is judged by, over all its corners.
 *
 * @param halfPerimeter in µm, like {@code steiner}; null when nothing is placed
 * @param area of the cells, in the library's unit
 */
public record Figures(
        Check setup,
        Check hold,
        @Nullable Double halfPerimeter,
        @Nullable Double steiner,
        double area) {

    /** In ps. The worst slack is not finite when no endpoint is constrained. */
    public record Check(double worstSlack, double tns, int violations) {
        static Check of(Slacks slacks, int mode) {
            return new Check(slacks.worst(mode), slacks.totalNegative(mode), slacks.violations(mode));
        }
    }

    public static Figures of(Analysis analysis) {
        Netlist netlist = analysis.design().netlist();
        boolean placed = netlist.instancesAndPorts().anyMatch(analysis.design().placement()::isPlaced);
        Slacks slacks = analysis.corners().slacks();
        return new Figures(
                Check.of(slacks, LATE),
                Check.of(slacks, EARLY),
                placed ? analysis.wireLengths().halfPerimeter() : null,
                placed ? analysis.wireLengths().steiner() : null,
                Areas.of(Areas.steps(netlist)));
    }
}
