package dev.slackline.server.answers;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.DieLayout;
import dev.slackline.engines.design.DieOccupancy;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.partition.Crossing;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The edits and the query of dies. */
public final class PartitionAnswers {
    private static final int USUAL_COUNT = 100;

    private PartitionAnswers() {}

    static void setDies(Analysis analysis, Op.SetDies edit) {
        if (edit.crossingDelay() == null && !edit.dies().isEmpty()) {
            throw new InputException(
                    Refusal.MISSING_FIELD,
                    "crossing_delay is missing. Give the ps that any wire between two dies takes.");
        }
        DieLayout layout = DieLayout.of(
                edit.dies().stream()
                        .map(die -> new DieLayout.Die(die.name(), die.capacity(), die.x(), die.y()))
                        .toList(),
                edit.distances(),
                Objects.requireNonNullElse(edit.crossingDelay(), 0.0),
                Objects.requireNonNullElse(edit.stepDelay(), 0.0));
        analysis.design().dies().setLayout(layout, analysis.warnings());
    }

    static void assign(Editor editor, Op.AssignDie edit) {
        if (edit.instances() == null && edit.ports() == null) {
            throw new InputException(Refusal.MISSING_FIELD, "assign_die names nothing. Give instances, ports or both.");
        }
        editor.assignDie(edit.die(), orEmpty(edit.instances()), orEmpty(edit.ports()));
    }

    public static List<String> orEmpty(@Nullable List<String> names) {
        return names == null ? List.of() : names;
    }

    public static Op.AssignDie op(@Nullable String die, List<String> instances, List<String> ports) {
        return new Op.AssignDie(die, instances.isEmpty() ? null : instances, ports.isEmpty() ? null : ports);
    }

    static Result partition(Analysis analysis, Op.GetPartition query) {
        int count = Fields.count(query.count(), USUAL_COUNT);
        double slack = Objects.requireNonNullElse(query.slack(), 0.0);
        Netlist netlist = analysis.design().netlist();
        Dies dies = analysis.design().dies();
        DieOccupancy occupancy = new DieOccupancy(analysis.design());
        List<Crossing> crossings = Crossing.all(analysis.corners().timers(query.corner()));
        List<Result.BrokenLimit> broken = crossings.stream()
                .filter(crossing -> crossing.slack() < slack)
                .map(crossing -> broken(netlist, dies, crossing, slack))
                .sorted(Comparator.comparingDouble(Result.BrokenLimit::slack)
                        .thenComparing(Result.BrokenLimit::sink)
                        .thenComparing(Result.BrokenLimit::driver))
                .toList();
        return new Result.Partition(
                IntStream.range(0, dies.all().size())
                        .mapToObj(die -> new Result.DieUse(
                                dies.all().get(die).name(),
                                occupancy.cells(die),
                                dies.all().get(die).capacity(),
                                occupancy.area(die),
                                occupancy.overflow(die)))
                        .toList(),
                Crossing.count(crossings),
                occupancy.unassigned().size(),
                occupancy
                        .unassigned()
                        .intStream()
                        .mapToObj(netlist::instanceName)
                        .sorted()
                        .limit(count)
                        .toList(),
                broken.size(),
                broken.stream().limit(count).toList(),
                Boolean.TRUE.equals(query.withEdits()) ? edits(netlist, dies) : List.of());
    }

    private static Result.BrokenLimit broken(Netlist netlist, Dies dies, Crossing crossing, double slack) {
        return new Result.BrokenLimit(
                netlist.pinName(crossing.driver()),
                netlist.pinName(crossing.sink()),
                dies.all().get(crossing.from()).name(),
                dies.all().get(crossing.to()).name(),
                dies.layout().distance(crossing.from(), crossing.to()),
                crossing.limit(dies.layout(), slack),
                dies.layout().delay(crossing.from(), crossing.to()),
                crossing.slack());
    }

    private static List<Op.Edit> edits(Netlist netlist, Dies dies) {
        DieLayout layout = dies.layout();
        int count = dies.all().size();
        List<Op.Edit> edits = new ArrayList<>();
        edits.add(new Op.SetDies(
                dies.all().stream()
                        .map(die -> new Op.Die(die.name(), die.capacity(), die.x(), die.y()))
                        .toList(),
                layout.isGrid()
                        ? null
                        : IntStream.range(0, count)
                                .mapToObj(from -> IntStream.range(0, count)
                                        .mapToObj(to -> layout.distance(from, to))
                                        .toList())
                                .toList(),
                layout.crossingDelay(),
                layout.stepDelay()));
        for (int die = 0; die < count; die++) {
            List<String> instances = names(netlist, dies, die, false);
            List<String> ports = names(netlist, dies, die, true);
            if (!instances.isEmpty() || !ports.isEmpty()) {
                edits.add(op(dies.all().get(die).name(), instances, ports));
            }
        }
        return edits;
    }

    private static List<String> names(Netlist netlist, Dies dies, int die, boolean ports) {
        return IntStream.range(0, netlist.instanceLimit())
                .filter(id -> dies.of(id) == die && dies.assigned(id) != null && netlist.isPort(id) == ports)
                .mapToObj(netlist::instanceName)
                .sorted()
                .toList();
    }
}
