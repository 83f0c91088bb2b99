package dev.slackline.server.answers;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.platform.Draw;
import dev.slackline.engines.platform.Faults;
import dev.slackline.engines.platform.Platform;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a structured ASIC's platform keeps powered, and the cells that break its rules. */
public final class PlatformAnswers {
    private static final int USUAL_COUNT = 1000;

    private PlatformAnswers() {}

    static Result platform(Analysis analysis, Op.GetPlatform query) {
        int count = Fields.count(query.count(), USUAL_COUNT);

        Platform platform = analysis.fabric().platform();
        List<Faults.Fault> faults = Faults.of(analysis.design(), analysis.fabric());
        return new Result.Platform(
                platform.spines(),
                platform.tiles(),
                platform.columns(),
                power(analysis.fabric().draw()),
                faults.size(),
                faults.stream()
                        .limit(count)
                        .map(fault -> new Result.Illegal(fault.instance(), Fields.word(fault.code()), fault.other()))
                        .toList());
    }

    /** {@code null} with no platform. */
    public static Result.@Nullable PlatformPower power(Analysis analysis) {
        return analysis.fabric().exists() ? power(analysis.fabric().draw()) : null;
    }

    private static Result.PlatformPower power(Draw draw) {
        return new Result.PlatformPower(
                draw.spines(),
                draw.tiles(),
                draw.columns(),
                draw.clockCapacitance(),
                draw.leakage(),
                draw.clockPower());
    }
}
