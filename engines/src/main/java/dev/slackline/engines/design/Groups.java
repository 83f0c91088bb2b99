package dev.slackline.engines.design;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The datapath groups: cells that should stand in one row or one column. A cell is in at most one of each direction. */
public final class Groups {
    /** The line that a group's cells should form. */
    public enum Direction {
        HORIZONTAL,
        VERTICAL
    }

    /** A group lasts as long as it has any cell. */
    public record Group(String name, Direction direction, IntList cells) {}

    private final Netlist netlist;
    private final Annotation<String> horizontal;
    private final Annotation<String> vertical;

    Groups(Design design) {
        netlist = design.netlist();
        horizontal = design.onInstances();
        vertical = design.onInstances();
    }

    private Annotation<String> names(Direction direction) {
        return direction == Direction.HORIZONTAL ? horizontal : vertical;
    }

    public @Nullable String of(int instance, Direction direction) {
        return names(direction).get(instance);
    }

    /** Sorted by name, and so are each one's cells. */
    public List<Group> all() {
        Map<String, Group> groups = new TreeMap<>();
        for (Direction direction : Direction.values()) {
            for (int instance : names(direction).ids()) {
                groups.computeIfAbsent(
                                requireNonNull(of(instance, direction)),
                                name -> new Group(name, direction, new IntArrayList()))
                        .cells()
                        .add(instance);
            }
        }
        groups.values().forEach(group -> group.cells().sort(netlist.byName()::compareInstances));
        return List.copyOf(groups.values());
    }

    /** Throws {@code unknown_group} if there is none. */
    public Group named(String name) {
        List<Group> groups = all();
        return groups.stream()
                .filter(group -> group.name().equals(name))
                .findAny()
                .orElseThrow(() -> new InputException(
                        Refusal.UNKNOWN_GROUP,
                        "No group " + name + "."
                                + Spelling.suggest(
                                        name, groups.stream().map(Group::name).toList())
                                + " Declare it with set_group."));
    }

    /** In place of any of that name. On an {@link InputException} the caller must undo the journal. */
    public void set(Group group) {
        String name = group.name();
        Direction direction = group.direction();
        if (name.isBlank()) {
            throw new InputException(Refusal.BAD_FIELD, "name is empty. Give the group one.");
        }
        if (group.cells().size() < 2) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "instances names fewer than two cells, so there is nothing to line up. Give two or more.");
        }
        forget(name);
        group.cells().forEach(instance -> {
            String other = of(instance, direction);
            if (other != null) {
                throw new InputException(
                        Refusal.BAD_FIELD,
                        "instances has " + netlist.instanceName(instance) + ", which is in the group " + other
                                + " of the same direction. Leave it out, or drop that group.");
            }
            names(direction).set(instance, name);
        });
    }

    public void drop(String name) {
        forget(named(name).name());
    }

    /** As {@link #drop}, but there need be none. */
    public void forget(String name) {
        for (Annotation<String> names : List.of(horizontal, vertical)) {
            Arrays.stream(names.ids())
                    .filter(instance -> name.equals(names.get(instance)))
                    .forEach(instance -> names.set(instance, null));
        }
    }
}
