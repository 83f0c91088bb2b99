package dev.slackline.server.session;

import dev.slackline.protocol.Op;
import dev.slackline.server.answers.PartitionAnswers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The part of {@link Compaction} that knows dies. Since the last checkpoint or watch, a name's last assignment is enough. */
final class DieHistory {
    private final List<@Nullable Op> ops;
    private final IntArrayList layouts = new IntArrayList();
    private final IntArrayList assignments = new IntArrayList();

    /** Where each name, module or pattern was last assigned. */
    private final Map<String, Integer> instances = new HashMap<>();

    private final Map<String, Integer> ports = new HashMap<>();

    /** The patterns, with their places, that no later assignment stands in for. */
    private final Set<Map.Entry<String, Integer>> shadowed = new HashSet<>();

    /** Takes the history that it shortens, where null stands for an operation that is left out. */
    DieHistory(List<@Nullable Op> ops) {
        this.ops = ops;
    }

    /** Whether it is an edit of dies that can be replayed whichever other instances are left out. */
    static boolean standsAlone(Op op) {
        return op instanceof Op.SetDies
                || (op instanceof Op.AssignDie assign
                        && PartitionAnswers.orEmpty(assign.instances()).stream().noneMatch(DieHistory::isPattern));
    }

    private static boolean isPattern(String name) {
        return name.contains("*");
    }

    void add(Op op, int here) {
        if (op instanceof Op.AssignDie assign) {
            assignments.add(here);
            PartitionAnswers.orEmpty(assign.instances()).forEach(name -> instances.put(name, here));
            PartitionAnswers.orEmpty(assign.ports()).forEach(name -> ports.put(name, here));
        } else if (op instanceof Op.SetDies set) {
            setDies(set, here);
        } else if (op instanceof Op.DeleteInstance delete && !isPattern(delete.instance())) {
            instances.remove(delete.instance());
        } else if (op instanceof Op.MakeInstance make && instances.containsKey(make.instance())) {
            // An instance with a star in its name changes what that pattern means.
            shadowed.add(Map.entry(make.instance(), instances.remove(make.instance())));
        } else if (op instanceof Op.Checkpoint || op instanceof Op.Watch) {
            close();
        }
    }

    private void setDies(Op.SetDies set, int here) {
        if (set.dies().isEmpty()) {
            instances.clear();
            ports.clear();
            shadowed.clear();
            layouts.forEach(index -> ops.set(index, null));
            layouts.clear();
        }
        if (!layouts.isEmpty()
                && ops.get(layouts.topInt()) instanceof Op.SetDies last
                && names(last).equals(names(set))) {
            // In the earlier place, since the assignments between the two need their dies.
            ops.set(layouts.topInt(), set);
            ops.set(here, null);
        } else {
            layouts.add(here);
        }
    }

    private static Set<String> names(Op.SetDies set) {
        return set.dies().stream().map(Op.Die::name).collect(Collectors.toSet());
    }

    /** Cuts the assignments so far down to the names that still count. Nothing later changes them. */
    void close() {
        for (int index : assignments.toIntArray()) {
            if (ops.get(index) instanceof Op.AssignDie assign) {
                List<String> cells = lastAt(index, assign.instances(), instances);
                List<String> pads = lastAt(index, assign.ports(), ports);
                ops.set(
                        index,
                        cells.isEmpty() && pads.isEmpty() ? null : PartitionAnswers.op(assign.die(), cells, pads));
            }
        }
        assignments.clear();
        layouts.clear();
        instances.clear();
        ports.clear();
        shadowed.clear();
    }

    private List<String> lastAt(int index, @Nullable List<String> names, Map<String, Integer> last) {
        return PartitionAnswers.orEmpty(names).stream()
                .filter(name -> last.getOrDefault(name, -1) == index || shadowed.contains(Map.entry(name, index)))
                .toList();
    }
}
