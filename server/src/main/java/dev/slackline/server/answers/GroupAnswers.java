package dev.slackline.server.answers;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.datapath.GroupFinder;
import dev.slackline.engines.datapath.GroupShape;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.timing.report.CellSlacks;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.List;
import java.util.Objects;

/** The queries of datapath groups. */
final class GroupAnswers {

    private GroupAnswers() {}

    static Result groups(Analysis analysis, Op.GetGroups query) {
        Groups groups = analysis.design().groups();
        List<CellSlacks> corners = analysis.corners().timersForSlacks().stream()
                .map(CellSlacks::new)
                .toList();
        return new Result.Groups((query.name() == null ? groups.all() : List.of(groups.named(query.name())))
                .stream().map(group -> describe(analysis, group, corners)).toList());
    }

    private static Result.Group describe(Analysis analysis, Groups.Group group, List<CellSlacks> corners) {
        GroupShape shape = GroupShape.of(analysis.design(), analysis.wireLengths(), group);
        double slack = corners.stream()
                .flatMapToDouble(corner -> group.cells().intStream().mapToDouble(cell -> corner.of(cell, LATE)))
                .min()
                .orElseThrow();
        return new Result.Group(
                group.name(),
                Fields.word(group.direction()),
                group.cells().size(),
                Fields.orNull(shape.spread()),
                Fields.orNull(shape.halfPerimeter()),
                Fields.orNull(shape.steiner()),
                Fields.orNull(slack));
    }

    static Result propose(Analysis analysis, Op.ProposeGroups query) {
        int least = Objects.requireNonNullElse(query.minInstances(), GroupFinder.USUAL_LEAST_CELLS);
        if (least < 2) {
            throw new InputException(Refusal.BAD_FIELD, "min_instances is " + least + ". Give 2 or more.");
        }
        Netlist netlist = analysis.design().netlist();
        List<Groups.Group> found = GroupFinder.find(analysis.corners().slowest(), least);
        int cells = (int) found.stream()
                .flatMapToInt(group -> group.cells().intStream())
                .distinct()
                .count();
        return new Result.ProposedGroups(
                cells,
                found.stream()
                        .<Op.Edit>map(group -> new Op.SetGroup(
                                group.name(),
                                group.cells()
                                        .intStream()
                                        .mapToObj(netlist::instanceName)
                                        .toList(),
                                Fields.word(group.direction())))
                        .toList());
    }
}
