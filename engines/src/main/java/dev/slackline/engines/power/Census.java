package dev.slackline.engines.power;

import dev.slackline.engines.design.Columns;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

import dev.slackline.engines.activity.Origin;

/** Counts the driven nets by where their activity comes from, and the cells in use that lack power data. */
final class Census {
    private final Map<Origin, Integer> nets = new EnumMap<>(Origin.class);
    private final SortedMap<String, Integer> lacking = new TreeMap<>();
    private @Nullable Origin[] byDriver = new Origin[0];
    private @Nullable String[] byInstance = new String[0];

    /** Takes null for a pin that does not stand for a net. */
    void setDriver(int pin, @Nullable Origin origin) {
        byDriver = Columns.fit(byDriver, pin + 1);
        move(nets, byDriver[pin], origin);
        byDriver[pin] = origin;
    }

    /** Takes the name of the instance's cell if that lacks data, else null. */
    void setLacking(int instance, @Nullable String cell) {
        byInstance = Columns.fit(byInstance, instance + 1);
        move(lacking, byInstance[instance], cell);
        byInstance[instance] = cell;
    }

    private static <K> void move(Map<K, Integer> counts, @Nullable K from, @Nullable K to) {
        if (Objects.equals(from, to)) {
            return;
        }
        if (from != null) {
            counts.computeIfPresent(from, (key, count) -> count == 1 ? null : count - 1);
        }
        if (to != null) {
            counts.merge(to, 1, Integer::sum);
        }
    }

    int nets(Origin origin) {
        return nets.getOrDefault(origin, 0);
    }

    List<String> lacking() {
        return List.copyOf(lacking.keySet());
    }
}
