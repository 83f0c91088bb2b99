package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.InstanceNames;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.families.Choices;
import dev.slackline.engines.families.Families;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Which instances may change, and to what, as a job's options say. */
final class Scope {
    static final Option<List<String>> INSTANCES =
            Option.names("instances", "Only these may change; by default all. Names are as for dont_touch.");
    static final Option<Integer> PATHS = Option.count(
            "path_count",
            0,
            0,
            100_000,
            "Only the cells on so many of the worst paths may change; 0 for no such limit.");
    static final Option<List<String>> DONT_USE =
            Option.names("dont_use", "Cells not to bring in. * stands for any text.");
    static final Option<List<String>> GROUPS =
            Option.names("same_size", "Modules or patterns. In each, the instances of one family share one size.");
    static final Option<Map<String, List<Double>>> BOUNDS = Option.ranges(
            "bounds", "By instance, module or pattern, the least and the most drive, against the family's weakest.");
    static final Option<Boolean> ANY_NAME = Option.flag(
            "any_name", false, "Allows any cell with the same function and pins, such as a clock buffer for a buffer.");
    static final List<Option<?>> OPTIONS =
            List.of(INSTANCES, PATHS, Floor.DONT_TOUCH, DONT_USE, BOUNDS, GROUPS, ANY_NAME);

    /** Cells' drives are seldom whole multiples of each other. */
    private static final double LEEWAY = 1.1;

    private record Bound(BitSet instances, double least, double most) {
        boolean allows(double size) {
            return size * LEEWAY >= least && size <= most * LEEWAY;
        }
    }

    final Families families;

    /** In the order of their first instances' outputs. */
    final List<Unit> units = new ArrayList<>();

    /** By instance, or none. */
    final int[] unitOf;

    private final Analysis analysis;
    private final Netlist netlist;
    private final Choices choices;

    Scope(Job job, Network network) {
        analysis = job.analysis();
        netlist = network.netlist;
        choices = new Choices(network.timer, banned(job.get(DONT_USE)), job.get(ANY_NAME));
        families = choices.families();
        unitOf = new int[netlist.instanceLimit()];
        Arrays.fill(unitOf, NONE);
        BitSet free = free(job, network.timer);
        List<Bound> bounds = job.get(BOUNDS).entrySet().stream()
                .map(range -> new Bound(
                        named(List.of(range.getKey())),
                        range.getValue().get(0),
                        range.getValue().get(1)))
                .toList();
        int[] groupOf = groups(job.get(GROUPS));
        Map<Object, IntList> members = new LinkedHashMap<>();
        IntStream.range(0, network.drivers.length)
                .map(index -> network.instance(2 * index))
                .distinct()
                .filter(free::get)
                .forEach(instance -> {
                    Object key = groupOf[instance] == NONE
                            ? instance
                            : List.of(groupOf[instance], families.of(netlist.cell(instance)));
                    if (choices.of(instance).size() > 1) {
                        members.computeIfAbsent(key, unused -> new IntArrayList(1))
                                .add(instance);
                    }
                });
        members.values().forEach(instances -> addUnit(instances.toIntArray(), bounds));
    }

    private BitSet named(List<String> names) {
        return InstanceNames.matching(analysis.editor(), analysis.design(), names);
    }

    private Set<String> banned(List<String> patterns) {
        Set<String> all = analysis.design().library().cells().keySet();
        Set<String> banned = new HashSet<>();
        for (String pattern : patterns) {
            List<String> found =
                    all.stream().filter(InstanceNames.pattern(pattern)).toList();
            if (found.isEmpty()) {
                throw new InputException(
                        "unknown_cell",
                        "dont_use names " + pattern + ", which matches no cell." + Spelling.suggest(pattern, all));
            }
            banned.addAll(found);
        }
        return banned;
    }

    private BitSet free(Job job, Timer timer) {
        BitSet free = new BitSet();
        free.set(0, netlist.instanceLimit());
        if (!job.get(INSTANCES).isEmpty()) {
            free.and(named(job.get(INSTANCES)));
        }
        if (job.get(PATHS) > 0) {
            BitSet onPaths = new BitSet();
            PathFilter any = new PathFilter(timer, PathFilter.End.ANY, List.of(), PathFilter.End.ANY);
            PathSearch.worst(timer, LATE, job.get(PATHS), any)
                    .forEach(path -> path.steps().forEach(step -> onPaths.set(netlist.instance(step.pin()))));
            free.and(onPaths);
        }
        free.andNot(named(job.get(Floor.DONT_TOUCH)));
        return free;
    }

    private int[] groups(List<String> names) {
        int[] groupOf = new int[netlist.instanceLimit()];
        Arrays.fill(groupOf, NONE);
        for (int group = 0; group < names.size(); group++) {
            for (int instance : named(List.of(names.get(group))).stream().toArray()) {
                if (groupOf[instance] != NONE) {
                    throw new InputException(
                            "bad_field",
                            "groups has both " + names.get(groupOf[instance]) + " and " + names.get(group)
                                    + ", which overlap. Put each instance in one.");
                }
                groupOf[instance] = group;
            }
        }
        return groupOf;
    }

    private void addUnit(int[] instances, List<Bound> bounds) {
        List<Cell> cells = new ArrayList<>(choices.of(instances[0]));
        for (int instance : instances) {
            cells.retainAll(choices.of(instance));
            bounds.forEach(
                    bound -> cells.removeIf(cell -> bound.instances().get(instance) && !bound.allows(size(cell))));
            if (cells.isEmpty()) {
                throw new InputException(
                        "bad_field",
                        "No allowed cell suits the bounds and the group of " + netlist.instanceName(instance)
                                + ". Its choices have the drives "
                                + choices.of(instance).stream()
                                        .map(cell -> String.format(Locale.ROOT, "%.1f (%s)", size(cell), cell.name()))
                                        .toList()
                                + ".");
            }
            unitOf[instance] = units.size();
        }
        cells.sort(Comparator.comparingDouble(this::size));
        units.add(new Unit(
                instances,
                List.copyOf(cells),
                Arrays.stream(instances).mapToObj(netlist::cell).toList()));
    }

    double size(Cell cell) {
        return families.of(cell).size(cell);
    }
}
