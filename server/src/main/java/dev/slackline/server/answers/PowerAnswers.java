package dev.slackline.server.answers;

import dev.slackline.engines.activity.Origin;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.power.Breakdown;
import dev.slackline.engines.power.Power;
import dev.slackline.engines.power.PowerGroup;
import dev.slackline.engines.timing.Timer;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.Arrays;

/** Answers {@code get_power}. */
final class PowerAnswers {
    private PowerAnswers() {}

    static Result power(Analysis analysis, Op.GetPower query) {
        int count = Fields.count(query.count(), 0);
        Timer timer = analysis.hungriest(query.corner());
        Power power = analysis.power(timer);
        Breakdown total = power.total();
        return new Result.Power(
                total.switching(),
                total.internal(),
                total.leakage(),
                total.sum(),
                total.sum() * power.period() / 1000,
                analysis.corners().nameOf(timer),
                Arrays.stream(PowerGroup.values())
                        .map(group -> share(Fields.word(group), power.of(group)))
                        .toList(),
                power.hungriest(count).stream()
                        .map(instance -> share(analysis.design().netlist().instanceName(instance), power.of(instance)))
                        .toList(),
                new Result.ActivityCounts(
                        power.activity().recording().source(),
                        power.nets(Origin.MEASURED),
                        power.nets(Origin.STATED),
                        power.nets(Origin.ASSUMED),
                        power.nets(Origin.SIMULATED)),
                power.cellsWithoutData());
    }

    private static Result.PowerShare share(String name, Breakdown power) {
        return new Result.PowerShare(name, power.switching(), power.internal(), power.leakage(), power.sum());
    }
}
