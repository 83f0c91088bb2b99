package dev.slackline.engines.datapath;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.placement.WireLengths;
import dev.slackline.engines.quadratic.Hypergraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * How a group lies, in µm. Each figure is NaN while none of its cells is placed.
 *
 * @param spread the standard deviation of its cells' centres across its direction
 * @param halfPerimeter of the nets on its cells, like {@code steiner}
 */
public record GroupShape(double spread, double halfPerimeter, double steiner) {
    public static GroupShape of(Design design, WireLengths lengths, Groups.Group group) {
        Netlist netlist = design.netlist();
        Placement placement = design.placement();
        IntList placed = IntArrayList.toList(group.cells().intStream().filter(placement::isPlaced));
        if (placed.isEmpty()) {
            return new GroupShape(Double.NaN, Double.NaN, Double.NaN);
        }
        double variance = new GroupLine(Hypergraph.X, placed, 0).variance(across(design, group));
        int[] nets = group.cells()
                .intStream()
                .flatMap(netlist::pins)
                .map(netlist::net)
                .filter(net -> net != NONE)
                .distinct()
                .toArray();
        return new GroupShape(
                Math.sqrt(variance),
                Arrays.stream(nets).mapToDouble(lengths::halfPerimeter).sum(),
                Arrays.stream(nets).mapToDouble(lengths::steiner).sum());
    }

    /** Where a placed cell's centre is, across a group's direction. */
    public static IntToDoubleFunction across(Design design, Groups.Group group) {
        Placement placement = design.placement();
        Outlines outlines = new Outlines(design);
        boolean horizontal = group.direction() == Groups.Direction.HORIZONTAL;
        return cell -> {
            if (!outlines.has(cell)) {
                return horizontal ? placement.y(cell) : placement.x(cell);
            }
            Floorplan.Box box = outlines.box(cell);
            return placement
                            .floorplan()
                            .um(horizontal ? (double) box.bottom() + box.top() : (double) box.left() + box.right())
                    / 2;
        };
    }
}
