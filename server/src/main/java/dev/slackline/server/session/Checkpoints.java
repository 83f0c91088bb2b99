package dev.slackline.server.session;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import java.util.List;
import java.util.stream.Stream;

/** Named positions in the design's journal, oldest first. Immutable. */
record Checkpoints(List<Mark> marks) {
    static final Checkpoints NO_CHECKPOINTS = new Checkpoints(List.of());

    record Mark(String name, long position) {}

    Checkpoints with(String name, long position) {
        return new Checkpoints(
                Stream.concat(others(name), Stream.of(new Mark(name, position))).toList());
    }

    Checkpoints without(String name) {
        return new Checkpoints(others(marks.get(indexOf(name)).name()).toList());
    }

    Checkpoints upTo(String name) {
        return new Checkpoints(List.copyOf(marks.subList(0, indexOf(name) + 1)));
    }

    long position(String name) {
        return marks.get(indexOf(name)).position();
    }

    /** The earliest position that can still be returned to. */
    long oldest(long present) {
        return marks.isEmpty() ? present : marks.get(0).position();
    }

    private Stream<Mark> others(String name) {
        return marks.stream().filter(mark -> !mark.name().equals(name));
    }

    private int indexOf(String name) {
        List<String> names = marks.stream().map(Mark::name).toList();
        if (!names.contains(name)) {
            throw new InputException(
                    Refusal.UNKNOWN_CHECKPOINT,
                    "No checkpoint " + name + "." + Spelling.suggest(name, names)
                            + " A rollback drops the checkpoints made after its own.");
        }
        return names.indexOf(name);
    }
}
