package dev.slackline.server.answers;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.motions.PathMotions;
import dev.slackline.engines.moves.TimedPlacement;
import dev.slackline.engines.placement.Legality;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.List;
import java.util.function.IntPredicate;

/** Answers {@code get_placement} and {@code get_strong_motions}. */
final class PlacementAnswers {
    private static final int USUAL_COUNT = 1000;

    private PlacementAnswers() {}

    static Result placement(Analysis analysis, Op.GetPlacement query) {
        int count = Fields.count(query.count(), USUAL_COUNT);
        Netlist netlist = analysis.design().netlist();
        List<Legality.Illegal> illegal = Legality.of(analysis.design());
        return new Result.Placement(
                analysis.wireLengths().halfPerimeter(),
                analysis.wireLengths().steiner(),
                illegal.size(),
                illegal.stream()
                        .limit(count)
                        .map(cell -> new Result.Illegal(
                                netlist.instanceName(cell.instance()),
                                Fields.word(cell.fault()),
                                cell.other() == NONE ? null : netlist.instanceName(cell.other())))
                        .toList());
    }

    static Result motions(Analysis analysis, Op.GetStrongMotions query) {
        Floor floor = new Floor(analysis, List.of(), false);
        TimedPlacement.checkTimed(analysis);
        Timer timer = analysis.corners().timer(query.corner());
        IntPredicate movable =
                instance -> floor.outlines().has(instance) && floor.outlines().role(instance) == Outlines.Role.CELL;
        return new Result.Motions(
                PathSearch.worst(
                                timer, LATE, 1, PathAnswers.filter(analysis, query.from(), query.through(), query.to()))
                        .stream()
                        .flatMap(
                                path -> PathMotions.of(timer, path, floor.rows().get(0), movable).stream())
                        .map(group -> motion(analysis.design(), group))
                        .toList());
    }

    private static Result.Motion motion(Design design, PathMotions.Group group) {
        Placement placement = design.placement();
        Floorplan plan = placement.floorplan();
        List<Op.Move> moves = group.cells()
                .intStream()
                .mapToObj(cell -> new Op.Move(
                        design.netlist().instanceName(cell),
                        plan.um(plan.units(placement.x(cell) + group.heading().x * group.distance())),
                        plan.um(plan.units(placement.y(cell) + group.heading().y * group.distance()))))
                .toList();
        return new Result.Motion(
                moves.stream().map(Op.Move::instance).toList(),
                Fields.word(group.heading()),
                plan.um(plan.units(group.distance())),
                group.sensitivity(),
                group.gain(),
                moves);
    }
}
