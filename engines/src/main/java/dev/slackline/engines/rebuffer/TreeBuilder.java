package dev.slackline.engines.rebuffer;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.pyramids.LateTimes;
import dev.slackline.engines.pyramids.Sensitivities;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.DesignRules;
import dev.slackline.engines.timing.wire.SteinerTree;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes the buffers out of a tree, and puts in those that suit its pins' places and required times now. */
final class TreeBuilder {
    /** Buffers are tried this many rows' heights apart. */
    private static final int SPACING = 8;

    private final Trials trials;
    private final Design design;
    private final Netlist netlist;
    private final Placement placement;
    private final BufferCells cells;

    TreeBuilder(Trials trials, BufferCells cells) {
        this.trials = trials;
        this.cells = cells;
        design = trials.design();
        netlist = design.netlist();
        placement = design.placement();
    }

    /** Returns false if a buffer finds no room, or more pins than before break a slew, load or fan-out limit. */
    boolean rebuild(BufferTree tree, long brokenRules) {
        Subtree fanout = choose(trials.timer(), tree);
        int kept = netlist.net(tree.driver());
        netlist.disconnect(tree.driver());
        tree.sinks().forEach(netlist::disconnect);
        for (int buffer : tree.buffers()) {
            trials.sites().lift(buffer);
            netlist.deleteNet(netlist.net(netlist.firstPin(buffer) + 1));
            netlist.deleteInstance(buffer);
        }
        IntList buffers = new IntArrayList();
        boolean built =
                build(tree.driver(), fanout, kept, tree.sinks().intStream().anyMatch(this::isPort), buffers);
        trials.sites().write(0);
        return built && brokenRules(new BufferTree(tree.driver(), buffers, tree.sinks())) <= brokenRules;
    }

    long brokenRules(BufferTree tree) {
        IntList pins = new IntArrayList(tree.sinks());
        pins.add(tree.driver());
        tree.buffers()
                .forEach(buffer -> pins.addAll(IntList.of(netlist.firstPin(buffer), netlist.firstPin(buffer) + 1)));
        return DesignRules.brokenAt(trials.timer(), pins).size();
    }

    private Subtree choose(Timer timer, BufferTree tree) {
        SteinerTree steiner = new SteinerTree();
        int root = steiner.add(placement.pinX(tree.driver()), placement.pinY(tree.driver()));
        Map<Integer, VanGinneken.Choice> sinks = new HashMap<>();
        for (int sink : tree.sinks()) {
            double required = LateTimes.required(timer, sink);
            double load = timer.wires().pinCapacitance(sink, Lane.of(LATE, RISE));
            sinks.put(
                    steiner.add(placement.pinX(sink), placement.pinY(sink)),
                    new VanGinneken.Choice(load, required, 0, new Subtree.Sink(sink)));
        }
        steiner.build();
        double slew = Math.max(
                timer.propagation().slews().atPin(tree.driver(), Lane.of(LATE, RISE)),
                timer.propagation().slews().atPin(tree.driver(), Lane.of(LATE, FALL)));
        double spacing =
                SPACING * placement.floorplan().um(trials.sites().rows().get(0).height());
        return new VanGinneken(timer.options().wireRc(), cells.repeaters(slew), spacing)
                .best(
                        hang(steiner, root, NONE, sinks),
                        Sensitivities.driveResistance(timer, tree.driver(), Repeater.SLEW_COST),
                        netlist.cellPin(tree.driver()).maxCapacitance())
                .fanout();
    }

    /** The Steiner tree has a root of its own, so it is turned to hang from the driver. */
    private static VanGinneken.Node hang(
            SteinerTree steiner, int node, int from, Map<Integer, VanGinneken.Choice> sinks) {
        List<VanGinneken.Node> children = IntStream.range(0, steiner.nodeCount())
                .map(steiner::node)
                .filter(other -> other != node
                        && other != from
                        && (steiner.parent(other) == node || steiner.parent(node) == other))
                .mapToObj(child -> hang(steiner, child, node, sinks))
                .toList();
        return new VanGinneken.Node(
                steiner.x(node),
                steiner.y(node),
                Stream.ofNullable(sinks.get(node)).toList(),
                children);
    }

    /** The tree's first net goes to the piece with its output port, and otherwise stays with the driver. */
    private boolean build(int driver, Subtree fanout, int kept, boolean hasPort, IntList buffers) {
        List<Subtree> ends = ends(fanout).toList();
        boolean takesKept = hasPort
                ? ends.stream().anyMatch(end -> end instanceof Subtree.Sink sink && isPort(sink.pin()))
                : buffers.isEmpty();
        int net = takesKept ? kept : netlist.makeNet(freeName("rebuffer_net"));
        netlist.connect(driver, net);
        for (Subtree end : ends) {
            if (end instanceof Subtree.Sink sink) {
                netlist.connect(sink.pin(), net);
            } else if (end instanceof Subtree.Through through) {
                int buffer = netlist.makeInstance(
                        freeName("rebuffer"),
                        requireNonNull(design.findCell(through.repeater().cell().name())));
                buffers.add(buffer);
                netlist.connect(netlist.firstPin(buffer), net);
                if (!seat(buffer, through)
                        || !build(netlist.firstPin(buffer) + 1, through.beyond(), kept, hasPort, buffers)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Stream<Subtree> ends(Subtree fanout) {
        return fanout instanceof Subtree.Both both
                ? Stream.concat(ends(both.first()), ends(both.second()))
                : Stream.of(fanout);
    }

    private boolean seat(int buffer, Subtree.Through at) {
        Outlines outlines = trials.sites().outlines();
        Floorplan plan = placement.floorplan();
        return trials.seating()
                .seatNear(
                        buffer,
                        plan.units(at.x()) - outlines.width(buffer) / 2.0,
                        plan.units(at.y()) - outlines.height(buffer) / 2.0,
                        false);
    }

    private boolean isPort(int pin) {
        return netlist.isPort(netlist.instance(pin));
    }

    private String freeName(String stem) {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> stem + "_" + number)
                .filter(name -> netlist.findInstance(name) == NONE
                        && netlist.findPort(name) == NONE
                        && design.hierarchy().findNet(name) == NONE
                        && !design.hierarchy().blocks().containsKey(name))
                .findFirst()
                .orElseThrow();
    }
}
