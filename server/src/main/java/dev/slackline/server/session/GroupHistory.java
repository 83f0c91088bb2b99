package dev.slackline.server.session;

import dev.slackline.protocol.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The part of {@link Compaction} that knows groups. Between two checkpoints, a name's last edit is enough. */
final class GroupHistory {
    private final List<@Nullable Op> ops = new ArrayList<>();

    /** Where each group was set since the last checkpoint, unless it has been dropped. */
    private final Map<String, Integer> recent = new HashMap<>();

    /** The groups that were set before the last checkpoint, and have not been edited since. */
    private final Set<String> older = new HashSet<>();

    /** Of the recent ones, those that took an older one's place. */
    private final Set<String> replacing = new HashSet<>();

    private GroupHistory() {}

    /** Takes a history with no rollback. */
    static List<Op> shortened(List<Op> history) {
        GroupHistory groups = new GroupHistory();
        history.forEach(groups::add);
        return groups.ops.stream().filter(Objects::nonNull).toList();
    }

    private void add(Op op) {
        if (op instanceof Op.SetGroup set) {
            withdraw(set.name());
            recent.put(set.name(), ops.size());
            if (older.remove(set.name())) {
                replacing.add(set.name());
            }
        } else if (op instanceof Op.DropGroup drop) {
            withdraw(drop.name());
            if (!older.remove(drop.name())) {
                return;
            }
        } else if (op instanceof Op.Checkpoint) {
            older.addAll(recent.keySet());
            recent.clear();
            replacing.clear();
        }
        ops.add(op);
    }

    private void withdraw(String name) {
        Integer index = recent.remove(name);
        if (index != null) {
            // The older group must still go at that place, since another may have taken its cells afterwards.
            ops.set(index, replacing.remove(name) ? new Op.DropGroup(name) : null);
        }
    }
}
