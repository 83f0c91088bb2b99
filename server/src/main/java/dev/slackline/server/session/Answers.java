package dev.slackline.server.session;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.pyramids.Optimum;
import dev.slackline.engines.pyramids.Pyramids;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.DesignRules;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Puts the engines' answers to queries into the protocol's words. */
final class Answers {

    private final Analysis analysis;
    private final Netlist netlist;
    private final IdentityHashMap<Timer, Pyramids> pyramids = new IdentityHashMap<>();

    Answers(Analysis analysis) {
        this.analysis = analysis;
        netlist = analysis.design().netlist();
    }

    static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }

    static PinSlack endpoint(Slacks slacks, int pin, String name) {
        return new PinSlack(name, orNull(slacks.of(pin, LATE)), orNull(slacks.of(pin, EARLY)));
    }

    Result endpoints(Op.GetEndpoints query) {
        Slacks slacks = analysis.corners().slacks(query.corner());
        return new Result.Endpoints(Arrays.stream(slacks.pins())
                .mapToObj(pin -> endpoint(slacks, pin, netlist.pinName(pin)))
                .sorted(Comparator.comparing(PinSlack::pin))
                .toList());
    }

    /** Takes what needs it, in the plural. */
    static void requireItr(Corners corners, String what) {
        if (!corners.refine()) {
            throw new InputException("needs_itr", what + " need refinement. Open the session with analysis=itr.");
        }
    }

    Result designRules(Op.GetDesignRules query) {
        double margin = Objects.requireNonNullElse(query.maxSlack(), 0.0);
        Map<String, Result.DesignRule> worst = new TreeMap<>();
        for (Timer timer : analysis.corners().timers(query.corner())) {
            for (DesignRules.Finding found : DesignRules.below(timer, margin)) {
                Result.DesignRule rule = new Result.DesignRule(
                        netlist.pinName(found.pin()), word(found.rule()), found.limit(), found.value(), found.slack());
                worst.merge(rule.pin() + " " + rule.rule(), rule, (a, b) -> b.slack() < a.slack() ? b : a);
            }
        }
        return new Result.DesignRules(worst.values().stream()
                .sorted(Comparator.comparingDouble(Result.DesignRule::slack))
                .toList());
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static String edgeName(int edge) {
        return edge == RISE ? "rise" : "fall";
    }

    /** In the corner with the worst setup slack. */
    Result optimalRegion(Op.GetOptimalRegion query) {
        String model = oneOf("model", query.model(), "dp", "cp");
        int instance = analysis.editor().instance(query.instance());
        Timer timer = Collections.min(
                analysis.corners().timers(null),
                Comparator.comparingDouble(corner -> corner.slacks().worst(LATE)));
        Pyramids.Proposal proposal = pyramids.computeIfAbsent(timer, Pyramids::new)
                .propose(instance, model.equals("dp") ? Pyramids.Model.DP : Pyramids.Model.CP);
        Optimum optimum = proposal.optimum();
        return new Result.OptimalRegion(
                model,
                optimum.region().stream()
                        .map(corner -> new Result.Point(corner.x(), corner.y()))
                        .toList(),
                proposal.slack(),
                optimum.slack(),
                new Op.Move(
                        query.instance(),
                        optimum.nearest().x(),
                        optimum.nearest().y()));
    }

    /** The first is the default. */
    static String oneOf(String field, @Nullable String value, String first, String second) {
        if (value != null && !value.equals(first) && !value.equals(second)) {
            throw new InputException(
                    "bad_field", field + " cannot be \"" + value + "\". Use " + first + " or " + second + ".");
        }
        return value == null ? first : value;
    }
}
