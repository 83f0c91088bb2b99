package dev.slackline.engines.format.verilog;

import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.PathSyntax;
import dev.slackline.engines.library.Cell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What an instance's type stands for, a cell or a module, and the places that each of its ports connects to. */
final class Master {
    /** The places of a power pin. */
    private static final int[] NOWHERE = {};

    final String name;
    final @Nullable Cell cell;
    final @Nullable Plan plan;
    /** The ports for connections by position. */
    final List<String> order = new ArrayList<>();
    /** A cell's slots, or a module's pins. */
    final int placeCount;

    private final Map<String, int[]> places = new HashMap<>();

    /** A module of the cell's name, if there is one, gives the order of its ports. */
    Master(Cell cell, @Nullable ModuleDef declaration, Set<String> layoutPowerPins) {
        this.name = cell.name();
        this.cell = cell;
        plan = null;
        placeCount = cell.slotCount();
        for (String pin : layoutPowerPins) {
            places.put(pin, NOWHERE);
        }
        for (String pin : cell.terminals().power()) {
            places.put(pin, NOWHERE);
        }
        for (Map.Entry<String, List<String>> signal : cell.terminals().signals().entrySet()) {
            places.put(signal.getKey(), slots(cell, signal.getValue()));
        }
        if (declaration == null) {
            order.addAll(cell.terminals().signals().keySet());
        } else {
            declaration.ports.forEach(port -> order.add(port.name()));
        }
    }

    Master(Plan plan) {
        this.name = plan.module.name;
        this.plan = plan;
        cell = null;
        placeCount = plan.pins.size();
        int next = 0;
        for (ModuleDef.Port port : plan.module.ports) {
            int[] own = new int[port.bits().size()];
            for (int at = 0; at < own.length; at++) {
                own[at] = next++;
            }
            places.put(port.name(), own);
            order.add(port.name());
        }
    }

    /** From left to right. A cell's bus may also be connected bit by bit, and its loose bits as a bus. */
    int @Nullable [] places(String port) {
        int[] known = places.get(port);
        if (known != null) {
            return known;
        }
        if (cell == null) {
            return places.get(PathSyntax.besideBusBit(port));
        }
        List<String> bits = BusBits.bus(port) != null && cell.slot(port) >= 0
                ? List.of(port)
                : BusBits.group(cell.terminals().signals().keySet()).get(port);
        if (bits != null) {
            places.put(port, slots(cell, bits));
        }
        return places.get(port);
    }

    private static int[] slots(Cell cell, List<String> bits) {
        int[] slots = new int[bits.size()];
        for (int at = 0; at < slots.length; at++) {
            slots[at] = cell.slot(bits.get(at));
        }
        return slots;
    }
}
