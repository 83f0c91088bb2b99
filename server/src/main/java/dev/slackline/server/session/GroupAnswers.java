package dev.slackline.server.session;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.datapath.GroupFinder;
import dev.slackline.engines.datapath.GroupShape;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.InstanceNames;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.timing.report.CellSlacks;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Objects;

/** The edits and queries of datapath groups. */
final class GroupAnswers {

    private GroupAnswers() {}

    static void set(Analysis analysis, Op.SetGroup edit) {
        boolean horizontal = Answers.oneOf("direction", edit.direction(), "horizontal", "vertical")
                .equals("horizontal");
        analysis.design()
                .groups()
                .set(new Groups.Group(
                        edit.name(),
                        horizontal ? Groups.Direction.HORIZONTAL : Groups.Direction.VERTICAL,
                        IntArrayList.toList(
                                InstanceNames.matching(analysis.editor(), analysis.design(), edit.instances())
                                        .stream())));
    }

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
                Answers.word(group.direction()),
                group.cells().size(),
                Answers.orNull(shape.spread()),
                Answers.orNull(shape.halfPerimeter()),
                Answers.orNull(shape.steiner()),
                Answers.orNull(slack));
    }

    static Result propose(Analysis analysis, Op.ProposeGroups query) {
        int least = Objects.requireNonNullElse(query.minInstances(), GroupFinder.USUAL_LEAST_CELLS);
        if (least < 2) {
            throw new InputException("bad_field", "min_instances is " + least + ". Give 2 or more.");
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
                                Answers.word(group.direction())))
                        .toList());
    }
}
