package dev.slackline.engines.format.verilog;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.format.verilog.ModuleDef.FLOATING;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Hierarchy;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Direction;
import dev.slackline.engines.numeric.DisjointSets;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Stamps a module and all below it into a design. Every use of a module gets its own run of bit numbers; ports and
 * assignments join bits into sets, and each set becomes a net, named by the first bit that a walk from the top meets.
 */
final class Flattener {
    /** A use of a module. Its prefix is empty or ends in a slash. */
    private record Scope(Plan plan, String prefix, int base) {}

    private final Design design;
    private final Netlist netlist;
    private final Hierarchy hierarchy;
    private final Warnings warnings;
    private final List<Scope> scopes = new ArrayList<>();
    private final DisjointSets sets = new DisjointSets();
    /** Pairs of a bit and its constant. */
    private final IntArrayList ties = new IntArrayList();

    private final int[] constantNets = {NONE, NONE};
    /** By a set's root. */
    private int[] nets = new int[0];

    Flattener(Design design, Warnings warnings) {
        this.design = design;
        this.netlist = design.netlist();
        this.hierarchy = design.hierarchy();
        this.warnings = warnings;
    }

    void flatten(Plan top) {
        scopes.add(new Scope(top, "", sets.add(top.module.bitNames.size())));
        for (int index = 0; index < scopes.size(); index++) {
            Heap.reserveNowAndThen(index);
            expand(scopes.get(index));
        }
        nets = new int[sets.size()];
        Arrays.fill(nets, NONE);
        addPorts(top);
        for (Scope scope : scopes) {
            addNets(scope);
        }
        for (int at = 0; at < ties.size(); at += 2) {
            tie(top.module, nets[sets.root(ties.getInt(at))], ties.getInt(at + 1) == ModuleDef.ONE);
        }
        for (Scope scope : scopes) {
            addCells(scope);
        }
    }

    private void expand(Scope scope) {
        join(scope.plan().module.assigns, scope.base(), scope.base());
        for (Plan.Child child : scope.plan().children) {
            ModuleDef module = child.plan().module;
            String path = unique(scope, child.name(), hierarchy.blocks()::containsKey);
            hierarchy.addBlock(new Hierarchy.Block(path, module.name, child.plan().pins));
            Scope inner = new Scope(child.plan(), path.concat("/"), sets.add(module.bitNames.size()));
            scopes.add(inner);
            join(child.links(), inner.base(), scope.base());
        }
    }

    private void join(IntArrayList pairs, int firstBase, int secondBase) {
        for (int at = 0; at < pairs.size(); at += 2) {
            int first = pairs.getInt(at);
            int second = pairs.getInt(at + 1);
            if (first != FLOATING && second >= 0) {
                sets.join(firstBase + first, secondBase + second);
            } else if (first != FLOATING && second != FLOATING) {
                ties.add(firstBase + first);
                ties.add(second);
            }
        }
    }

    /** A net with several ports takes an input's name if it can. */
    private void addPorts(Plan top) {
        for (ModuleDef.Port port : top.module.ports) {
            if (port.range() != null) {
                hierarchy.addBus(new Hierarchy.Bus(
                        port.name(), port.range().left(), port.range().right()));
            }
        }
        for (boolean inputs : new boolean[] {true, false}) {
            for (int place = 0; place < top.pins.size(); place++) {
                Hierarchy.BlockPin pin = top.pins.get(place);
                if ((pin.direction() == Direction.INPUT) == inputs) {
                    name(scopes.get(0), top.pinBits.getInt(place), pin.name());
                }
            }
        }
        for (int place = 0; place < top.pins.size(); place++) {
            Hierarchy.BlockPin pin = top.pins.get(place);
            if (netlist.findPort(pin.name()) != NONE) {
                throw InputException.at(
                        top.module.file, top.module.line, "Two ports are called " + pin.name() + ". Rename one.");
            }
            int port = netlist.makePort(pin.name(), pin.direction());
            connect(netlist.firstPin(port), 0, top.pinBits.getInt(place));
        }
    }

    private void addNets(Scope scope) {
        Plan plan = scope.plan();
        List<String> names = plan.module.bitNames;
        for (int place = 0; place < plan.pins.size(); place++) {
            int bit = plan.pinBits.getInt(place);
            if (bit != FLOATING && !plan.pins.get(place).name().equals(names.get(bit))) {
                name(scope, bit, plan.pins.get(place).name());
            }
        }
        for (int bit = 0; bit < names.size(); bit++) {
            name(scope, bit, names.get(bit));
        }
    }

    private void name(Scope scope, int bit, String local) {
        if (bit == FLOATING) {
            return;
        }
        int root = sets.root(scope.base() + bit);
        String name = full(scope, local);
        int holder = hierarchy.findNet(name);
        if (nets[root] == NONE) {
            nets[root] = netlist.makeNet(holder == NONE ? name : unique(scope, local, this::isNet));
        } else if (holder == NONE) {
            hierarchy.addAlias(name, nets[root]);
        }
    }

    private void tie(ModuleDef top, int net, boolean value) {
        Boolean known = design.ties().get(net);
        if (known == null) {
            design.ties().set(net, value);
        } else if (known != value) {
            warnings.at(
                    top.file,
                    top.line,
                    "shorted constants",
                    "Net " + netlist.netName(net) + " is tied to both 0 and 1. It is taken as " + (known ? 1 : 0)
                            + ".");
        }
    }

    private void addCells(Scope scope) {
        Plan plan = scope.plan();
        int next = 0;
        for (int index = 0; index < plan.cells.size(); index++) {
            Cell cell = plan.cells.get(index);
            String name = full(scope, plan.cellNames.get(index));
            if (isInstance(name)) {
                name = unique(scope, plan.cellNames.get(index), this::isInstance);
            }
            int first = netlist.firstPin(netlist.makeInstance(name, cell));
            for (int slot = 0; slot < cell.slotCount(); slot++) {
                connect(first + slot, scope.base(), plan.slotBits.getInt(next++));
            }
        }
    }

    private void connect(int pin, int base, int bit) {
        if (bit >= 0) {
            netlist.connect(pin, nets[sets.root(base + bit)]);
        } else if (bit != FLOATING && !netlist.isDriver(pin)) {
            netlist.connect(pin, constantNet(bit == ModuleDef.ONE));
        }
    }

    /** The pins that are connected straight to a constant share a net. */
    private int constantNet(boolean value) {
        int index = value ? 1 : 0;
        if (constantNets[index] == NONE) {
            constantNets[index] = netlist.makeNet(FlatNames.fresh(value ? "const1" : "const0", this::isNet));
            design.ties().set(constantNets[index], value);
        }
        return constantNets[index];
    }

    private boolean isNet(String name) {
        return hierarchy.findNet(name) != NONE;
    }

    private boolean isInstance(String name) {
        return netlist.findInstance(name) != NONE;
    }

    private static String full(Scope scope, String local) {
        return scope.prefix().isEmpty() ? local : scope.prefix().concat(local);
    }

    /** An escaped name with a slash in it can be the same as a path. */
    private String unique(Scope scope, String local, Predicate<String> taken) {
        String wanted = full(scope, local);
        String name = FlatNames.fresh(wanted, taken);
        if (!name.equals(wanted)) {
            ModuleDef module = scope.plan().module;
            warnings.at(
                    module.file,
                    module.line,
                    "renamed objects",
                    "Two objects flatten to the name " + wanted + ". The one in " + module.name + " is called " + name
                            + ".");
        }
        return name;
    }
}
