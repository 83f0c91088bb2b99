package dev.slackline.engines.global;

import static dev.slackline.engines.quadratic.Hypergraph.FIXED;
import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.NameOrder;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.layout.Orientation;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.quadratic.Bins;
import dev.slackline.engines.quadratic.Hypergraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A design's movable cells and their nets as a {@link Hypergraph} in µm, and its free sites as {@link Bins}. All is in order of name. */
final class PlacementProblem {
    /** A bin holds about this many cells. */
    private static final double CELLS_IN_BIN = 20;

    final Design design;
    final Floor floor;
    final Hypergraph graph = new Hypergraph();
    final Bins bins;

    /** By cell of the graph. */
    final int[] instances;

    /** By net of the graph, up to those that are added for alignment. */
    final IntList nets = new IntArrayList();

    /** By instance, its cell of the graph or {@code FIXED}. */
    private final int[] cells;

    private final Floorplan plan;

    PlacementProblem(Design design, Floor floor) {
        this.design = design;
        this.floor = floor;
        plan = design.placement().floorplan();
        Outlines outlines = floor.outlines();
        instances = Arrays.stream(outlines.instances())
                .filter(each -> outlines.role(each) == Outlines.Role.CELL)
                .toArray();
        cells = new int[design.netlist().instanceLimit()];
        Arrays.fill(cells, FIXED);
        for (int instance : instances) {
            cells[instance] = graph.addCell(plan.um(outlines.width(instance)), plan.um(outlines.height(instance)));
        }
        addNets();
        bins = freeSites();
    }

    int cell(int instance) {
        return cells[instance];
    }

    double cellArea() {
        return IntStream.range(0, graph.cells()).mapToDouble(graph::area).sum();
    }

    double rowHeight() {
        return plan.um(floor.rows().get(0).height());
    }

    private void addNets() {
        NameOrder byName = design.netlist().byName();
        byName.forEachJoining(
                instance -> cells[instance] != FIXED || design.placement().isPlaced(instance), (net, pins) -> {
                    nets.add(net);
                    graph.addNet();
                    pins.sort(byName::comparePins);
                    pins.forEach(this::addPin);
                });
    }

    private void addPin(int pin) {
        Placement placement = design.placement();
        int instance = design.netlist().instance(pin);
        if (cells[instance] == FIXED) {
            graph.addPin(FIXED, placement.pinX(pin), placement.pinY(pin));
            return;
        }
        Macro macro = requireNonNull(placement.macro(instance));
        Macro.Pin shape = macro.pins().get(design.netlist().cellPin(pin).name());
        graph.addPin(
                cells[instance],
                shape == null ? 0 : shape.x() - macro.width() / 2,
                shape == null ? 0 : shape.y() - macro.height() / 2);
    }

    private Bins freeSites() {
        Rows rows = floor.rows();
        Bins free = new Bins(
                plan.um(rows.stream().mapToInt(Row::x).min().orElseThrow()),
                plan.um(rows.get(0).y()),
                plan.um(rows.stream().mapToInt(Row::right).max().orElseThrow()),
                plan.um(rows.stream()
                        .mapToInt(row -> row.y() + row.height())
                        .max()
                        .orElseThrow()),
                Math.sqrt(CELLS_IN_BIN * cellArea() / graph.cells()));
        Sites sites = new Sites(design.placement(), rows, floor.outlines());
        for (int index = 0; index < rows.count(); index++) {
            Row row = rows.get(index);
            for (int site = 0, first = 0; site <= row.sites(); site++) {
                if (sites.owner(index, site) != Sites.FREE) {
                    free.addRoom(
                            plan.um(row.siteX(first)),
                            plan.um(row.y()),
                            plan.um(row.siteX(site)),
                            plan.um(row.y() + row.height()),
                            1);
                    first = site + 1;
                }
            }
        }
        return free;
    }

    /** The centres of the design's cells. */
    double[][] read() {
        double[][] centres = new double[2][instances.length];
        for (int cell = 0; cell < instances.length; cell++) {
            centres[X][cell] = design.placement().x(instances[cell]) + graph.size(cell, X) / 2;
            centres[Y][cell] = design.placement().y(instances[cell]) + graph.size(cell, Y) / 2;
        }
        return centres;
    }

    /** Moves the design's cells to these centres, as they are drawn. */
    void write(double[][] centres) {
        for (int cell = 0; cell < instances.length; cell++) {
            design.placement()
                    .place(
                            instances[cell],
                            new Placement.Location(
                                    plan.units(centres[X][cell] - graph.size(cell, X) / 2),
                                    plan.units(centres[Y][cell] - graph.size(cell, Y) / 2),
                                    Orientation.N,
                                    Placement.Status.PLACED));
        }
    }
}
