package dev.slackline.engines.format.verilog;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.lef.BlackBoxes;
import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.Symbols;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Direction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides what each instance's type is: a library cell, else a module with contents, else a black box. */
final class Linker {
    private static final int DEEPEST = 200;

    /** A type that nothing defines: where it is first used, and the widest connection to each of its ports. */
    private record Unknown(String file, int line, Map<String, Integer> widths) {}

    private final Symbols symbols;
    private final Map<String, ModuleDef> modules;
    private final Design design;
    private final Warnings warnings;
    private final Map<String, Unknown> unknowns = new LinkedHashMap<>();
    /** The modules that are used, each after those that it instantiates, with the levels below it. */
    private final Map<String, Integer> heights = new LinkedHashMap<>();

    private final List<String> path = new ArrayList<>();
    private final Map<String, Master> targets = new HashMap<>();

    Linker(Symbols symbols, Map<String, ModuleDef> modules, Design design, Warnings warnings) {
        this.symbols = symbols;
        this.modules = modules;
        this.design = design;
        this.warnings = warnings;
    }

    Plan link(ModuleDef top) {
        visit(top);
        for (Map.Entry<String, Unknown> unknown : unknowns.entrySet()) {
            addBlackBox(unknown.getKey(), unknown.getValue());
        }
        Plan plan = null;
        for (String name : heights.keySet()) {
            ModuleDef module = requireNonNull(modules.get(name));
            plan = new Binder(symbols, module, targets, warnings).bind();
            targets.putIfAbsent(name, new Master(plan));
        }
        return requireNonNull(plan);
    }

    /** Returns the module's height. The recursion is no deeper than the limit on levels. */
    private int visit(ModuleDef module) {
        path.add(module.name);
        int height = 1;
        for (int instance = 0; instance < module.types.size(); instance++) {
            String type = symbols.name(module.types.getInt(instance));
            if (targets.containsKey(type)) {
                continue;
            }
            Cell cell = design.library().cells().get(type);
            ModuleDef child = modules.get(type);
            if (cell != null) {
                addCell(cell);
            } else if (child == null || unknowns.containsKey(type) || isOpaque(child)) {
                noteUnknown(module, instance, type);
            } else {
                Integer known = heights.get(type);
                if (path.contains(type) || path.size() + (known == null ? 1 : known) > DEEPEST) {
                    throw InputException.at(
                            module.file,
                            module.lines.getInt(instance),
                            path.contains(type)
                                    ? "Module " + type + " contains itself. Break the cycle."
                                    : "The hierarchy is over " + DEEPEST + " levels deep. Flatten part of it.");
                }
                height = Math.max(height, 1 + (known == null ? visit(child) : known));
            }
        }
        path.remove(path.size() - 1);
        heights.put(module.name, height);
        return height;
    }

    private boolean isOpaque(ModuleDef module) {
        return !heights.containsKey(module.name) && (module.behaviour != null || module.isStub());
    }

    private void addCell(Cell cell) {
        Macro macro = macro(cell.name());
        targets.put(
                cell.name(), new Master(cell, modules.get(cell.name()), macro == null ? Set.of() : macro.powerPins()));
    }

    private @Nullable Macro macro(String type) {
        return design.placement().technology().macros().get(type);
    }

    private void noteUnknown(ModuleDef module, int instance, String type) {
        Unknown unknown = unknowns.get(type);
        if (unknown == null) {
            unknown = new Unknown(module.file, module.lines.getInt(instance), new LinkedHashMap<>());
            unknowns.put(type, unknown);
        }
        int first = module.firstConnection(instance);
        for (int connection = first; connection < module.connectionEnds.getInt(instance); connection++) {
            int port = module.connectionPorts.getInt(connection);
            String name = port == ModuleDef.POSITIONAL ? "p" + (connection - first) : symbols.name(port);
            unknown.widths().merge(name, module.width(connection), Math::max);
        }
    }

    private void addBlackBox(String type, Unknown unknown) {
        ModuleDef declaration = modules.get(type);
        Macro macro = macro(type);
        Cell cell = macro != null
                ? BlackBoxes.of(macro)
                : declaration != null ? declared(declaration) : inferred(type, unknown.widths());
        if (declaration != null && declaration.behaviour != null) {
            warnings.at(
                    declaration.file,
                    declaration.behaviourLine,
                    "modules that are not netlists",
                    "Module " + type + " uses " + declaration.behaviour
                            + ", so it is a black box. Synthesise it, or give its Liberty file.");
            design.addBlackBox(cell);
        } else {
            BlackBoxes.add(design, cell, unknown.file(), unknown.line(), warnings);
        }
        addCell(cell);
    }

    private static Cell declared(ModuleDef stub) {
        Map<String, CellPin> pins = new LinkedHashMap<>();
        Map<String, List<String>> signals = new LinkedHashMap<>();
        for (ModuleDef.Port port : stub.ports) {
            signals.put(port.name(), port.bitNames());
            port.bitNames().forEach(bit -> pins.putIfAbsent(bit, CellPin.bare(bit, port.direction())));
        }
        return Cell.blackBox(stub.name, List.copyOf(pins.values()), new Cell.Terminals(signals, Set.of()));
    }

    private static Cell inferred(String type, Map<String, Integer> widths) {
        Map<String, CellPin> pins = new LinkedHashMap<>();
        Map<String, List<String>> signals = new LinkedHashMap<>();
        widths.forEach((port, width) -> {
            List<String> bits = width > 1 ? BusBits.names(port, width - 1, 0) : List.of(port);
            signals.put(port, bits);
            bits.forEach(bit -> pins.putIfAbsent(bit, CellPin.bare(bit, Direction.UNKNOWN)));
        });
        return Cell.blackBox(type, List.copyOf(pins.values()), new Cell.Terminals(signals, Set.of()));
    }
}
