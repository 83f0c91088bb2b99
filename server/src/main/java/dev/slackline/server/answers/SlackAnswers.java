package dev.slackline.server.answers;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.DesignRules;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The slacks of endpoints and design rules, and their summaries. */
public final class SlackAnswers {
    private SlackAnswers() {}

    public static Summary summary(Slacks slacks, int mode) {
        return new Summary(Fields.orNull(slacks.worst(mode)), slacks.totalNegative(mode), slacks.violations(mode));
    }

    /** Empty without named corners. */
    public static List<Event.Corner> corners(Corners corners) {
        if (corners.names().isEmpty()) {
            return List.of();
        }
        return corners.names().stream()
                .map(name -> {
                    Slacks slacks = corners.slacks(name);
                    return new Event.Corner(name, summary(slacks, LATE), summary(slacks, EARLY));
                })
                .toList();
    }

    public static PinSlack endpoint(Slacks slacks, int pin, String name) {
        return new PinSlack(name, Fields.orNull(slacks.of(pin, LATE)), Fields.orNull(slacks.of(pin, EARLY)));
    }

    static Result endpoints(Analysis analysis, Op.GetEndpoints query) {
        Netlist netlist = analysis.design().netlist();
        Slacks slacks = analysis.corners().slacks(query.corner());
        return new Result.Endpoints(Arrays.stream(slacks.pins())
                .mapToObj(pin -> endpoint(slacks, pin, netlist.pinName(pin)))
                .sorted(Comparator.comparing(PinSlack::pin))
                .toList());
    }

    static Result designRules(Analysis analysis, Op.GetDesignRules query) {
        Netlist netlist = analysis.design().netlist();
        double most = Objects.requireNonNullElse(query.maxSlack(), 0.0);
        Map<String, Result.DesignRule> worst = new TreeMap<>();
        for (Timer timer : analysis.corners().timers(query.corner())) {
            for (DesignRules.Finding found : DesignRules.below(timer, most)) {
                Result.DesignRule rule = new Result.DesignRule(
                        netlist.pinName(found.pin()),
                        Fields.word(found.rule()),
                        found.limit(),
                        found.value(),
                        found.slack());
                worst.merge(rule.pin() + " " + rule.rule(), rule, (a, b) -> b.slack() < a.slack() ? b : a);
            }
        }
        return new Result.DesignRules(worst.values().stream()
                .sorted(Comparator.comparingDouble(Result.DesignRule::slack))
                .toList());
    }
}
