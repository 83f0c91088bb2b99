package dev.slackline.engines.format.def;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.lef.BlackBoxes;
import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Direction;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes and places the instances for a DEF's components. */
final class ComponentBuilder {
    private final DefFile def;
    private final Design design;
    private final Warnings warnings;
    /** By macro: the signal pins that the DEF connects on a cell that neither Liberty nor LEF has. */
    private final Map<String, Set<String>> inferredPins = new HashMap<>();

    private final Set<String> outlined = new HashSet<>();

    ComponentBuilder(DefFile def, Design design, Warnings warnings) {
        this.def = def;
        this.design = design;
        this.warnings = warnings;
        Set<String> names = new HashSet<>();
        Map<String, String> unknown = new HashMap<>();
        for (DefFile.Component component : def.components) {
            if (!names.add(component.name())) {
                throw repeated(component);
            }
            String macro = DefNames.macro(component);
            if (design.findCell(macro) == null) {
                unknown.put(component.name(), macro);
            }
        }
        for (DefFile.Net net : def.nets) {
            for (DefFile.Connection connection : net.connections()) {
                String macro = net.special() || DefFile.isSupply(net.use()) ? null : unknown.get(connection.owner());
                if (macro != null) {
                    inferredPins
                            .computeIfAbsent(macro, key -> new LinkedHashSet<>())
                            .add(def.syntax.plain(connection.pin()));
                }
            }
        }
    }

    InputException repeated(DefFile.Component component) {
        return InputException.at(
                def.fileName, component.line(), "Component " + component.name() + " is listed twice. Remove one.");
    }

    void make(String name, DefFile.Component component) {
        place(design.netlist().makeInstance(name, cell(component)), component);
    }

    void place(int instance, DefFile.Component component) {
        design.placement().place(instance, component.location());
        String cell = design.netlist().cell(instance).name();
        if (design.placement().macro(instance) == null) {
            boolean noLef = design.placement().technology().macros().isEmpty();
            if (outlined.add(noLef ? "" : cell)) {
                warnings.at(
                        def.fileName,
                        component.line(),
                        "cells with no outline",
                        "No LEF has " + (noLef ? "the cells" : cell)
                                + ", so pins are taken to be at their cell's corner. Give the cells' LEF file.");
            }
        }
    }

    private Cell cell(DefFile.Component component) {
        String name = DefNames.macro(component);
        Cell cell = design.findCell(name);
        if (cell == null) {
            Macro macro = design.placement().technology().macros().get(name);
            cell = macro != null ? BlackBoxes.of(macro) : inferred(name);
            BlackBoxes.add(design, cell, def.fileName, component.line(), warnings);
        }
        return cell;
    }

    private Cell inferred(String macro) {
        Set<String> names = inferredPins.getOrDefault(macro, Set.of());
        List<CellPin> pins = names.stream()
                .map(name -> CellPin.bare(name, Direction.UNKNOWN))
                .toList();
        return Cell.blackBox(macro, pins, new Cell.Terminals(BusBits.group(names), Set.of()));
    }
}
