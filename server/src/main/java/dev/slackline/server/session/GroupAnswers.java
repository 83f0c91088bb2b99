package dev.slackline.server.session;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.InstanceNames;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;

/** The edits and queries of datapath groups. */
final class GroupAnswers {
    private GroupAnswers() {}

    static void set(Analysis analysis, Op.SetGroup edit) {
        boolean horizontal = Answers.oneOf("direction", edit.direction(), "horizontal", "vertical").equals("horizontal");
        analysis.design().groups().set(
                edit.name(),
                horizontal ? Groups.Direction.HORIZONTAL : Groups.Direction.VERTICAL,
                InstanceNames.matching(analysis.editor(), analysis.design(), edit.instances()));
    }

    static Result groups(Analysis analysis, Op.GetGroups query) {
        throw new UnsupportedOperationException();
    }

    static Result propose(Analysis analysis, Op.ProposeGroups query) {
        throw new UnsupportedOperationException();
    }
}
