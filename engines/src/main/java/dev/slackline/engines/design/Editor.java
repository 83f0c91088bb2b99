package dev.slackline.engines.design;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.layout.Orientation;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Edits by name, as users ask for them. An edit that cannot be made throws {@link InputException} and changes nothing. */
public final class Editor {
    private final Design design;
    private final Netlist netlist;

    public Editor(Design design) {
        this.design = design;
        this.netlist = design.netlist();
    }

    public void replaceCell(String instanceName, String cellName) {
        int instance = instance(instanceName);
        Cell cell = cell(cellName);
        Cell old = netlist.cell(instance);
        if (!cell.hasSamePinsAs(old)) {
            throw new InputException(
                    Refusal.PIN_MISMATCH,
                    cellName + " has the pins " + cell.pinNames() + ", but " + instanceName + " (" + old.name()
                            + ") has " + old.pinNames() + ". Delete the instance and make a new one instead.");
        }
        netlist.replaceCell(instance, cell);
    }

    public void makeInstance(String name, String cellName) {
        checkNewName(name, "an instance");
        if (netlist.findInstance(name) != NONE || design.hierarchy().blocks().containsKey(name)) {
            throw new InputException(
                    Refusal.NAME_TAKEN, "There is already an instance " + name + ". Choose another name.");
        }
        netlist.makeInstance(name, cell(cellName));
    }

    public void deleteInstance(String name) {
        netlist.deleteInstance(instance(name));
    }

    public void makeNet(String name) {
        checkNewName(name, "a net");
        if (design.hierarchy().findNet(name) != NONE) {
            throw new InputException(Refusal.NAME_TAKEN, "There is already a net " + name + ". Choose another name.");
        }
        netlist.makeNet(name);
    }

    public void deleteNet(String name) {
        netlist.deleteNet(net(name));
    }

    public void connect(String pinName, String netName) {
        int pin = pin(pinName);
        int net = net(netName);
        int present = netlist.net(pin);
        if (present == NONE) {
            netlist.connect(pin, net);
        } else if (present != net) {
            throw new InputException(
                    Refusal.PIN_CONNECTED,
                    pinName + " is already on net " + netlist.netName(present) + ". Disconnect it first.");
        }
    }

    public void disconnect(String pinName) {
        netlist.disconnect(pin(pinName));
    }

    /** Takes the corner in µm and rounds it to database units. Without an orientation the instance keeps its own. */
    public void move(String instanceName, double x, double y, @Nullable String orientation) {
        int instance = instance(instanceName);
        Placement placement = design.placement();
        Placement.Location old = placement.location(instance);
        if (placement.isFixed(instance)) {
            throw new InputException(
                    Refusal.FIXED_INSTANCE,
                    instanceName + " is " + old.status() + " in the DEF. Mark it PLACED there to let it move.");
        }
        Orientation turned = orientation == null ? old.orientation() : orientation(orientation);
        placement.place(
                instance, new Placement.Location(units("x", x), units("y", y), turned, Placement.Status.PLACED));
    }

    /** Takes instances as {@link #instances} does, and ports by name or pattern. A null die unassigns them. */
    public void assignDie(@Nullable String dieName, List<String> instances, List<String> ports) {
        Dies dies = design.dies();
        int die = dies.layout().indexOf(dieName);
        if (dieName != null && die == NONE) {
            List<String> names = dies.all().stream().map(DieLayout.Die::name).toList();
            throw new InputException(
                    Refusal.UNKNOWN_DIE,
                    "No die " + dieName + "." + Spelling.suggest(dieName, names)
                            + (dies.any()
                                    ? " The dies are " + String.join(", ", names) + "."
                                    : " Send set_dies first."));
        }
        BitSet named = instances(instances);
        ports.forEach(port -> named.or(ports(port)));
        named.stream().forEach(instance -> dies.assign(instance, die));
    }

    /** Declares a datapath group, of instances as {@link #instances} takes them. */
    public void setGroup(String name, List<String> instances, String direction) {
        Groups.Direction line = switch (direction) {
            case "horizontal" -> Groups.Direction.HORIZONTAL;
            case "vertical" -> Groups.Direction.VERTICAL;
            default ->
                throw new InputException(
                        Refusal.BAD_FIELD, "direction cannot be \"" + direction + "\". Use horizontal or vertical.");
        };
        BitSet cells = instances(instances);
        design.groups().set(new Groups.Group(name, line, IntArrayList.toList(cells.stream())));
    }

    private BitSet ports(String pattern) {
        BitSet found = new BitSet();
        if (netlist.findPort(pattern) != NONE) {
            found.set(netlist.findPort(pattern));
            return found;
        }
        Predicate<String> matches = InstanceNames.pattern(pattern);
        netlist.ports()
                .intStream()
                .filter(port -> matches.test(netlist.instanceName(port)))
                .forEach(found::set);
        if (found.isEmpty()) {
            throw new InputException(
                    Refusal.UNKNOWN_PIN,
                    "No port matches " + pattern + "." + Spelling.suggest(pattern, netlist.portNames())
                            + " Correct it, or leave it out of ports.");
        }
        return found;
    }

    public int instance(String name) {
        int instance = netlist.findInstance(name);
        if (instance != NONE) {
            return instance;
        }
        String hint = design.hierarchy().blocks().containsKey(name)
                ? " It is a module: name a cell inside it."
                : Spelling.suggest(name, netlist.instanceNames());
        throw new InputException(Refusal.UNKNOWN_INSTANCE, "No instance " + name + " in the design." + hint);
    }

    /** Each name is an instance, a module for all that is in it, or a pattern in which {@code *} is any text. */
    public BitSet instances(List<String> names) {
        return InstanceNames.matching(this, design, names);
    }

    public int net(String name) {
        int net = design.hierarchy().findNet(name);
        if (net == NONE) {
            throw new InputException(
                    Refusal.UNKNOWN_NET,
                    "No net " + name + " in the design." + Spelling.suggest(name, netlist.netNames()));
        }
        return net;
    }

    public int pin(String name) {
        int pin = netlist.findPin(name);
        if (pin == NONE) {
            throw new InputException(Refusal.UNKNOWN_PIN, "No pin " + name + " in the design." + pinHint(name));
        }
        return pin;
    }

    private String pinHint(String name) {
        int slash = name.lastIndexOf('/');
        if (slash < 0) {
            return " A pin is written instance/pin, and a port by its own name."
                    + Spelling.suggest(name, netlist.portNames());
        }
        String owner = name.substring(0, slash);
        int instance = netlist.findInstance(owner);
        if (instance == NONE) {
            return " There is no cell instance " + owner + "." + Spelling.suggest(owner, netlist.instanceNames());
        }
        Cell cell = netlist.cell(instance);
        return " " + cell.name() + " has the pins " + String.join(", ", cell.pinNames()) + ".";
    }

    public Cell cell(String name) {
        Cell cell = design.findCell(name);
        if (cell == null) {
            throw new InputException(
                    Refusal.UNKNOWN_CELL,
                    "No cell " + name + " in the library."
                            + Spelling.suggest(name, design.library().cells().keySet()));
        }
        return cell;
    }

    /** A name must survive being written to Verilog, where white space ends even an escaped one. */
    private static void checkNewName(String name, String what) {
        boolean writable = !name.isEmpty();
        for (int at = 0; at < name.length(); at++) {
            char c = name.charAt(at);
            writable &= c > ' ' && !Character.isISOControl(c) && !Character.isSpaceChar(c);
        }
        if (!writable) {
            throw new InputException(
                    Refusal.BAD_NAME,
                    "The name of " + what + " must not be empty or hold white space or control characters.");
        }
    }

    private int units(String field, double um) {
        double units = Math.rint(um * design.placement().floorplan().unitsPerUm());
        if (!(Math.abs(units) <= Integer.MAX_VALUE)) {
            throw new InputException(Refusal.BAD_FIELD, field + " = " + um + " is beyond any die. Give it in µm.");
        }
        return (int) units;
    }

    private static Orientation orientation(String name) {
        try {
            return Orientation.valueOf(name);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "No orientation " + name + ". Use one of " + Arrays.toString(Orientation.values()) + ".");
        }
    }
}
