package dev.slackline.engines.timing.report;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Stage;
import dev.slackline.engines.timing.graph.Wiring;
import dev.slackline.engines.timing.tag.Bundle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads a cell's tables between two pins again, as the timer did, and keeps the working. */
public final class ArcLookups {
    /**
     * One arc in one lane.
     *
     * @param x the slew at the arc's first pin
     * @param y the effective load, or for a check the slew at the checked pin
     * @param delay the table's, or what SDF gave in its place
     * @param slew NaN for a check
     */
    public record Lookup(
            Arc arc,
            int lane,
            int fromEdge,
            boolean live,
            double x,
            double y,
            double delay,
            double slew,
            double derate) {}

    private ArcLookups() {}

    /** Takes two pins of one instance. */
    public static List<Lookup> between(Timer timer, int from, int to) {
        timer.update();
        Netlist netlist = timer.design().netlist();
        List<Lookup> lookups = new ArrayList<>();
        int output = netlist.isDriver(to) ? to : netlist.twin(to);
        if (output != NONE) {
            addDelays(timer, netlist.slot(from), output, lookups);
        }
        if (!netlist.isDriver(to)) {
            addChecks(timer, from, to, lookups);
        }
        return lookups;
    }

    private static void addDelays(Timer timer, int fromSlot, int output, List<Lookup> lookups) {
        Graph graph = timer.topology().graph();
        int vertex = graph.vertex(output);
        Stage live = graph.stage(vertex);
        Wiring whole = live.cell().whole();
        Load load = new Load();
        Response response = new Response();
        for (Edge edge : whole.stages()[live.slot() - whole.sinkCount()].edges()) {
            for (int lane = 0; edge.slot() == fromSlot && lane < LANES; lane++) {
                double slew = timer.propagation().delays().inputSlew(vertex, edge, edge.inputLane(lane));
                timer.wires().describe(vertex, lane, load);
                for (ArcTables tables : edge.arcs(lane)) {
                    timer.options().delayModel().gate(tables, slew, load, response);
                    double derate = timer.derating()
                            .cell(output, timer.propagation().arrivals().hasClock(vertex) && live.isGate(), lane);
                    lookups.add(new Lookup(
                            tables.arc(),
                            lane,
                            Lane.edge(edge.inputLane(lane)),
                            isLive(live, edge, tables, lane),
                            slew,
                            response.load,
                            timer.propagation()
                                    .annotation()
                                    .cellDelay(vertex, edge, tables.arc(), lane, response.delay),
                            response.slew,
                            derate));
                }
            }
        }
    }

    private static boolean isLive(Stage stage, Edge whole, ArcTables tables, int lane) {
        return Arrays.stream(stage.edges())
                .anyMatch(edge -> edge.cause() == whole.cause()
                        && edge.carriesArrivals()
                        && Arrays.asList(edge.arcs(lane)).contains(tables));
    }

    private static void addChecks(Timer timer, int clockPin, int pin, List<Lookup> lookups) {
        Netlist netlist = timer.design().netlist();
        Wiring live = timer.topology().graph().wiring(netlist.instance(pin));
        Bundle atClock = new Bundle();
        timer.propagation().signals().atPin(clockPin, atClock);
        for (CheckArc check : live.model().whole().checks(netlist.slot(pin))) {
            for (int edge = RISE; check.clockSlot() == netlist.slot(clockPin) && edge <= FALL; edge++) {
                Table table = check.table(edge);
                if (table != null) {
                    int lane = Lane.of(check.mode(), edge);
                    double x = timer.propagation()
                            .signals()
                            .clockSlew(clockPin, Lane.of(Lane.opposite(check.mode()), check.clockEdge()), atClock);
                    double y = timer.propagation().slews().atSink(pin, lane);
                    boolean isLive =
                            Arrays.asList(live.checks(netlist.slot(pin))).contains(check);
                    lookups.add(new Lookup(
                            check.arc(),
                            lane,
                            check.clockEdge(),
                            isLive,
                            x,
                            y,
                            timer.propagation().annotation().margin(pin, check, lane, table.lookup(x, y)),
                            Double.NaN,
                            timer.derating().check(pin, lane)));
                }
            }
        }
    }
}
