package dev.slackline.engines.consolidation;

import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.layout.Orientation;
import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Platform;
import dev.slackline.engines.quadratic.Bins;
import dev.slackline.engines.quadratic.Placer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A legal placement on the platform for short wires, with no thought of power. */
public final class PlatformPlacement implements Method {
    private static final Option<Double> DENSITY = Option.amount(
            "density_percent", 100, 1, 100, "The share of the scarcer kind of site that cells may fill in any area.");
    private static final Option<Integer> ROUNDS =
            Option.count("rounds", 6, 0, 100, "How often each cell looks for a swap that shortens its wires.");
    private static final int ITERATIONS = 60;

    /** A bin's side in sites. */
    private static final double BIN = 4.5;

    @Override
    public String name() {
        return "platform_placement";
    }

    @Override
    public String summary() {
        return "Places every cell on a structured ASIC's platform, for short wires.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(DENSITY, ROUNDS);
    }

    @Override
    public void run(Job job) {
        Design design = job.analysis().design();
        Fabric fabric = job.analysis().fabric();
        Board board = new Board(design, fabric);
        Seater seater = new Seater(board);
        Placement placement = design.placement();
        for (int cell = 0; cell < board.cells(); cell++) {
            placement.place(board.instance(cell), new Placement.Location(0, 0, Orientation.N, Placement.Status.PLACED));
        }
        Wiring wiring = new Wiring(design, board);
        if (board.cells() > 0) {
            double[][] rough = rough(job, board, wiring);
            // Columns that fill before others open leave the most tiles free for the clocks that come later.
            if (!seat(job, board, seater, rough, false) && !seat(job, board, new Seater(board), rough, true)) {
                throw new InputException(
                        "overfull",
                        "The tiles with free register columns have no clock to spare. Raise clocks_per_tile, or give the platform more tiles.");
            }
        }
        Swaps swaps = new Swaps(board, wiring);
        int tiles = board.platform.tiles();
        for (int step = 0; step < job.get(ROUNDS) * tiles; step++) {
            job.step("swapping", step, job.get(ROUNDS) * tiles);
            swaps.improve(step % tiles);
        }
        board.write();
        Consolidation.report(job, "", fabric.draw());
        notes(job, board);
    }

    private static double[][] rough(Job job, Board board, Wiring wiring) {
        Platform platform = board.platform;
        // The placer's centres stand for the sites' corners, so its area is the platform shifted by half a site.
        double left = platform.left() - platform.siteWidth() / 2;
        double bottom = platform.bottom() - platform.siteHeight() / 2;
        double right = left + platform.across() * platform.tileWidth();
        double top = bottom + platform.up() * platform.tileHeight();
        Bins bins = new Bins(left, bottom, right, top, BIN * Math.sqrt(platform.siteWidth() * platform.siteHeight()));
        bins.addRoom(left, bottom, right, top, 1);
        double gates = IntStream.range(0, board.cells())
                .filter(cell -> board.domain(cell) == Fabric.LOGIC)
                .count();
        double gateSites = (double) platform.depth()
                * IntStream.range(0, platform.columns())
                        .filter(column -> !platform.holdsRegisters(column))
                        .count();
        double scarcest = Math.max(
                gates / Math.max(1, gateSites), (board.cells() - gates) / Math.max(1, platform.sites() - gateSites));
        double density = board.cells() / (double) platform.sites() * Math.max(1, job.get(DENSITY) / 100 / scarcest);
        return new Placer(wiring.graph, bins)
                .place(
                        density,
                        ITERATIONS,
                        job.random(),
                        (iteration, centres, anchors) -> job.step("rough", iteration, ITERATIONS));
    }

    private static boolean seat(Job job, Board board, Seater seater, double[][] rough, boolean thrifty) {
        // From the middle outwards, so that a crowd spills towards the free sites around it.
        double x = Arrays.stream(rough[X]).average().orElse(0);
        double y = Arrays.stream(rough[Y]).average().orElse(0);
        List<Integer> order = IntStream.range(0, board.cells())
                .boxed()
                .sorted(Comparator.comparingDouble(cell -> Math.hypot(rough[X][cell] - x, rough[Y][cell] - y)))
                .toList();
        for (int at = 0; at < order.size(); at++) {
            job.step(thrifty ? "packing" : "seating", at, order.size());
            int cell = order.get(at);
            if (!seater.seat(cell, rough[X][cell], rough[Y][cell], thrifty)) {
                board.undoTo(0);
                return false;
            }
        }
        return true;
    }

    private static void notes(Job job, Board board) {
        Netlist netlist = job.analysis().design().netlist();
        long others = IntStream.range(0, netlist.instanceLimit())
                        .filter(id -> netlist.hasInstance(id) && !netlist.isPort(id))
                        .count()
                - board.cells();
        long unclocked = IntStream.range(0, board.cells())
                .filter(cell -> board.domain(cell) == Fabric.UNCLOCKED)
                .count();
        long ports = netlist.ports()
                .intStream()
                .filter(port -> !job.analysis().design().placement().isPlaced(port))
                .count();
        if (others > 0) {
            job.note("Macros, black boxes and cells with no signal pin take no site, and stay as they are: " + others
                    + ".");
        }
        if (unclocked > 0) {
            job.note("Registers that no clock reaches have columns of their own, which draw no clock power: "
                    + unclocked + ".");
        }
        if (ports > 0) {
            job.note("Ports with no place pull on no cell: " + ports + ".");
        }
    }
}
