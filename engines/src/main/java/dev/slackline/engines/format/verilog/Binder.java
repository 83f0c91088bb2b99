package dev.slackline.engines.format.verilog;

import static dev.slackline.engines.format.verilog.ModuleDef.FLOATING;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.Symbols;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Matches the connections of one module's instances to the pins of their types. */
final class Binder {
    /** How supply pins start. Many libraries leave them out, while netlists from layout connect them. */
    private static final List<String> SUPPLIES =
            List.of("VDD", "VSS", "VCC", "GND", "VPWR", "VGND", "VPB", "VNB", "VNW", "VPW", "VBB", "VPP");

    private static final int UNSET = Integer.MIN_VALUE;

    private final Symbols symbols;
    private final ModuleDef module;
    private final Map<String, Master> targets;
    private final Warnings warnings;
    private final Plan plan;
    private final Set<String> ignoredPins = new HashSet<>();
    /** The bit on each place of the instance in hand. */
    private int[] bits = new int[0];

    Binder(Symbols symbols, ModuleDef module, Map<String, Master> targets, Warnings warnings) {
        this.symbols = symbols;
        this.module = module;
        this.targets = targets;
        this.warnings = warnings;
        plan = new Plan(module);
    }

    Plan bind() {
        plan.flatSize = module.bitNames.size();
        for (int instance = 0; instance < module.types.size(); instance++) {
            String name = symbols.name(module.instanceNames.getInt(instance));
            ModuleDef.Range array = module.arrays.isEmpty() ? null : module.arrays.get(instance);
            if (array == null) {
                add(instance, name, 0, 1);
            } else {
                for (int element = 0; element < array.width(); element++) {
                    add(instance, BusBits.name(name, array.index(element)), element, array.width());
                }
            }
        }
        return plan;
    }

    private Master target(int instance) {
        return requireNonNull(targets.get(symbols.name(module.types.getInt(instance))));
    }

    private void add(int instance, String name, int element, int elements) {
        Master target = target(instance);
        plan.flatSize += 1 + (target.plan == null ? target.placeCount / 8 : target.plan.flatSize);
        if (plan.flatSize > ModuleNets.MOST_OBJECTS) {
            throw error(
                    instance,
                    "Module " + module.name + " flattens to over " + ModuleNets.MOST_OBJECTS
                            + " nets and instances. Time a smaller part, with the setting top.");
        }
        if (bits.length < target.placeCount) {
            bits = new int[target.placeCount];
        }
        Arrays.fill(bits, 0, target.placeCount, UNSET);
        int first = module.firstConnection(instance);
        for (int connection = first; connection < module.connectionEnds.getInt(instance); connection++) {
            connect(instance, connection, port(instance, connection - first, target), target, element, elements);
        }
        if (target.cell != null) {
            plan.cells.add(target.cell);
            plan.cellNames.add(name);
            for (int slot = 0; slot < target.placeCount; slot++) {
                plan.slotBits.add(bits[slot] == UNSET ? FLOATING : bits[slot]);
            }
            return;
        }
        Plan child = requireNonNull(target.plan);
        IntArrayList links = new IntArrayList();
        for (int place = 0; place < target.placeCount; place++) {
            if (bits[place] != UNSET) {
                links.add(child.pinBits.getInt(place));
                links.add(bits[place]);
            }
        }
        plan.children.add(new Plan.Child(name, child, links));
    }

    private String port(int instance, int position, Master target) {
        int port = module.connectionPorts.getInt(module.firstConnection(instance) + position);
        if (port != ModuleDef.POSITIONAL) {
            return symbols.name(port);
        }
        if (position >= target.order.size()) {
            throw error(
                    instance,
                    target.name + " has only " + target.order.size() + " ports. Connect its pins by name instead.");
        }
        return target.order.get(position);
    }

    /** The sides line up at the right. An array's elements each take a slice if there are bits enough for all. */
    private void connect(int instance, int connection, String port, Master target, int element, int elements) {
        int[] places = target.places(port);
        int width = module.width(connection);
        if (places == null) {
            ignoreOrRefuse(instance, port, target, width);
            return;
        }
        if (width == 0 || places.length == 0) {
            return;
        }
        int first = module.firstBit(connection);
        if (width == (long) elements * places.length) {
            width = places.length;
            first += element * width;
        }
        int leftmost = module.connectedBits.getInt(first);
        if (width != places.length && leftmost >= 0 && element == 0) {
            warn(
                    instance,
                    "width mismatches",
                    width + " bits are connected to the " + places.length + " of " + port + " on " + target.name
                            + ". They are lined up at the right.");
        }
        int padding = leftmost < FLOATING ? ModuleDef.ZERO : FLOATING;
        for (int at = 0; at < places.length; at++) {
            int source = at + width - places.length;
            if (places[at] < 0) {
                continue;
            }
            if (bits[places[at]] != UNSET) {
                throw error(instance, "Pin " + port + " is connected twice. Remove one connection.");
            }
            bits[places[at]] = source < 0 ? padding : module.connectedBits.getInt(first + source);
        }
    }

    private void ignoreOrRefuse(int instance, String port, Master target, int width) {
        if (ignoredPins.contains(port) && width <= 1 && isSupply(port)) {
            return;
        }
        if (width > 0 && !isSupply(port)) {
            String close = Spelling.suggest(port, target.order);
            throw error(
                    instance,
                    target.name + " has no pin " + port + "."
                            + (close.isEmpty() ? " Check that the netlist was made for this library." : close));
        }
        if (ignoredPins.add(port)) {
            warn(
                    instance,
                    "unknown pins",
                    target.name + " has no pin " + port + ". It is ignored where it is a supply or is left open.");
        }
    }

    private static boolean isSupply(String port) {
        String upper = port.toUpperCase(Locale.ROOT);
        return SUPPLIES.stream().anyMatch(upper::startsWith);
    }

    private void warn(int instance, String kind, String message) {
        warnings.at(module.file, module.lines.getInt(instance), kind, message);
    }

    private InputException error(int instance, String message) {
        return InputException.at(module.file, module.lines.getInt(instance), message);
    }
}
