package dev.slackline.engines.rebuffer;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.pyramids.BufferedSurface;
import dev.slackline.engines.pyramids.LateTimes;
import dev.slackline.engines.pyramids.Point;
import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One step of Pyramids-CP: a cell goes to a new place, and the trees of buffers around it are built anew. */
public final class Relocation {
    /**
     * A pin at the far end of one of the cell's trees, moved by the offset of the cell's own pin.
     *
     * @param slack that of the path between the two
     * @param delay what the wires and buffers between them take now
     */
    public record Neighbour(Point point, double slack, double delay, boolean drives) {}

    /** Of the longest path. */
    private static final double USUAL_SLEW = 0.03;

    private final Trials trials;
    private final Netlist netlist;
    private final Placement placement;
    private final BufferTrees trees;
    private final TreeBuilder builder;
    private final double tau;

    /** Takes the cells to buffer with, or none for all. */
    public Relocation(Trials trials, List<String> buffers) {
        this.trials = trials;
        netlist = trials.design().netlist();
        placement = trials.design().placement();
        Timer timer = trials.timer();
        BufferCells cells = new BufferCells(timer, buffers);
        trees = new BufferTrees(trials, cells);
        builder = new TreeBuilder(trials, cells);
        tau = cells.repeaters(USUAL_SLEW * trials.longestPath()).stream()
                .mapToDouble(repeater -> repeater.delayPerUm(timer.options().wireRc()))
                .min()
                .orElseThrow();
    }

    /** Whether the cell is one to move, and not a buffer that comes and goes with the others. */
    boolean suits(int cell) {
        return trials.sites().isMovable(cell) && !trees.isRemovable(cell);
    }

    /** Those with a slack. */
    public List<Neighbour> neighbours(int cell) {
        Timer timer = trials.timer();
        List<Neighbour> neighbours = new ArrayList<>();
        for (int pin = netlist.firstPin(cell); pin < netlist.endPin(cell); pin++) {
            BufferTree tree = trees.of(pin);
            if (tree == null) {
                continue;
            }
            boolean input = !netlist.isDriver(pin);
            for (int other : input ? IntList.of(tree.driver()) : tree.sinks()) {
                int sink = input ? pin : other;
                double slack = LateTimes.slack(timer, sink);
                if (Double.isFinite(slack) && netlist.instance(other) != cell) {
                    Point point = new Point(
                            placement.pinX(other) - placement.pinX(pin) + placement.x(cell),
                            placement.pinY(other) - placement.pinY(pin) + placement.y(cell));
                    neighbours.add(new Neighbour(
                            point,
                            slack,
                            LateTimes.arrival(timer, sink) - LateTimes.arrival(timer, tree.driver()),
                            input));
                }
            }
        }
        return neighbours;
    }

    /** The nearest corner in the cell's optimal region, or null if no timed tree can be rebuilt. */
    public @Nullable Point optimum(int cell) {
        List<Neighbour> neighbours = neighbours(cell);
        if (neighbours.isEmpty()) {
            return null;
        }
        List<BufferedSurface.Anchor> inputs = new ArrayList<>();
        List<BufferedSurface.Anchor> outputs = new ArrayList<>();
        neighbours.forEach(each -> (each.drives() ? inputs : outputs)
                .add(new BufferedSurface.Anchor(each.point(), each.slack() + each.delay())));
        double worstOutput = neighbours.stream()
                .filter(each -> !each.drives())
                .mapToDouble(Neighbour::slack)
                .min()
                .orElse(0);
        boolean passesThrough = netlist.cell(cell).kind() == Cell.Kind.COMBINATIONAL;
        return BufferedSurface.of(tau, inputs, outputs, passesThrough, worstOutput)
                .optimum(new Point(placement.x(cell), placement.y(cell)))
                .nearest();
    }

    /** Returns whether the timer agreed. Outputs are buffered first, because they decide what the inputs require. */
    public boolean attempt(int cell, Point corner) {
        Map<Integer, Long> brokenRules = new LinkedHashMap<>();
        for (int pin = netlist.endPin(cell) - 1; pin >= netlist.firstPin(cell); pin--) {
            BufferTree tree = trees.of(pin);
            if (tree != null && Double.isFinite(LateTimes.slack(trials.timer(), tree.driver()))) {
                brokenRules.put(pin, builder.brokenRules(tree));
            }
        }
        return trials.attempt(() -> move(cell, corner)
                && brokenRules.entrySet().stream().allMatch(each -> {
                    BufferTree tree = trees.of(each.getKey());
                    return tree == null || builder.rebuild(tree, each.getValue());
                }));
    }

    private boolean move(int cell, Point corner) {
        Sites sites = trials.sites();
        sites.lift(cell);
        boolean seated = trials.seating()
                .seatNear(
                        cell,
                        placement.floorplan().units(corner.x()),
                        placement.floorplan().units(corner.y()),
                        sites.isMirrored(cell));
        sites.write(0);
        return seated;
    }
}
