package dev.slackline.server.testing;

import dev.slackline.protocol.Op;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Short ways to write edits of dies, whose names are single letters. */
public final class DieEdits {
    public static final Op.SetDies NO_DIES = new Op.SetDies(List.of(), null, null, null);

    private DieEdits() {}

    public static Op.SetDies row(double capacity) {
        return new Op.SetDies(
                IntStream.range(0, 3)
                        .mapToObj(x -> new Op.Die("abc".substring(x, x + 1), capacity, x, 0))
                        .toList(),
                null,
                30.0,
                10.0);
    }

    public static Op.AssignDie on(String die, String... instances) {
        return new Op.AssignDie(die, List.of(instances), null);
    }

    public static Op.SetDies matrix(String names, Integer... distances) {
        int count = (int) Math.sqrt(distances.length);
        return new Op.SetDies(
                names.chars()
                        .mapToObj(name -> new Op.Die(Character.toString(name), 9, null, null))
                        .toList(),
                IntStream.range(0, count)
                        .mapToObj(row -> Arrays.asList(distances).subList(row * count, (row + 1) * count))
                        .toList(),
                1.0,
                2.0);
    }
}
