package dev.slackline.server.session;

import dev.slackline.protocol.Op;
import dev.slackline.server.answers.OperatingAnswers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shortens a history to the operations whose effects remain, so that its length follows the design's size and not the
 * session's age. It only leaves operations out, and keeps the order of the rest.
 *
 * <p>A checkpoint, a watch and a text of SDC, SPEF or SDF each depend on the whole design as it then was. So nothing
 * before one is left out on account of something after it.
 */
final class Compaction {
    private static final int NOWHERE = -1;

    /** Where the operations are that bear on an instance, since the last barrier. */
    private static final class Instance {
        int made = NOWHERE;
        int replaced = NOWHERE;
        int moved = NOWHERE;
        final Map<String, Pin> pins = new HashMap<>();
    }

    private static final class Pin {
        int disconnected = NOWHERE;
        int connected = NOWHERE;
        int unassigned = NOWHERE;
        final IntArrayList assigned = new IntArrayList(0);
    }

    private record Place(@Nullable List<String> instances, Op.@Nullable Region region) {}

    private final UnaryOperator<String> instanceOf;

    /** Where the operating points are since the last checkpoint or watch. Maps count as the whole design's. */
    private final Map<Place, IntArrayList> points = new HashMap<>();

    private int aged = NOWHERE;
    private int platform = NOWHERE;

    /** Where the last group was set. It may name any instance made before it, or need one for a pattern. */
    private int grouped = NOWHERE;

    private final List<@Nullable Op> ops = new ArrayList<>();
    private final DieHistory dies = new DieHistory(ops);
    private Map<String, Instance> instances = new HashMap<>();

    /** For each net made since the last barrier, where it was made and connected to. */
    private Map<String, IntArrayList> madeNets = new HashMap<>();

    private Compaction(UnaryOperator<String> instanceOf) {
        this.instanceOf = instanceOf;
    }

    /**
     * Takes the edits and controls that were applied, in order.
     *
     * @param instanceOf the name of a pin's instance; for a port, one that no instance can have
     */
    static List<Op> of(List<Op> history, UnaryOperator<String> instanceOf) {
        Compaction compaction = new Compaction(instanceOf);
        GroupHistory.shortened(Survivors.of(history, instanceOf)).forEach(compaction::add);
        compaction.dies.close();
        return compaction.ops.stream().filter(Objects::nonNull).toList();
    }

    private void add(Op op) {
        int here = ops.size();
        ops.add(op);
        dies.add(op, here);
        if (op instanceof Op.ReplaceCell replace) {
            Instance instance = instance(replace.instance());
            instance.replaced = supersede(instance.replaced, here);
        } else if (op instanceof Op.Move move) {
            move(move, here);
        } else if (op instanceof Op.MakeInstance make) {
            instance(make.instance()).made = here;
        } else if (op instanceof Op.DeleteInstance delete) {
            deleteInstance(delete.instance(), here);
        } else if (op instanceof Op.MakeNet make) {
            madeNets.put(make.net(), IntArrayList.of(here));
        } else if (op instanceof Op.DeleteNet delete) {
            deleteNet(delete.net(), here);
        } else if (op instanceof Op.ConnectPin connect) {
            connect(connect, here);
        } else if (op instanceof Op.DisconnectPin disconnect) {
            Pin pin = pin(disconnect.pin());
            pin.connected = supersede(pin.connected, NOWHERE);
            pin.disconnected = keepFirst(pin.disconnected, here);
        } else if (op instanceof Op.Assign assign) {
            assign(assign, here);
        } else if (op instanceof Op.Unassign unassign) {
            Pin pin = pin(unassign.pin());
            pin.assigned.forEach(this::drop);
            pin.assigned.clear();
            pin.unassigned = keepFirst(pin.unassigned, here);
        } else if (op instanceof Op.SetAge age) {
            setAge(age, here);
        } else if (op instanceof Op.Platform) {
            platform = supersede(platform, here);
        } else if (op instanceof Op.SetGroup) {
            grouped = here;
        } else if (!(op instanceof Op.DropGroup || DieHistory.standsAlone(op))) {
            instances = new HashMap<>();
            madeNets = new HashMap<>();
            supersedePoints(op, here);
        }
    }

    /** An operating point goes when a later one states at least as much of the same place, or resets everything. */
    private void supersedePoints(Op op, int here) {
        if (op instanceof Op.SetOperatingPoint set) {
            boolean reset = Boolean.TRUE.equals(set.reset());
            if (reset && set.instances() == null && set.region() == null) {
                points.values().forEach(earlier -> earlier.forEach(this::drop));
                points.clear();
            }
            IntArrayList earlier =
                    points.computeIfAbsent(new Place(set.instances(), set.region()), unused -> new IntArrayList());
            for (int index : earlier.toIntArray()) {
                if (ops.get(index) instanceof Op.SetOperatingPoint old
                        && (reset
                                || (!Boolean.TRUE.equals(old.reset())
                                        && OperatingAnswers.point(old)
                                                .without(OperatingAnswers.point(set))
                                                .isUnset()))) {
                    drop(index);
                    earlier.rem(index);
                }
            }
            earlier.add(here);
        } else if (op instanceof Op.Csv) {
            points.computeIfAbsent(new Place(null, null), unused -> new IntArrayList())
                    .add(here);
        } else if (op instanceof Op.Checkpoint || op instanceof Op.Watch) {
            points.clear();
            aged = NOWHERE;
            platform = NOWHERE;
        }
    }

    private void setAge(Op.SetAge age, int here) {
        if (age.shiftMv() == null && aged != NOWHERE && ops.get(aged) instanceof Op.SetAge last) {
            ops.set(here, new Op.SetAge(age.years(), last.shiftMv()));
        }
        aged = supersede(aged, here);
    }

    private void move(Op.Move move, int here) {
        Instance instance = instance(move.instance());
        if (move.orientation() == null
                && instance.moved != NOWHERE
                && ops.get(instance.moved) instanceof Op.Move last) {
            ops.set(here, new Op.Move(move.instance(), move.x(), move.y(), last.orientation()));
        }
        instance.moved = supersede(instance.moved, here);
    }

    private void deleteInstance(String name, int here) {
        Instance instance = instance(name);
        instances.remove(name);
        int made = instance.made > grouped ? instance.made : NOWHERE;
        IntStream.of(made, instance.replaced, instance.moved).forEach(this::drop);
        for (Pin pin : instance.pins.values()) {
            IntStream.of(pin.disconnected, pin.connected, pin.unassigned).forEach(this::drop);
            pin.assigned.forEach(this::drop);
        }
        drop(made == NOWHERE ? NOWHERE : here);
    }

    private void deleteNet(String name, int here) {
        IntArrayList uses = madeNets.remove(name);
        if (uses != null) {
            uses.forEach(this::drop);
            drop(here);
        }
    }

    private void connect(Op.ConnectPin connect, int here) {
        Pin pin = pin(connect.pin());
        pin.connected = supersede(pin.connected, here);
        IntArrayList uses = madeNets.get(connect.net());
        if (uses != null) {
            uses.add(here);
        }
    }

    private void assign(Op.Assign assign, int here) {
        IntArrayList earlier = pin(assign.pin()).assigned;
        if (earlier.intStream().anyMatch(index -> assign.equals(ops.get(index)))) {
            drop(here);
        } else {
            earlier.add(here);
        }
    }

    private Instance instance(String name) {
        return instances.computeIfAbsent(name, unused -> new Instance());
    }

    private Pin pin(String name) {
        return instance(instanceOf.apply(name)).pins.computeIfAbsent(name, unused -> new Pin());
    }

    private int supersede(int earlier, int later) {
        drop(earlier);
        return later;
    }

    private int keepFirst(int earlier, int later) {
        if (earlier == NOWHERE) {
            return later;
        }
        drop(later);
        return earlier;
    }

    private void drop(int index) {
        if (index != NOWHERE) {
            ops.set(index, null);
        }
    }
}
