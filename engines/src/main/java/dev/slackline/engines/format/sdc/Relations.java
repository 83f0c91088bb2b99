package dev.slackline.engines.format.sdc;

import static dev.slackline.engines.design.Netlist.NONE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Netlist;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** What {@code -of_objects} leads to. */
final class Relations {
    private final Context context;
    private final Netlist netlist;

    Relations(Context context) {
        this.context = context;
        netlist = context.netlist;
    }

    /** The kinds that lead to a kind, in the order in which a bare name is tried. */
    static ObjectKind[] origins(ObjectKind kind) {
        return switch (kind) {
            case PORT -> new ObjectKind[] {ObjectKind.NET, ObjectKind.CLOCK};
            case PIN -> new ObjectKind[] {ObjectKind.CELL, ObjectKind.NET, ObjectKind.CLOCK};
            case CELL -> new ObjectKind[] {ObjectKind.PIN, ObjectKind.NET, ObjectKind.PORT, ObjectKind.LIB_CELL};
            case NET -> new ObjectKind[] {ObjectKind.PIN, ObjectKind.PORT, ObjectKind.CELL};
            case CLOCK -> new ObjectKind[] {ObjectKind.PIN, ObjectKind.PORT, ObjectKind.NET};
            case LIB_CELL -> new ObjectKind[] {ObjectKind.CELL, ObjectKind.LIB_PIN};
            case LIB_PIN -> new ObjectKind[] {ObjectKind.PIN, ObjectKind.LIB_CELL};
            case LIB, DESIGN -> new ObjectKind[] {ObjectKind.LIB_CELL};
        };
    }

    /** Takes an object of one of the kind's {@link #origins}. */
    void follow(DesignObject from, ObjectKind kind, Consumer<DesignObject> found) {
        Finder finder = context.finder;
        switch (kind) {
            case PORT, PIN -> pins(from).stream().filter(pin -> pin.is(kind)).forEach(found);
            case CELL -> cells(from, found);
            case NET ->
                pins(from).stream()
                        .mapToInt(this::net)
                        .filter(net -> net != NONE)
                        .forEach(net -> found.accept(new DesignObject(kind, netlist.netName(net), net)));
            case CLOCK ->
                new ClockNetwork(context)
                        .clocksAt(context.blocks.origins(from), NONE)
                        .forEach(clock ->
                                finder.addExact(kind, context.clocks.get(clock).name(), found));
            case LIB_CELL -> {
                if (!from.isHierarchical()) {
                    finder.addExact(
                            kind,
                            from.is(ObjectKind.CELL) ? netlist.cell(from.id()).name() : from.owner(),
                            found);
                }
            }
            case LIB_PIN -> {
                if (from.is(ObjectKind.LIB_CELL)) {
                    requireNonNull(context.design.findCell(from.name()))
                            .pinNames()
                            .forEach(pin -> finder.addExact(kind, from.name() + "/" + pin, found));
                } else if (!from.isHierarchical()) {
                    finder.addExact(
                            kind, netlist.cell(netlist.instance(from.id())).name() + "/" + from.tail(), found);
                }
            }
            case LIB, DESIGN -> finder.addExact(kind, context.design.library().name(), found);
        }
    }

    private void cells(DesignObject from, Consumer<DesignObject> found) {
        if (from.is(ObjectKind.LIB_CELL)) {
            context.budget().spend(netlist.instanceLimit() / 8);
            netlist.instances()
                    .filter(instance -> netlist.cell(instance).name().equals(from.name()))
                    .forEach(instance -> found.accept(DesignObject.ofInstance(netlist, instance)));
            return;
        }
        for (DesignObject pin : from.is(ObjectKind.PORT) ? pinsOn(net(from)) : pins(from)) {
            if (pin.is(ObjectKind.PIN)) {
                context.finder.addExact(ObjectKind.CELL, pin.owner(), found);
            }
        }
    }

    /** The pins and ports of a cell, net or clock. A pin stands for itself. */
    List<DesignObject> pins(DesignObject of) {
        List<DesignObject> pins = new ArrayList<>();
        switch (of.kind()) {
            case CELL ->
                context.finder
                        .pinNames(of)
                        .forEach(pin -> context.finder.addExact(ObjectKind.PIN, of.name() + "/" + pin, pins::add));
            case NET -> pins.addAll(pinsOn(of.id()));
            case CLOCK ->
                context.clocks.get(of.id()).sources().forEach(pin -> pins.add(DesignObject.ofPin(netlist, pin)));
            default -> pins.add(of);
        }
        context.budget().spend(pins.size());
        return pins;
    }

    private int net(DesignObject pin) {
        return pin.isHierarchical() ? context.design.hierarchy().findNet(pin.name()) : netlist.net(pin.id());
    }

    /** By name, since the netlist's order depends on the edit history. */
    private List<DesignObject> pinsOn(int net) {
        IntList pins = new IntArrayList();
        if (net != NONE) {
            netlist.pinsOf(net, pins);
        }
        context.budget().spend(pins.size());
        return pins.intStream()
                .mapToObj(pin -> DesignObject.ofPin(netlist, pin))
                .sorted(Comparator.comparing(DesignObject::name))
                .toList();
    }
}
