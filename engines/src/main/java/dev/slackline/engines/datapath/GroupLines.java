package dev.slackline.engines.datapath;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.quadratic.Hypergraph;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** A design's groups of one direction as the placer sees them, in order of name. Those with fewer than two movable cells are left out. */
public final class GroupLines {

    private final Netlist netlist;
    private final List<GroupLine> lines = new ArrayList<>();
    private final List<Groups.Group> groups = new ArrayList<>();
    private final Int2IntOpenHashMap indices = new Int2IntOpenHashMap();

    /** Takes each instance's cell of the hypergraph. */
    public GroupLines(Design design, Groups.Direction direction, IntUnaryOperator cellOf) {
        netlist = design.netlist();
        for (Groups.Group group : design.groups().all()) {
            IntList cells =
                    IntArrayList.toList(group.cells().intStream().map(cellOf).filter(cell -> cell != Hypergraph.FIXED));
            if (group.direction() == direction && cells.size() > 1) {
                group.cells().forEach(instance -> indices.put(instance, lines.size()));
                groups.add(group);
                lines.add(new GroupLine(
                        direction == Groups.Direction.HORIZONTAL ? Hypergraph.Y : Hypergraph.X, cells, (int)
                                group.cells()
                                        .intStream()
                                        .flatMap(netlist::pins)
                                        .filter(pin -> netlist.net(pin) != NONE)
                                        .count()));
            }
        }
    }

    public List<GroupLine> all() {
        return List.copyOf(lines);
    }

    public Order order() {
        return new Order(groups.stream().map(this::fedBy).toList());
    }

    private IntSet fedBy(Groups.Group group) {
        return IntOpenHashSet.toSet(
                FanoutCone.reached(netlist, group.cells(), instance -> !indices.containsKey(instance))
                        .intStream()
                        .filter(indices::containsKey)
                        .map(indices::get));
    }
}
