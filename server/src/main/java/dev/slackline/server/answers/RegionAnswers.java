package dev.slackline.server.answers;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.pyramids.Optimum;
import dev.slackline.engines.pyramids.Pyramids;
import dev.slackline.engines.timing.Timer;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.IdentityHashMap;

/** Answers {@code get_optimal_region} for one design, in the corner with the worst setup slack. */
final class RegionAnswers {
    /** Kept, since a placer asks again and again. */
    private final IdentityHashMap<Timer, Pyramids> pyramids = new IdentityHashMap<>();

    Result optimalRegion(Analysis analysis, Op.GetOptimalRegion query) {
        String model = Fields.oneOf("model", query.model(), "dp", "cp");
        int instance = analysis.editor().instance(query.instance());
        Pyramids.Proposal proposal = pyramids.computeIfAbsent(analysis.corners().timer(null), Pyramids::new)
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
}
