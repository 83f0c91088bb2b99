package dev.slackline.server.testing;

import dev.slackline.protocol.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a session holds that its written files do not, followed from the effects of its requests. It shares nothing with
 * the server's own way to shorten a history. Dies are left to {@code get_partition}.
 */
final class Unwritten {
    /** An edit, and the instances that it is still for. One that had some and has none left is void. */
    private record Kept(Op op, List<String> instances) {}

    private record State(Map<String, String> cells, List<Kept> kept) {}

    private static final Pattern SDF_INSTANCE = Pattern.compile("\\(CELLTYPE \"(\\w+)\"\\) \\(INSTANCE (\\w+)\\)");
    private static final Pattern SDF_PIN = Pattern.compile("(\\w+)/\\w+");

    private final Map<String, State> checkpoints = new HashMap<>();
    private Map<String, String> cells = new TreeMap<>();
    private List<Kept> kept = new ArrayList<>();

    Unwritten(String def) {
        Pattern.compile("- (\\w+) (\\w+) \\+ PLACED")
                .matcher(def)
                .results()
                .forEach(found -> cells.put(found.group(1), found.group(2)));
    }

    boolean hasPin(String pin) {
        return !pin.contains("/") || cells.containsKey(owner(pin));
    }

    private static String owner(String pin) {
        return pin.split("/", -1)[0];
    }

    void note(Op op) {
        if (op instanceof Op.Checkpoint mark) {
            checkpoints.put(mark.name(), new State(Map.copyOf(cells), List.copyOf(kept)));
        } else if (op instanceof Op.Rollback back) {
            cells = new TreeMap<>(checkpoints.get(back.name()).cells());
            kept = new ArrayList<>(checkpoints.get(back.name()).kept());
        } else if (op instanceof Op.MakeInstance make) {
            cells.put(make.instance(), make.cell());
        } else if (op instanceof Op.ReplaceCell replace) {
            cells.put(replace.instance(), replace.cell());
        } else if (op instanceof Op.DeleteInstance delete) {
            forget(delete.instance());
        } else if (op instanceof Op.Assign assign) {
            kept.add(new Kept(op, List.of(owner(assign.pin()))));
        } else if (op instanceof Op.Unassign gone) {
            kept.removeIf(each ->
                    each.op() instanceof Op.Assign assign && assign.pin().equals(gone.pin()));
        } else if (op instanceof Op.SetGroup group) {
            note(new Op.DropGroup(group.name()));
            kept.add(new Kept(op, matching(group.instances())));
        } else if (op instanceof Op.DropGroup drop) {
            kept.removeIf(each ->
                    each.op() instanceof Op.SetGroup group && group.name().equals(drop.name()));
        } else if (op instanceof Op.SetOperatingPoint set) {
            kept.add(new Kept(op, set.instances() == null ? List.of() : matching(set.instances())));
        } else if (op instanceof Op.Csv map) {
            kept.add(new Kept(op, List.of(map.text().split("\n", -1)[1].split(",", -1)[0])));
        } else if (op instanceof Op.Sdf sdf) {
            noteDelays(sdf);
        } else if (op instanceof Op.SetAge || op instanceof Op.Platform) {
            kept.add(new Kept(op, List.of()));
        }
    }

    /** Takes one cell's arc or one wire. An instance keeps the arcs of one cell only. */
    private void noteDelays(Op.Sdf sdf) {
        Matcher arc = SDF_INSTANCE.matcher(sdf.text());
        if (arc.find()) {
            kept.removeIf(each -> each.op() instanceof Op.Sdf old
                    && old.text().contains("(INSTANCE " + arc.group(2) + ")")
                    && !old.text().contains(arc.group()));
            kept.add(new Kept(sdf, List.of(arc.group(2))));
        } else {
            kept.add(new Kept(
                    sdf,
                    SDF_PIN.matcher(sdf.text())
                            .results()
                            .map(pin -> pin.group(1))
                            .toList()));
        }
    }

    private List<String> matching(List<String> patterns) {
        return cells.keySet().stream()
                .filter(name -> patterns.stream().anyMatch(pattern -> name.matches(pattern.replace("*", ".*"))))
                .toList();
    }

    private void forget(String instance) {
        cells.remove(instance);
        kept.removeIf(each ->
                each.instances().contains(instance) && (each.instances().size() == 1 || each.op() instanceof Op.Sdf));
        kept.replaceAll(each -> new Kept(
                each.op(),
                each.instances().stream().filter(name -> !name.equals(instance)).toList()));
    }

    /** For a session that has just opened the written files. */
    List<Op> edits() {
        return kept.stream().flatMap(this::restated).toList();
    }

    private Stream<Op> restated(Kept each) {
        if (each.op() instanceof Op.SetGroup group) {
            // Deletions may have left one cell, which is too few to declare.
            List<String> members = new ArrayList<>(each.instances());
            members.add("stand_in");
            return Stream.of(
                    new Op.MakeInstance("stand_in", "INV_X1"),
                    new Op.SetGroup(group.name(), members, group.direction()),
                    new Op.DeleteInstance("stand_in"));
        }
        if (each.op() instanceof Op.SetOperatingPoint set && set.instances() != null) {
            return Stream.of(new Op.SetOperatingPoint(
                    set.vdd(),
                    set.vss(),
                    set.temperature(),
                    set.vtnMv(),
                    set.vtpMv(),
                    set.length(),
                    each.instances(),
                    null,
                    set.reset()));
        }
        if (each.op() instanceof Op.Sdf sdf) {
            Matcher arc = SDF_INSTANCE.matcher(sdf.text());
            return arc.find() && !arc.group(1).equals(cells.get(arc.group(2))) ? Stream.empty() : Stream.of(sdf);
        }
        return Stream.of(each.op());
    }
}
