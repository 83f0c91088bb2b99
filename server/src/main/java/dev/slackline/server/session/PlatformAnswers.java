package dev.slackline.server.session;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.platform.Draw;
import dev.slackline.engines.platform.Faults;
import dev.slackline.engines.platform.Platform;
import dev.slackline.engines.platform.PlatformFile;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The edit and the query of a structured ASIC's platform. */
final class PlatformAnswers {
    private static final int USUAL_COUNT = 1000;

    private PlatformAnswers() {}

    static void load(Analysis analysis, Op.Platform edit) {
        analysis.fabric().set(edit.text().isBlank() ? null : PlatformFile.read(SourceFile.of("platform", edit.text())));
    }

    static Result platform(Analysis analysis, Op.GetPlatform query) {
        int count = Objects.requireNonNullElse(query.count(), USUAL_COUNT);
        if (count < 0) {
            throw new InputException("bad_field", "count is " + count + ". Give 0 or more.");
        }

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
                        .map(fault -> new Result.Illegal(fault.instance(), fault.code(), fault.other()))
                        .toList());
    }

    /** {@code null} with no platform. */
    static Result.@Nullable PlatformPower power(Analysis analysis) {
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
