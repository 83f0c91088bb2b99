package dev.slackline.server.session;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;

/** The edit and the query of a structured ASIC's platform. */
final class PlatformAnswers {
    private PlatformAnswers() {}

    static void load(Analysis analysis, Op.Platform edit) {
        throw new UnsupportedOperationException();
    }

    static Result platform(Analysis analysis, Op.GetPlatform query) {
        throw new UnsupportedOperationException();
    }
}
