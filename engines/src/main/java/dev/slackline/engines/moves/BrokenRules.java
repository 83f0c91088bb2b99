package dev.slackline.engines.moves;

import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.DesignRules;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The limits on slew, load and fan-out that a design breaks at one moment, in each of some corners. */
public final class BrokenRules {
    /** Takes a pin, and by how much its limit's slack has fallen. */
    public interface Visitor {
        void worse(int pin, double loss);
    }

    private record Limit(int corner, int pin, DesignRules.Rule rule) {}

    private final Map<Limit, Double> slacks = new LinkedHashMap<>();

    private BrokenRules(List<Timer> corners, Function<Timer, List<DesignRules.Finding>> check) {
        for (int corner = 0; corner < corners.size(); corner++) {
            for (DesignRules.Finding found : check.apply(corners.get(corner))) {
                slacks.merge(new Limit(corner, found.pin(), found.rule()), found.slack(), Math::min);
            }
        }
    }

    public static BrokenRules anywhere(List<Timer> corners) {
        return new BrokenRules(corners, timer -> DesignRules.below(timer, 0));
    }

    public static BrokenRules at(List<Timer> corners, IntList pins) {
        return new BrokenRules(corners, timer -> DesignRules.brokenAt(timer, pins));
    }

    /** Visits those that are new, or broken by more, since an earlier moment in the same corners. */
    public void forEachWorseThan(BrokenRules before, Visitor visitor) {
        slacks.forEach((limit, slack) -> {
            double loss = before.slacks.getOrDefault(limit, 0.0) - slack;
            if (loss > 0) {
                visitor.worse(limit.pin(), loss);
            }
        });
    }
}
