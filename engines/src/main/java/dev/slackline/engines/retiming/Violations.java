package dev.slackline.engines.retiming;

import static dev.slackline.engines.library.Lane.EARLY;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.DesignRules;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The hold checks and design rules that a design breaks. They go by name, since a new register may get an old one's id. */
final class Violations {
    private record Broken(String pin, String rule) {}

    private interface Visitor {
        void broken(int pin, String rule, double slack);
    }

    private final Analysis analysis;
    private final Set<Broken> known = new HashSet<>();
    private final Map<String, Double> worst = new HashMap<>();

    Violations(Analysis analysis) {
        this.analysis = analysis;
        forEach((pin, rule, slack) -> {
            known.add(new Broken(analysis.design().netlist().pinName(pin), rule));
            worst.merge(rule, slack, Math::min);
        });
    }

    /** The pins that now break a rule which they kept, or break it by more than the worst did, in any corner. */
    IntList fresh() {
        IntList pins = new IntArrayList();
        forEach((pin, rule, slack) -> {
            if (slack < worst.getOrDefault(rule, 0.0)
                    || !known.contains(new Broken(analysis.design().netlist().pinName(pin), rule))) {
                pins.add(pin);
            }
        });
        return pins;
    }

    private void forEach(Visitor visitor) {
        Slacks slacks = analysis.corners().slacks();
        slacks.forEachBelow(EARLY, 0, pin -> visitor.broken(pin, "HOLD", slacks.of(pin, EARLY)));
        for (Timer timer : analysis.corners().timers(null)) {
            DesignRules.below(timer, 0)
                    .forEach(finding ->
                            visitor.broken(finding.pin(), finding.rule().name(), finding.slack()));
        }
    }
}
