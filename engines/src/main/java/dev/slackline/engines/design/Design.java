package dev.slackline.engines.design;

import dev.slackline.engines.layout.Technology;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A netlist with its placement and wires, and the one journal of their changes. One thread at a time may use it. */
public final class Design {
    private final String name;
    private final Library library;
    private final Map<String, Cell> blackBoxes = new LinkedHashMap<>();
    private final Journal journal = new Journal();
    private final Netlist netlist = new Netlist(journal);
    private final Hierarchy hierarchy = new Hierarchy(netlist);
    private final Placement placement;
    private final Parasitics parasitics;
    private final GivenDelays givenDelays;
    private final Groups groups;
    private final Dies dies;
    private final Annotation<Boolean> ties;

    /** Takes the library that gives cells their pins. Timing may come from others with the same cells. */
    public Design(String name, Library library, Technology technology) {
        this.name = name;
        this.library = library;
        placement = new Placement(netlist, journal, technology);
        netlist.addDependent(placement);
        parasitics = new Parasitics(this);
        givenDelays = new GivenDelays(this);
        groups = new Groups(this);
        dies = new Dies(this);
        ties = onNets();
    }

    /** The top module's name. */
    public String name() {
        return name;
    }

    public Library library() {
        return library;
    }

    /** A cell of the library, or a black box. */
    public @Nullable Cell findCell(String cellName) {
        Cell cell = library.cells().get(cellName);
        return cell != null ? cell : blackBoxes.get(cellName);
    }

    /** For loading. */
    public void addBlackBox(Cell cell) {
        blackBoxes.put(cell.name(), cell);
    }

    public Journal journal() {
        return journal;
    }

    public Netlist netlist() {
        return netlist;
    }

    public Hierarchy hierarchy() {
        return hierarchy;
    }

    public Placement placement() {
        return placement;
    }

    public Parasitics parasitics() {
        return parasitics;
    }

    public GivenDelays givenDelays() {
        return givenDelays;
    }

    public Groups groups() {
        return groups;
    }

    public Dies dies() {
        return dies;
    }

    /** The nets that the netlist holds at a constant with no cell, such as {@code 1'b0} or a {@code supply1}. */
    public Annotation<Boolean> ties() {
        return ties;
    }

    public <V> Annotation<V> onPins() {
        Annotation<V> annotation = new Annotation<>(journal);
        netlist.addDependent(new Dependent() {
            @Override
            public void forgetInstance(int instance) {
                for (int pin = netlist.firstPin(instance);
                        !annotation.isEmpty() && pin < netlist.endPin(instance);
                        pin++) {
                    annotation.set(pin, null);
                }
            }

            @Override
            public boolean namesInstance(int instance) {
                return !annotation.isEmpty() && netlist.pins(instance).anyMatch(annotation::has);
            }
        });
        return annotation;
    }

    public <V> Annotation<V> onInstances() {
        Annotation<V> annotation = new Annotation<>(journal);
        netlist.addDependent(new Dependent() {
            @Override
            public void forgetInstance(int instance) {
                annotation.set(instance, null);
            }

            @Override
            public boolean namesInstance(int instance) {
                return annotation.has(instance);
            }
        });
        return annotation;
    }

    public <V> Annotation<V> onNets() {
        Annotation<V> annotation = new Annotation<>(journal);
        netlist.addDependent(new Dependent() {
            @Override
            public void forgetNet(int net) {
                annotation.set(net, null);
            }

            @Override
            public boolean namesNet(int net) {
                return annotation.has(net);
            }
        });
        return annotation;
    }
}
