package dev.slackline.server.session;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.effort.ForkBalance;
import dev.slackline.engines.effort.PathEffort;
import dev.slackline.engines.families.Families;
import dev.slackline.engines.families.Family;
import dev.slackline.engines.geometric.Solver;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.sizing.Objective;
import dev.slackline.engines.sizing.Sizer;
import dev.slackline.engines.sizing.SizingProgram;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.TimedPath;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Answers the queries about sizes. None changes the design. */
final class SizingAnswers {
    /** In fJ for each ps. Less would be written as 0. */
    private static final double LEAST_PRICE = 1e-6;

    private SizingAnswers() {}

    private static Timer timer(Analysis analysis, @Nullable String corner) {
        List<Timer> timers = analysis.corners().timers(corner);
        return corner == null ? analysis.corners().slowest() : timers.get(0);
    }

    static Result families(Analysis analysis, Op.GetFamilies query) {
        Timer timer = timer(analysis, query.corner());
        Families families = new Families(timer);
        List<Family> asked = query.cell() == null
                ? families.all()
                : List.of(families.of(analysis.editor().cell(query.cell())));
        return new Result.Families(asked.stream()
                .map(family -> new Result.Family(
                        family.cells().stream()
                                .map(cell -> new Result.Member(
                                        cell.name(),
                                        family.size(cell),
                                        cell.traits().area(),
                                        !timer.constraints().mayUse(cell)))
                                .toList(),
                        family.isContinuous(),
                        new Result.Residuals(
                                100 * family.residuals().delay(),
                                100 * family.residuals().slew(),
                                100 * family.residuals().capacitance(),
                                100 * family.residuals().area())))
                .toList());
    }

    static Result effort(Analysis analysis, Op.GetEffort query) {
        Timer timer = timer(analysis, query.corner());
        List<TimedPath> paths = PathSearch.worst(
                timer, LATE, 1, PathAnswers.filter(analysis, query.from(), query.through(), query.to()));
        if (paths.isEmpty()) {
            throw new InputException(
                    "unconstrained",
                    "No such path has a setup slack. Widen from, through and to, or ask the check query why.");
        }
        PathEffort path = PathEffort.of(timer, paths.get(0));
        return new Result.Effort(
                path.tau(),
                path.timedDelay(),
                path.delay(),
                path.bestDelay(),
                path.nearestDelay(),
                path.stages().stream()
                        .map(stage -> new Result.EffortStage(
                                stage.instance(),
                                stage.cell(),
                                stage.logicalEffort(),
                                stage.electricalEffort(),
                                stage.parasiticEffort(),
                                stage.slewDelay(),
                                stage.wireResistance(),
                                stage.wireCapacitance(),
                                stage.wireDelay(),
                                stage.sideLoad(),
                                stage.size(),
                                stage.idealSize(),
                                stage.nearestCell()))
                        .toList());
    }

    static Result balance(Analysis analysis, Op.GetBalance query) {
        ForkBalance fork = ForkBalance.of(
                analysis.corners(),
                timer(analysis, query.corner()),
                analysis.editor().net(query.net()));
        return new Result.Balance(
                gates(fork.trunk()),
                fork.branches().stream()
                        .map(branch -> new Result.Branch(
                                branch.pin(),
                                branch.endpoint(),
                                gates(branch.gates()),
                                branch.capacitance(),
                                branch.idealCapacitance(),
                                branch.slack(),
                                branch.idealSlack()))
                        .toList(),
                fork.sideLoad(),
                fork.budget(),
                fork.idealBudget(),
                fork.idealSlack(),
                fork.slackBefore(),
                fork.slackAfter(),
                fork.swaps().stream()
                        .map(swap -> new Op.ReplaceCell(swap.instance(), swap.cell()))
                        .toList());
    }

    private static List<Result.SizedGate> gates(List<ForkBalance.Sized> gates) {
        return gates.stream()
                .map(gate -> new Result.SizedGate(gate.instance(), gate.cell(), gate.size(), gate.idealSize()))
                .toList();
    }

    static Result prices(Analysis analysis, Op.GetEnergyPrices query, Monitor monitor) {
        Netlist netlist = analysis.design().netlist();
        Int2DoubleMap prices = new Sizer(new Job(analysis, Map.of(), monitor), Objective.ENERGY, query.corner())
                .multipliers(Objects.requireNonNullElse(query.slack(), 0.0), Solver.Accuracy.GOOD);
        return new Result.Prices(prices.int2DoubleEntrySet().stream()
                .filter(price -> price.getDoubleValue() >= LEAST_PRICE)
                .map(price -> new Result.Price(netlist.pinName(price.getIntKey()), price.getDoubleValue()))
                .sorted(Comparator.comparingDouble((Result.Price price) -> -price.price())
                        .thenComparing(Result.Price::pin))
                .toList());
    }

    static Result program(Analysis analysis, Op.GetSizingProgram query) {
        Map<String, ?> options = Map.of(
                "instances", Objects.requireNonNullElse(query.instances(), List.of()),
                "path_count", Objects.requireNonNullElse(query.pathCount(), 0));
        SizingProgram program = SizingProgram.of(
                new Job(analysis, options, Monitor.NOBODY),
                query.corner(),
                query.area(),
                !Boolean.FALSE.equals(query.prune()));
        return new Result.SizingProgram(
                program.sizes(),
                program.arrivals(),
                program.constraints(),
                program.keptArrivals(),
                program.keptConstraints(),
                program.text());
    }
}
