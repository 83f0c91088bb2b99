package dev.slackline.engines.motions;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.WireLengths;
import dev.slackline.engines.pyramids.Sensitivities;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.TimedPath;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The strong motions of a timed path. Real pins are seldom in line, so cells are snapped to a grid of one row's height.
 * Each of the path's nets is weighted by its delay for a µm, which makes a gain a time.
 */
public final class PathMotions {
    /**
     * Cells that shorten the path by moving together.
     *
     * @param distance in µm
     * @param sensitivity the ps that the first µm adds to the path; negative
     * @param gain the ps that the whole distance saves, by the linear model
     */
    public record Group(IntList cells, Heading heading, double distance, double sensitivity, double gain) {}

    /** A larger net would cost too much to search, and no few cells change its length by much. */
    private static final int MOST_PINS = 64;

    private final Netlist netlist;
    private final Placement placement;
    private final IntPredicate movable;
    private final Row grid;
    private final double pitch;
    private final List<Configuration.Node> nodes = new ArrayList<>();
    private final IntArrayList instances = new IntArrayList();

    private PathMotions(Design design, Row grid, IntPredicate movable) {
        netlist = design.netlist();
        placement = design.placement();
        this.grid = grid;
        this.movable = movable;
        pitch = placement.floorplan().um(grid.height());
    }

    /** The greatest gain first. Takes any row, for the grid. */
    public static List<Group> of(Timer timer, TimedPath path, Row grid, IntPredicate movable) {
        return new PathMotions(timer.design(), grid, movable).find(timer, path);
    }

    private List<Group> find(Timer timer, TimedPath path) {
        List<Configuration.Net> nets = new ArrayList<>();
        IntArrayList pins = new IntArrayList();
        for (TimedPath.Step step : path.steps()) {
            int net = netlist.isDriver(step.pin()) ? netlist.net(step.pin()) : NONE;
            if (net == NONE) {
                continue;
            }
            placement.placedPinsOf(net, pins);
            pins.sort(netlist.byName()::comparePins);
            if (pins.size() > 1 && pins.size() <= MOST_PINS) {
                IntList members =
                        IntArrayList.toList(pins.intStream().map(this::node).distinct());
                nets.add(new Configuration.Net(
                        members, Sensitivities.delayPerUm(timer, net, WireLengths.halfPerimeter(placement, pins))));
            }
        }
        return MotionSearch.shortening(new Configuration(nodes, nets)).stream()
                .filter(motion -> motion.gain() > 0)
                .map(motion -> new Group(
                        IntArrayList.toList(motion.nodes().intStream().map(instances::getInt)),
                        motion.heading(),
                        pitch * motion.step(),
                        motion.sensitivity(),
                        pitch * motion.gain()))
                .toList();
    }

    /** A cell that may move is one node with all its pins. A block's pins are far apart, so each is its own. */
    private int node(int pin) {
        int instance = netlist.instance(pin);
        boolean moves = movable.test(instance);
        if (moves && instances.contains(instance)) {
            return instances.indexOf(instance);
        }
        Macro macro = moves ? placement.macro(instance) : null;
        double x = macro == null ? placement.pinX(pin) : placement.x(instance) + macro.width() / 2;
        double y = macro == null ? placement.pinY(pin) : placement.y(instance) + macro.height() / 2;
        nodes.add(new Configuration.Node(snap(x, grid.x()), snap(y, grid.y()), moves));
        instances.add(instance);
        return nodes.size() - 1;
    }

    private int snap(double um, int origin) {
        return (int) Math.floor((um - placement.floorplan().um(origin)) / pitch);
    }
}
