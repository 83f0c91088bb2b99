package dev.slackline.engines.optimize;

import dev.slackline.engines.consolidation.Consolidation;
import dev.slackline.engines.consolidation.PlatformPlacement;
import dev.slackline.engines.global.GlobalPlacement;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.legalize.Legalizer;
import dev.slackline.engines.motions.StrongMotions;
import dev.slackline.engines.partition.PartitionMethod;
import dev.slackline.engines.pyramids.PyramidsMethod;
import dev.slackline.engines.rebuffer.PyramidsCp;
import dev.slackline.engines.retiming.Retiming;
import dev.slackline.engines.sizing.SizingMethod;
import dev.slackline.engines.sizing.Tradeoff;
import java.util.List;

/** Every method that a job can run. A new one is its package and a line here. */
public final class Methods {
    public static final List<Method> ALL = List.of(
            new GlobalPlacement(),
            new Legalizer(),
            new PyramidsMethod(),
            new PyramidsCp(),
            new StrongMotions(),
            new SizingMethod(),
            new Tradeoff(),
            new Retiming(),
            new PartitionMethod(),
            new PlatformPlacement(),
            new Consolidation());

    private Methods() {}
}
