package dev.slackline.engines.weighting;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Arrivals;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.report.PinTiming;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;

/**
 * How a smoothed worst slack depends on each wire. The endpoints share one unit of <em>flow</em> by how late they are.
 * Each gate passes its flow back to its inputs, the later taking more. A load then costs the flow through its driver
 * times the table's slope, and also what the slower slew costs further on.
 */
final class SlackGradient {
    /** Less flow than this is not followed. */
    private static final double TRICKLE = 1e-7;
    /** Finite differences, in fF and ps. */
    private static final double LOAD_STEP = 0.25;

    private static final double SLEW_STEP = 1;

    /** By terminal: for a driver the ps lost for each fF of load, and for a sink the share of each ps of wire delay. */
    final double[] costs;

    private final Timer timer;
    private final Graph graph;
    private final Netlist netlist;
    private final Nets nets;
    private final double softness;
    /** By pin and edge: the flow, and the ps lost for each ps of slew. */
    private final double[] flows;

    private final double[] slewCosts;
    private final Response at = new Response();
    private final Response beside = new Response();
    private double[] shares = new double[0];

    /** Takes the difference in ps at which one input gets e times the flow of another. */
    SlackGradient(Timer timer, Nets nets, double softness) {
        this.timer = timer;
        this.nets = nets;
        this.softness = softness;
        graph = timer.topology().graph();
        netlist = graph.netlist();
        costs = new double[nets.pins.length];
        flows = new double[2 * netlist.pinLimit()];
        slewCosts = new double[2 * netlist.pinLimit()];
    }

    void addEndpoint(int pin, double flow) {
        LaneValues slack = PinTiming.of(timer, pin).slack();
        double rise = slack.getOr(Lane.of(LATE, RISE), Double.POSITIVE_INFINITY);
        double fall = slack.getOr(Lane.of(LATE, FALL), Double.POSITIVE_INFINITY);
        double rising = rise == fall ? 0.5 : 1 / (1 + StrictMath.exp((rise - fall) / softness));
        flows[2 * pin + RISE] += flow * rising;
        flows[2 * pin + FALL] += flow * (1 - rising);
    }

    /** After the endpoints have been added. */
    void propagate() {
        int[] drivers = IntStream.range(0, nets.pins.length)
                .filter(terminal -> netlist.isDriver(nets.pins[terminal]))
                .toArray();
        int[] levels = new int[nets.pins.length];
        for (int driver : drivers) {
            levels[driver] = timer.topology().levels().level(graph.vertex(nets.pins[driver]));
        }
        IntArrays.mergeSort(drivers, (a, b) -> Integer.compare(levels[b], levels[a]));
        for (int driver : drivers) {
            for (int edge = RISE; edge <= FALL; edge++) {
                passBack(driver, edge);
            }
        }
        for (int terminal = 0; terminal < costs.length; terminal++) {
            int pin = nets.pins[terminal];
            costs[terminal] += netlist.isDriver(pin) ? 0 : flows[2 * pin + RISE] + flows[2 * pin + FALL];
        }
    }

    private void passBack(int driver, int edge) {
        double flow = 0;
        double slewCost = 0;
        int net = nets.nets[driver];
        for (int terminal = nets.starts[net]; terminal < nets.starts[net + 1]; terminal++) {
            // An inout pin is a terminal by its driver half, and has its flow on the other.
            int twin = terminal == driver ? NONE : netlist.twin(nets.pins[terminal]);
            int pin = twin == NONE ? nets.pins[terminal] : twin;
            flow += flows[2 * pin + edge];
            slewCost += slewCosts[2 * pin + edge];
        }
        int vertex = graph.vertex(nets.pins[driver]);
        int lane = Lane.of(LATE, edge);
        if (flow + slewCost < TRICKLE) {
            return;
        }
        costs[driver] += flow * timer.propagation().delays().portResistance(vertex, lane)
                + passThroughCell(vertex, lane, flow, slewCost);
    }

    /** Returns the cost of a fF. */
    private double passThroughCell(int vertex, int lane, double flow, double slewCost) {
        Edge[] edges = graph.stage(vertex).edges();
        share(vertex, lane, edges);
        double load = timer.wires().load(vertex, lane);
        double cost = 0;
        double worstSlew = Double.NEGATIVE_INFINITY;
        double slewPerFf = 0;
        double slewPerSlew = 0;
        int slewInput = NONE;
        for (int index = 0; index < edges.length; index++) {
            Edge edge = edges[index];
            if (edge.arcs(lane).length == 0 || edge.role() == Edge.Role.LATCH_DATA) {
                continue;
            }
            double slew = timer.propagation().delays().inputSlew(vertex, edge, edge.inputLane(lane));
            int input = edge.role() == Edge.Role.GATE
                    ? 2 * (graph.firstInput(vertex) + edge.slot()) + Lane.edge(edge.inputLane(lane))
                    : NONE;
            double own = flow * shares[index];
            ArcTables.worst(edge.arcs(lane), slew, load, at);
            boolean setsSlew = at.slew > worstSlew;
            ArcTables.worst(edge.arcs(lane), slew, load + LOAD_STEP, beside);
            cost += own * Math.max(0, beside.delay - at.delay) / LOAD_STEP;
            slewPerFf = setsSlew ? Math.max(0, beside.slew - at.slew) / LOAD_STEP : slewPerFf;
            ArcTables.worst(edge.arcs(lane), slew + SLEW_STEP, load, beside);
            if (input != NONE) {
                flows[input] += own;
                slewCosts[input] += own * Math.max(0, beside.delay - at.delay) / SLEW_STEP;
            }
            if (setsSlew) {
                worstSlew = at.slew;
                slewPerSlew = Math.max(0, beside.slew - at.slew) / SLEW_STEP;
                slewInput = input;
            }
        }
        // A pin's slew is the worst from any input, so even an input with slack to spare can matter.
        if (slewInput != NONE) {
            slewCosts[slewInput] += slewCost * slewPerSlew;
        }
        return cost + slewCost * slewPerFf;
    }

    private void share(int vertex, int lane, Edge[] edges) {
        shares = Columns.fit(shares, edges.length);
        boolean plain = timer.propagation().arrivals().count(vertex) == 1;
        for (Edge edge : edges) {
            int source = graph.source(graph.firstInput(vertex) + edge.slot());
            plain &= edge.role() != Edge.Role.GATE
                    || source == NONE
                    || (source >= 0 && timer.propagation().arrivals().count(source) <= 1);
        }
        double latest = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < edges.length; index++) {
            shares[index] = lateness(vertex, index, lane, plain);
            latest = Math.max(latest, shares[index]);
        }
        double total = 0;
        for (int index = 0; index < edges.length; index++) {
            shares[index] = Double.isFinite(shares[index]) ? StrictMath.exp((shares[index] - latest) / softness) : 0;
            total += shares[index];
        }
        for (int index = 0; total > 0 && index < edges.length; index++) {
            shares[index] /= total;
        }
    }

    /** Where all arrivals have one tag they tell which is critical. Otherwise it takes required times, which cost more. */
    private double lateness(int vertex, int index, int lane, boolean plain) {
        Edge edge = graph.stage(vertex).edges()[index];
        int sink = graph.firstInput(vertex) + edge.slot();
        if (edge.role() != Edge.Role.GATE) {
            // Any gate edge beside it, such as a reset's, is later if it is timed at all.
            return edge.role() == Edge.Role.LAUNCH && edge.arcs(lane).length > 0
                    ? -Float.MAX_VALUE
                    : Double.NEGATIVE_INFINITY;
        }
        double delay = timer.propagation().delays().stageDelay(graph.firstEdge(vertex) + index, lane);
        if (!plain && Double.isFinite(delay)) {
            return -PinTiming.of(timer, sink).slack().getOr(edge.inputLane(lane), Double.POSITIVE_INFINITY);
        }
        int source = graph.source(sink);
        Arrivals arrivals = timer.propagation().arrivals();
        return source < 0 || arrivals.count(source) == 0
                ? Double.NEGATIVE_INFINITY
                : arrivals.time(source, 0, edge.inputLane(lane)) + delay;
    }
}
