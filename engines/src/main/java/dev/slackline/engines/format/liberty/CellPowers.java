package dev.slackline.engines.format.liberty;

import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.CellPower;
import dev.slackline.engines.library.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a cell's leakage, internal energy and supplies. */
final class CellPowers {
    private static final int MOST_ENERGIES = 1 << 22;

    private final LibertyGroup cell;
    private final CellPins pins;
    private final Header header;
    private final Tables tables;
    private final List<CellPower.Energy> energies = new ArrayList<>();

    /** The bits of a bus share their group's tables. */
    private final IdentityHashMap<LibertyGroup, Table> known = new IdentityHashMap<>();

    CellPowers(LibertyGroup cell, CellPins pins, Header header, Tables tables) {
        this.cell = cell;
        this.pins = pins;
        this.header = header;
        this.tables = tables;
    }

    CellPower build() {
        Map<String, Double> supplies = new HashMap<>();
        for (Map.Entry<String, List<CellPins.Description>> pin : pins.pins.entrySet()) {
            double volts = supply(pin.getKey());
            if (!Double.isNaN(volts)) {
                supplies.put(pin.getKey(), volts);
            }
            for (CellPins.Description description : pin.getValue()) {
                for (LibertyGroup group : description.group().groups) {
                    if (group.kind.equals("internal_power")) {
                        addEnergies(pin.getKey(), description, group);
                    }
                }
            }
        }
        List<CellPower.Leakage> leakages = new ArrayList<>();
        for (LibertyGroup group : cell.groups) {
            if (group.kind.equals("leakage_power")) {
                leakages.add(new CellPower.Leakage(
                        group.text("related_pg_pin", ""),
                        pins.expression(group, "when", new CellPins.Description(group, 0, 1)),
                        header.microwatts(group, group.number("value", 0))));
            }
        }
        double usual = header.library.number("default_cell_leakage_power", Double.NaN);
        return new CellPower(
                Map.copyOf(supplies),
                header.microwatts(cell, cell.number("cell_leakage_power", usual)),
                List.copyOf(leakages),
                List.copyOf(energies));
    }

    private double supply(String pin) {
        CellPins.Description stated = pins.stating(pin, "related_power_pin");
        String rail = stated == null ? "" : stated.group().text("related_power_pin", "");
        for (LibertyGroup group : cell.groups) {
            if (group.kind.equals("pg_pin") && group.name().equals(rail)) {
                return header.supply(group.text("voltage_name", rail));
            }
        }
        return header.supply(rail);
    }

    private void addEnergies(String pin, CellPins.Description description, LibertyGroup group) {
        Table rise = table(group, "rise_power");
        Table fall = table(group, "fall_power");
        BoolExpr when = pins.expression(group, "when", description);
        String rail = group.text("related_pg_pin", "");
        List<String> related = new ArrayList<>(1);
        for (String name : LibertyGroup.split(group.text("related_pin", ""))) {
            List<String> bits = pins.expand(name, group);
            related.addAll(bits.size() == description.width() ? List.of(bits.get(description.place())) : bits);
        }
        if (related.isEmpty()) {
            energies.add(new CellPower.Energy(pin, null, rail, when, rise, fall));
        }
        for (String input : related) {
            energies.add(new CellPower.Energy(pin, input, rail, when, rise, fall));
        }
        if (energies.size() > MOST_ENERGIES) {
            throw group.error(group.line, "This cell has over " + MOST_ENERGIES + " power arcs. Check its bus ranges.");
        }
    }

    /** A {@code power} table serves an edge that has none of its own. */
    private @Nullable Table table(LibertyGroup owner, String kind) {
        LibertyGroup own = owner.group(kind);
        LibertyGroup table = own == null ? owner.group("power") : own;
        return table == null
                ? null
                : known.computeIfAbsent(table, key -> tables.read(key, header.units, header.femtojoules));
    }
}
