package dev.slackline.engines.variation;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import java.util.Comparator;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What has been characterised of a library's currents. An arc that has not takes an inverter's, or else the estimate. */
public final class Currents {

    /** An input of a cell, and the output's edge. */
    public record Key(String cell, String input, String output, int edge) {}

    /** The order of a file. */
    public static final Comparator<Key> ORDER = Comparator.comparing(Key::cell)
            .thenComparing(Key::output)
            .thenComparingInt(Key::edge)
            .thenComparing(Key::input);

    public static final Currents ESTIMATED = new Currents(Map.of(), cell -> false);

    private final Map<Key, Drive> byArc;

    /** By edge. */
    private final @Nullable Drive[] typical = new Drive[2];

    /** Takes a test of a cell's name. Without an inverter, the first cell by name stands in for one. */
    public Currents(Map<Key, Drive> byArc, Predicate<String> isInverter) {
        this.byArc = Map.copyOf(byArc);
        Comparator<Key> liking =
                Comparator.comparing((Key key) -> !isInverter.test(key.cell())).thenComparing(ORDER);
        for (Key key : byArc.keySet().stream().sorted(liking.reversed()).toList()) {
            typical[key.edge()] = byArc.get(key);
        }
    }

    public Map<Key, Drive> byArc() {
        return byArc;
    }

    public boolean isEstimated() {
        return typical[RISE] == null || typical[FALL] == null;
    }

    /** Of any transistor of a library that makes this edge. */
    public Drive typical(Cell.Origin library, int edge) {
        Drive drive = typical[edge];
        return drive == null ? Drive.estimated(library.supply()) : drive;
    }

    public Drive of(Cell cell, Arc arc, int edge) {
        Drive own = byArc.isEmpty() ? null : byArc.get(new Key(cell.name(), arc.from(), arc.to(), edge));
        return own == null ? typical(cell.traits().origin(), edge) : own;
    }
}
