package dev.slackline.server.session;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a history that no rollback has undone, with only the checkpoints and the watch that still stand.
 * Conditions are left out: the session knows which of them stand.
 */
final class Survivors {
    private final UnaryOperator<String> instanceOf;
    private final List<@Nullable Op> ops = new ArrayList<>();
    private final Map<String, Integer> checkpoints = new HashMap<>();
    private int pinWatch = -1;
    private @Nullable Boolean endpoints;
    private @Nullable Double threshold;
    private @Nullable Boolean windows;
    private @Nullable List<String> extras;

    private Survivors(UnaryOperator<String> instanceOf) {
        this.instanceOf = instanceOf;
    }

    /** A threshold comes last, so nothing is held back while these are replayed. */
    static List<Op> of(List<Op> history, UnaryOperator<String> instanceOf) {
        Survivors survivors = new Survivors(instanceOf);
        history.forEach(survivors::add);
        Op.Watch settings =
                new Op.Watch(survivors.endpoints, null, survivors.threshold, survivors.windows, survivors.extras);
        if (!settings.equals(new Op.Watch(null, null, null))) {
            survivors.ops.add(settings);
        }
        return survivors.ops.stream().filter(Objects::nonNull).toList();
    }

    private void add(Op op) {
        if (op instanceof Op.Checkpoint checkpoint) {
            drop(checkpoints.put(checkpoint.name(), ops.size()));
            ops.add(op);
        } else if (op instanceof Op.DropCheckpoint drop) {
            drop(checkpoints.remove(drop.name()));
        } else if (op instanceof Op.Rollback rollback) {
            rollBack(requireNonNull(checkpoints.get(rollback.name())));
        } else if (op instanceof Op.Watch watch) {
            endpoints = watch.endpoints() == null ? endpoints : watch.endpoints();
            threshold = watch.threshold() == null ? threshold : watch.threshold();
            windows = watch.windows() == null ? windows : watch.windows();
            extras = watch.extras() == null ? extras : watch.extras();
            if (watch.pins() != null) {
                drop(pinWatch);
                watchHere(watch.pins());
            }
        } else if (!(op instanceof Op.SetCondition || op instanceof Op.DropCondition)) {
            ops.add(op);
        }
    }

    private void drop(@Nullable Integer index) {
        if (index != null && index >= 0) {
            ops.set(index, null);
        }
    }

    private void watchHere(List<String> pins) {
        pinWatch = ops.size();
        ops.add(new Op.Watch(null, pins, null));
    }

    /** A watch outlasts a rollback, but for the pins that the rollback unmakes. */
    private void rollBack(int checkpoint) {
        List<String> stillWatched = null;
        if (pinWatch > checkpoint && ops.get(pinWatch) instanceof Op.Watch watch) {
            Set<String> unmade = new HashSet<>();
            for (Op op : ops.subList(checkpoint, pinWatch)) {
                if (op instanceof Op.MakeInstance make) {
                    unmade.add(make.instance());
                }
            }
            stillWatched = requireNonNull(watch.pins()).stream()
                    .filter(pin -> !unmade.contains(instanceOf.apply(pin)))
                    .toList();
        }
        ops.subList(checkpoint + 1, ops.size()).clear();
        checkpoints.values().removeIf(index -> index > checkpoint);
        if (stillWatched != null) {
            watchHere(stillWatched);
        }
    }
}
