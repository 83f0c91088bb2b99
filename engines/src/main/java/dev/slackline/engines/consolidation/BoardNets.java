package dev.slackline.engines.consolidation;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.quadratic.Hypergraph.FIXED;
import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.platform.Platform;
import dev.slackline.engines.quadratic.Hypergraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The nets between a board's cells, for estimates of length. A cell's position here is its site's corner. */
final class BoardNets {
    /** One cell hardly changes the box of a larger net. */
    private static final int MOST_PINS = 100;

    final Hypergraph graph = new Hypergraph();

    private final Board board;
    private final IntList[] netsOf;
    private final double[] xs;
    private final double[] ys;

    /** The board's instances must be placed, anywhere, so that their pins have offsets. */
    BoardNets(Design design, Board board) {
        this.board = board;
        xs = IntStream.range(0, board.platform.sites())
                .mapToDouble(board.platform::x)
                .toArray();
        ys = IntStream.range(0, board.platform.sites())
                .mapToDouble(board.platform::y)
                .toArray();
        Netlist netlist = design.netlist();
        Placement placement = design.placement();
        int[] cellOf = new int[netlist.instanceLimit()];
        Arrays.fill(cellOf, FIXED);
        netsOf = new IntList[board.cells()];
        for (int cell = 0; cell < board.cells(); cell++) {
            cellOf[board.instance(cell)] = graph.addCell(board.platform.siteWidth(), board.platform.siteHeight());
            netsOf[cell] = new IntArrayList(4);
        }
        netlist.byName().forEachJoining(placement::isPlaced, (net, pins) -> {
            if (pins.size() > MOST_PINS) {
                return;
            }
            pins.sort(netlist.byName()::comparePins);
            int added = graph.addNet();
            pins.forEach(pin -> {
                int instance = netlist.instance(pin);
                int cell = cellOf[instance];
                graph.addPin(
                        cell,
                        placement.pinX(pin) - (cell == FIXED ? 0 : placement.x(instance)),
                        placement.pinY(pin) - (cell == FIXED ? 0 : placement.y(instance)));
                if (cell != FIXED && !netsOf[cell].contains(added)) {
                    netsOf[cell].add(added);
                }
            });
        });
    }

    IntList nets(int cell) {
        return netsOf[cell];
    }

    /** The half perimeters of a cell's nets, were it on that site. Lifted cells do not count. */
    double length(int cell, int site) {
        double sum = 0;
        for (int at = 0; at < netsOf[cell].size(); at++) {
            int net = netsOf[cell].getInt(at);
            double left = Double.MAX_VALUE;
            double bottom = Double.MAX_VALUE;
            double right = -Double.MAX_VALUE;
            double top = -Double.MAX_VALUE;
            for (int pin = graph.firstPin(net); pin < graph.endPin(net); pin++) {
                int owner = graph.cell(pin);
                int where = owner == cell ? site : owner == FIXED ? NONE : board.site(owner);
                if (owner == FIXED || where != NONE) {
                    double x = graph.offset(pin, X) + (owner == FIXED ? 0 : xs[where]);
                    double y = graph.offset(pin, Y) + (owner == FIXED ? 0 : ys[where]);
                    left = Math.min(left, x);
                    right = Math.max(right, x);
                    bottom = Math.min(bottom, y);
                    top = Math.max(top, y);
                }
            }
            sum += right - left + top - bottom;
        }
        return sum;
    }

    /** The least and the most of a net's pins on an axis, but for those of some cells. Infinite if none is left. */
    double[] span(int net, int axis, IntPredicate without) {
        double[] span = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (int pin = graph.firstPin(net); pin < graph.endPin(net); pin++) {
            int owner = graph.cell(pin);
            if (owner == FIXED || !without.test(owner)) {
                double at = graph.offset(pin, axis) + (owner == FIXED ? 0 : (axis == X ? xs : ys)[board.site(owner)]);
                span[0] = Math.min(span[0], at);
                span[1] = Math.max(span[1], at);
            }
        }
        return span;
    }

    /** Where a cell's nets are shortest on an axis: the median of their other pins' bounds. */
    double best(int cell, int axis) {
        double[] bounds = netsOf[cell]
                .intStream()
                .mapToObj(net -> span(net, axis, other -> other == cell))
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return bounds.length == 0
                ? (axis == X ? xs : ys)[board.site(cell)]
                : (bounds[bounds.length / 2 - 1] + bounds[bounds.length / 2]) / 2;
    }

    /** Moves a cell to the best free site of some columns, of which one must have room. */
    void seat(int cell, int[] columns) {
        double y = best(cell, Y);
        int best = NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int column : columns) {
            int site = board.freeSite(column, y);
            double length = site == NONE ? least : length(cell, site);
            if (length < least) {
                least = length;
                best = site;
            }
        }
        board.put(cell, best);
    }

    /** The cells in order of what it costs them to go to the nearest site of a tile. */
    int[] cheapestFor(int[] cells, int tile) {
        Platform platform = board.platform;
        int first = tile * platform.pattern().length() * platform.depth();
        int last = first + platform.pattern().length() * platform.depth() - 1;
        double[] costs = Arrays.stream(cells)
                .mapToDouble(cell -> {
                    int now = board.site(cell);
                    int near = platform.siteNear(
                            Math.max(xs[first], Math.min(xs[last], xs[now])),
                            Math.max(ys[first], Math.min(ys[last], ys[now])));
                    return length(cell, near) - length(cell, now);
                })
                .toArray();
        return IntStream.range(0, cells.length)
                .boxed()
                .sorted(Comparator.comparingDouble(at -> costs[at]))
                .mapToInt(at -> cells[at])
                .toArray();
    }
}
