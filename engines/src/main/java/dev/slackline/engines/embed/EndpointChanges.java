package dev.slackline.engines.embed;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.check.Slacks;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Remembers what was last said of each endpoint, to tell which differ now. Its work follows the change. */
final class EndpointChanges {
    private final Netlist netlist;
    private final Int2ObjectMap<Endpoint> reported = new Int2ObjectOpenHashMap<>();

    EndpointChanges(Netlist netlist, Slacks slacks) {
        this.netlist = netlist;
        for (int pin : slacks.pins()) {
            reported.put(pin, endpoint(slacks, pin));
        }
        slacks.changed().clear();
    }

    Endpoint endpoint(Slacks slacks, int pin) {
        return new Endpoint(netlist.pinName(pin), slacks.of(pin, LATE), slacks.of(pin, EARLY));
    }

    /** Compares by name, since a deleted pin's id passes to another pin, and its name to another id. */
    List<Endpoint> take(Slacks slacks) {
        Map<String, Endpoint> before = new HashMap<>();
        Map<String, Endpoint> now = new TreeMap<>();
        while (!slacks.changed().isEmpty()) {
            int pin = slacks.changed().pop();
            Endpoint old = reported.remove(pin);
            if (old != null) {
                before.put(old.pin(), old);
                now.putIfAbsent(old.pin(), new Endpoint(old.pin(), Double.NaN, Double.NaN));
            }
            if (!Double.isNaN(slacks.of(pin, LATE)) || !Double.isNaN(slacks.of(pin, EARLY))) {
                Endpoint present = endpoint(slacks, pin);
                reported.put(pin, present);
                now.put(present.pin(), present);
            }
        }
        return now.values().stream()
                .filter(endpoint -> !endpoint.equals(before.get(endpoint.pin())))
                .toList();
    }
}
