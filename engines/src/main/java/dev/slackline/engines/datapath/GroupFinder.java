package dev.slackline.engines.datapath;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.quadratic.Hypergraph;
import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jgrapht.alg.util.UnionFind;
import org.jspecify.annotations.Nullable;

/**
 * Proposes groups among the movable cells. The cells of a bus, or like cells on one control net, form a column. Those of one bit, in
 * buses that are joined bit to bit, form a row. Names can mislead, so cells that are placed must also lie roughly along a line, which gives the direction.
 */
public final class GroupFinder {
    public static final int USUAL_LEAST_CELLS = 8;

    private static final int LEAST_IN_SLICE = 4;

    /** The least ratio of a placed group's standard deviations, along it and across it. */
    private static final double LEAST_ELONGATION = 3;

    private static final Pattern BIT = Pattern.compile("(.+?)\\\\?\\[(\\d{1,9})\\\\?]([^\\[]*)");

    private record Bit(String bus, int index) {}

    private final Netlist netlist;
    private final Placement placement;
    private final int leastCells;
    private final IntPredicate isClock;
    private final Map<String, NavigableMap<Integer, Integer>> buses = new TreeMap<>();
    private final Int2ObjectMap<Bit> bits = new Int2ObjectOpenHashMap<>();
    private final List<Groups.Group> found = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private final Map<Groups.Direction, BitSet> taken = new EnumMap<>(Groups.Direction.class);

    private GroupFinder(Design design, int leastCells, IntPredicate isClock) {
        this.leastCells = leastCells;
        this.isClock = isClock;
        netlist = design.netlist();
        placement = design.placement();
        for (Groups.Group group : design.groups().all()) {
            names.add(group.name());
            group.cells().forEach(taken(group.direction())::set);
        }
    }

    /** Takes the fewest cells of a column. Leaves alone the cells that have a group of the direction. */
    public static List<Groups.Group> find(Timer timer, int leastCells) {
        Design design = timer.design();

        GroupFinder finder =
                new GroupFinder(design, leastCells, timer.propagation().signals()::carriesClock);

        int[] cells = Arrays.stream(design.netlist().byName().instances())
                .filter(instance -> !design.placement().isFixed(instance))
                .toArray();
        finder.addBuses(cells);
        finder.addControlled(cells);
        finder.addSlices();
        return finder.found;
    }

    private BitSet taken(Groups.Direction direction) {
        return taken.computeIfAbsent(direction, unused -> new BitSet());
    }

    /** Null if they form no line. */
    private Groups.@Nullable Direction direction(IntList cells, Groups.Direction ifUnplaced) {
        if (!cells.intStream().allMatch(placement::isPlaced)) {
            return ifUnplaced;
        }
        GroupLine line = new GroupLine(Hypergraph.X, cells, 0);
        double ratio = Math.sqrt(line.variance(placement::x) / line.variance(placement::y));
        return ratio >= LEAST_ELONGATION
                ? Groups.Direction.HORIZONTAL
                : ratio <= 1 / LEAST_ELONGATION ? Groups.Direction.VERTICAL : null;
    }

    private void add(String name, Groups.Direction usual, Collection<Integer> cells, int least) {
        IntList free =
                IntArrayList.toList(cells.stream().mapToInt(Integer::intValue).distinct());
        Groups.Direction direction = free.size() < least ? null : direction(free, usual);
        if (direction == null) {
            return;
        }
        free.removeIf(taken(direction)::get);
        if (free.size() >= least && names.add(name)) {
            free.forEach(taken(direction)::set);
            found.add(new Groups.Group(name, direction, free));
        }
    }

    /** A cell's bit is in its own name, or else in that of a net that it drives. */
    private void addBuses(int[] cells) {
        for (int instance : cells) {
            Stream.concat(
                            Stream.of(netlist.instanceName(instance)),
                            netlist.pins(instance)
                                    .filter(pin -> netlist.isDriver(pin) && netlist.net(pin) != NONE)
                                    .mapToObj(pin -> netlist.netName(netlist.net(pin))))
                    .map(BIT::matcher)
                    .filter(Matcher::matches)
                    .findFirst()
                    .ifPresent(name -> buses.computeIfAbsent(name.group(1) + name.group(3), bus -> new TreeMap<>())
                            .putIfAbsent(Integer.valueOf(name.group(2)), instance));
        }
        buses.values().removeIf(bus -> bus.size() < leastCells);
        buses.forEach((name, bus) -> {
            bus.forEach((index, instance) -> bits.put(instance.intValue(), new Bit(name, index)));
            add(name, Groups.Direction.VERTICAL, bus.values(), leastCells);
        });
    }

    /** The widest first. */
    private void addControlled(int[] cells) {
        Map<String, List<Integer>> alike = new TreeMap<>();
        for (int pin : Arrays.stream(cells).flatMap(netlist::pins).toArray()) {
            if (!netlist.isDriver(pin) && netlist.net(pin) != NONE && !isClock.test(pin)) {
                String name = netlist.netName(netlist.net(pin)) + " to "
                        + netlist.cellPin(pin).name();
                alike.computeIfAbsent(name, unused -> new ArrayList<>()).add(netlist.instance(pin));
            }
        }
        alike.entrySet().stream()
                .filter(sinks ->
                        sinks.getValue().size() >= leastCells && areSideBySide(new IntOpenHashSet(sinks.getValue())))
                .sorted(Comparator.comparingInt(sinks -> -sinks.getValue().size()))
                .forEach(sinks -> add(sinks.getKey(), Groups.Direction.VERTICAL, sinks.getValue(), leastCells));
    }

    /** The bits of a word do not feed each other, as random logic on one net does. */
    private boolean areSideBySide(IntSet cells) {
        return FanoutCone.reached(
                        netlist,
                        cells,
                        instance -> !netlist.cell(instance).kind().isRegister())
                .intStream()
                .noneMatch(cells::contains);
    }

    private void addSlices() {
        UnionFind<String> joined = new UnionFind<>(buses.keySet());
        buses.forEach((name, bus) -> {
            Map<String, Long> links = bus.entrySet().stream()
                    .flatMap(bit -> busesFed(bit.getValue(), bit.getKey()).stream())
                    .collect(Collectors.groupingBy(other -> other, TreeMap::new, Collectors.counting()));
            links.forEach((other, count) -> {
                if (2 * count > bus.size()) {
                    joined.union(name, other);
                }
            });
        });
        Map<String, String> firsts = new HashMap<>();
        Map<String, List<Integer>> slices = new LinkedHashMap<>();
        buses.forEach((name, bus) -> {
            String first = firsts.computeIfAbsent(joined.find(name), root -> name);
            bus.forEach(
                    (index, instance) -> slices.computeIfAbsent(first + " bit " + index, unused -> new ArrayList<>())
                            .add(instance));
        });
        slices.forEach((name, cells) -> add(name, Groups.Direction.HORIZONTAL, cells, LEAST_IN_SLICE));
    }

    private Set<String> busesFed(int instance, int index) {
        return FanoutCone.sinksOf(netlist, instance)
                .mapToObj(bits::get)
                .filter(bit -> bit != null && bit.index() == index)
                .map(Bit::bus)
                .collect(Collectors.toSet());
    }
}
