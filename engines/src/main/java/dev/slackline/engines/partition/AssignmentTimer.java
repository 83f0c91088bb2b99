package dev.slackline.engines.partition;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.DieLayout;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.multiway.Paths;
import dev.slackline.engines.multiway.Repair;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Stage;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Times assignments in every corner, and tells the solver the slack of each wire. */
final class AssignmentTimer implements Repair.Judge {
    /** A timed connection, from a module to a sink. */
    private record Link(int from, int sink, boolean passes) {}

    private final Job job;
    private final Netlist netlist;
    private final Dies dies;
    private final Modules modules;
    private final double target;
    private final List<Link> links = new ArrayList<>();
    private final BitSet launches = new BitSet();
    private final double[][] delays;
    /** The endpoints' slacks with no crossing. */
    private final Slacks ideal;

    private final Paths uncrossed;
    private boolean anyLatch;

    AssignmentTimer(Job job, Modules modules, double target) {
        this.job = job;
        this.modules = modules;
        this.target = target;
        netlist = job.analysis().design().netlist();
        dies = job.analysis().design().dies();
        DieLayout layout = dies.layout();
        delays = new double[layout.dies().size()][layout.dies().size()];
        for (int die = 0; die < delays.length; die++) {
            int from = die;
            Arrays.setAll(delays[from], to -> Grid.time(layout.delay(from, to)));
        }
        Journal journal = job.analysis().design().journal();
        long start = journal.position();
        dies.setLayout(layout.withoutDelay(), job.analysis().warnings());
        ideal = job.analysis().corners().slacks().copy();
        findLinks(job.analysis().corners().timersForSlacks());
        uncrossed = paths();
        journal.undoTo(start);
    }

    private void findLinks(List<Timer> timers) {
        Graph graph = timers.get(0).topology().graph();
        SinkSlacks slacks = new SinkSlacks(timers);
        IntArrayList drivers = new IntArrayList();
        for (int module = 0; module < modules.count(); module++) {
            int instance = modules.instance(module);
            int first = netlist.firstPin(instance);
            BitSet passing = new BitSet();
            for (Stage stage : graph.wiring(instance).stages()) {
                for (Edge edge : graph.stage(graph.vertex(first + stage.slot())).edges()) {
                    if (edge.role() == Edge.Role.GATE) {
                        passing.set(edge.slot());
                    } else {
                        launches.set(module);
                        anyLatch |= edge.role() == Edge.Role.LATCH_DATA;
                    }
                }
            }
            for (int sink = first; sink < first + netlist.cell(instance).sinkCount(); sink++) {
                drivers.clear();
                if (Double.isFinite(slacks.of(sink))) {
                    graph.addDrivers(sink, drivers);
                }
                int[] sources = drivers.intStream()
                        .map(vertex -> modules.of(netlist.instance(graph.pin(vertex))))
                        .sorted()
                        .toArray();
                for (int from : sources) {
                    links.add(new Link(from, sink, passing.get(sink - first)));
                }
            }
        }
    }

    Paths uncrossed() {
        return uncrossed;
    }

    /** Whether no assignment can give a wire more slack than it has with no crossing. Borrowing can, and so can skew. */
    boolean limitsAreProofs() {
        return !anyLatch && !job.analysis().corners().slowest().rules().clocks().anyPropagated();
    }

    Slacks ideal() {
        return ideal;
    }

    /** How far an endpoint is above the target, or above its slack with no crossing if that is less. */
    private double room(Slacks slacks, int pin) {
        double room = slacks.of(pin, LATE) - Math.min(target, ideal.of(pin, LATE));
        return Double.isNaN(room) ? Double.POSITIVE_INFINITY : room;
    }

    /** The least over the endpoints, as the design stands. */
    double room() {
        Slacks slacks = job.analysis().corners().slacks();
        return Arrays.stream(slacks.pins())
                .mapToDouble(pin -> room(slacks, pin))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public Paths time(int[] assignment) {
        modules.assign(assignment);
        return paths();
    }

    private Paths paths() {
        Slacks ends = job.analysis().corners().slacks();
        SinkSlacks slacks = new SinkSlacks(job.analysis().corners().timersForSlacks());
        List<Paths.Wire> wires = new ArrayList<>(links.size());
        for (Link link : links) {
            int to = modules.of(netlist.instance(link.sink()));
            double slack = slacks.of(link.sink());
            wires.add(new Paths.Wire(
                    link.from(),
                    to,
                    modules.getsDie(link.from()) && modules.getsDie(to),
                    Grid.time(
                            dies.layout().delay(dies.of(modules.instance(link.from())), dies.of(modules.instance(to)))),
                    slack,
                    link.passes() && Double.isFinite(slack),
                    room(ends, link.sink())));
        }
        return new Paths(modules.count(), wires, launches, delays, room());
    }
}
