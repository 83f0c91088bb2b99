package dev.slackline.engines.constraints;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Dependent;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The path exceptions, with an index from each pin and net to those that name it. A later one has a greater id. */
public final class Exceptions implements Dependent {
    /** Hears of each change, also of an undone one. */
    @FunctionalInterface
    public interface Listener {
        void changed(@Nullable PathException before, @Nullable PathException after);
    }

    private final Netlist netlist;
    private final Journal journal;
    private final TreeMap<Integer, PathException> byId = new TreeMap<>();
    private final Int2ObjectOpenHashMap<IntList> byPin = new Int2ObjectOpenHashMap<>();
    private final Int2ObjectOpenHashMap<IntList> byNet = new Int2ObjectOpenHashMap<>();
    private final List<Listener> listeners = new ArrayList<>();

    Exceptions(Design design) {
        netlist = design.netlist();
        journal = design.journal();
        netlist.addDependent(this);
    }

    public void addListener(Listener listener) {
        listeners.add(listener);
    }

    /** By id. */
    public SortedMap<Integer, PathException> all() {
        return Collections.unmodifiableSortedMap(byId);
    }

    /** The ids of the exceptions that name a pin, in no order. Do not change the list. */
    public IntList atPin(int pin) {
        return byPin.getOrDefault(pin, IntList.of());
    }

    public IntList atNet(int net) {
        return byNet.getOrDefault(net, IntList.of());
    }

    /** None of its points may be empty. */
    public void add(PathException exception) {
        replace(byId.isEmpty() ? 0 : byId.lastKey() + 1, exception);
    }

    /** With {@code null}, removes it. */
    public void replace(int id, @Nullable PathException exception) {
        PathException old = byId.get(id);
        journal.perform(() -> store(id, exception), () -> store(id, old));
    }

    @Override
    public boolean namesInstance(int instance) {
        return netlist.pins(instance).anyMatch(byPin::containsKey);
    }

    @Override
    public boolean namesNet(int net) {
        return byNet.containsKey(net);
    }

    @Override
    public void forgetInstance(int instance) {
        for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance); pin++) {
            int gone = pin;
            for (int id : atPin(pin).toIntArray()) {
                narrow(
                        id,
                        at -> new PathException.Points(without(at.pins(), gone), at.nets(), at.clocks(), at.edges()));
            }
        }
    }

    @Override
    public void forgetNet(int net) {
        for (int id : atNet(net).toIntArray()) {
            narrow(id, at -> new PathException.Points(at.pins(), without(at.nets(), net), at.clocks(), at.edges()));
        }
    }

    /** An exception that loses the last object of a point goes: left without the point it would match far more. */
    public void narrow(int id, UnaryOperator<PathException.Points> narrowing) {
        PathException old = requireNonNull(byId.get(id));
        PathException narrowed = new PathException(
                old.kind(),
                old.setup(),
                old.hold(),
                old.value(),
                old.countsLaunchCycles(),
                old.ignoresClockLatency(),
                old.from() == null ? null : narrowing.apply(old.from()),
                old.through().stream().map(narrowing).toList(),
                old.to() == null ? null : narrowing.apply(old.to()),
                old.endEdges());
        replace(id, narrowed.points().stream().anyMatch(PathException.Points::isEmpty) ? null : narrowed);
    }

    private static IntSet without(IntSet ids, int id) {
        IntSet rest = new IntOpenHashSet(ids);
        rest.remove(id);
        return rest;
    }

    private void store(int id, @Nullable PathException exception) {
        PathException old = exception == null ? byId.remove(id) : byId.put(id, exception);
        for (PathException.Points points : old == null ? List.<PathException.Points>of() : old.points()) {
            points.pins().forEach(pin -> unindex(byPin, pin, id));
            points.nets().forEach(net -> unindex(byNet, net, id));
        }
        for (PathException.Points points : exception == null ? List.<PathException.Points>of() : exception.points()) {
            points.pins().forEach(pin -> index(byPin, pin, id));
            points.nets().forEach(net -> index(byNet, net, id));
        }
        listeners.forEach(listener -> listener.changed(old, exception));
    }

    private static void index(Int2ObjectMap<IntList> index, int object, int id) {
        IntList ids = index.computeIfAbsent(object, unused -> new IntArrayList(1));
        if (ids.isEmpty() || ids.getInt(ids.size() - 1) != id) {
            ids.add(id);
        }
    }

    private static void unindex(Int2ObjectMap<IntList> index, int object, int id) {
        IntList ids = index.get(object);
        if (ids != null && ids.rem(id) && ids.isEmpty()) {
            index.remove(object);
        }
    }
}
