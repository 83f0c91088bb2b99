package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.delay.PackedTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.delay.Source;
import dev.slackline.engines.timing.delay.Sources;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.LevelQueue;
import dev.slackline.engines.timing.graph.Rivals;
import dev.slackline.engines.timing.graph.Stage;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.wire.Wires;
import java.util.function.Supplier;

/** Calculates and keeps the delay of every edge, and each vertex's slew. */
public final class Delays implements Refiner.Refined {
    private final Graph graph;
    private final Wires wires;
    private final DelayModel model;
    private final Derating derating;
    private final Slews slews;
    private final Signals signals;
    private final Drives drives;
    private final Borrows borrows;
    private final BackAnnotation annotation;
    private final Supplier<Races> newRaces;
    private final Workspace own = new Workspace();
    private final Bundle atClockPin = new Bundle();
    private final double[] limits = new double[LANES];
    private final float[] refinedSlews = new float[LANES];
    private int refining;

    /** By edge and lane, derated for data. A gate's includes the wire before it, so that an arrival is one sum. */
    private float[] edgeDelays = new float[0];
    /** Kept so that a change at one input leaves the other inputs' tables alone. */
    private float[] edgeSlews = new float[0];
    /** The waveform behind each of those, where there are wires. */
    private final Sources edgeSources = new Sources();

    Delays(
            Graph graph,
            Wires wires,
            DelayModel model,
            Derating derating,
            Slews slews,
            Signals signals,
            Drives drives,
            Borrows borrows,
            BackAnnotation annotation,
            Supplier<Races> newRaces) {
        this.newRaces = newRaces;
        this.graph = graph;
        this.wires = wires;
        this.model = model;
        this.derating = derating;
        this.slews = slews;
        this.signals = signals;
        this.drives = drives;
        this.borrows = borrows;
        this.annotation = annotation;
    }

    void fit() {
        edgeDelays = Columns.fit(edgeDelays, LANES * graph.edgeLimit());
        edgeSlews = Columns.fit(edgeSlews, LANES * graph.edgeLimit());
    }

    /** Returns whether threads may now {@link #calculate} different gates side by side. */
    boolean prepareForThreads() {
        if (wires.anyWire()) {
            edgeSources.fit(LANES * graph.edgeLimit());
            slews.fitWaveforms();
        }
        return !annotation.anyGivenWire();
    }

    /** From the driver before a gate's edge to the gate's output, for data. */
    public double stageDelay(int edgeId, int lane) {
        return edgeDelays[LANES * edgeId + lane];
    }

    /** From an edge's input pin to its output, derated for a clock or for data; absent if it cannot cause the lane. */
    public double cellDelay(int vertex, int edgeIndex, int lane, boolean clock) {
        Edge edge = graph.stage(vertex).edges()[edgeIndex];
        double delay = stageDelay(graph.firstEdge(vertex) + edgeIndex, lane) - foldedWire(vertex, edge, lane);
        if (!clock || !Double.isFinite(delay)) {
            return delay;
        }
        int pin = graph.pin(vertex);
        double applied = derating.cell(pin, false, lane);
        return applied == 0 ? 0 : Grid.time(delay * derating.cell(pin, true, lane) / applied);
    }

    private double foldedWire(int vertex, Edge edge, int lane) {
        return slews.anyWireDelay() && edge.role() == Edge.Role.GATE
                ? slews.wireDelay(graph.firstInput(vertex) + edge.slot(), edge.inputLane(lane))
                : 0;
    }

    /** Looks up the edges from the input slews in {@code stale} again. Returns the lanes whose slew changed. */
    int calculate(int vertex, int stale, Workspace workspace) {
        Stage stage = graph.stage(vertex);
        PackedTables packed = stage.packed();
        if (packed != null
                && !stage.races()
                && !slews.anyWireDelay()
                && !annotation.anyArc()
                && !wires.isShared(vertex)) {
            return calculateLumped(vertex, stage.inputs(), packed, stale, workspace);
        }
        if (stage.cell().cell().kind() == Cell.Kind.PORT) {
            return drivePort(vertex);
        }
        Edge[] edges = stage.edges();
        int first = LANES * graph.firstEdge(vertex);
        int changed = 0;
        // Late lanes first, because a race asks how late its inputs can be.
        for (int lane = LANES - 1; lane >= 0; lane--) {
            int mode = Lane.mode(lane);
            Rivals rivals = mode == Lane.EARLY ? stage.rivals(Lane.edge(lane)) : null;
            double slew = Lane.absent(mode);
            wires.describe(vertex, lane, workspace.load);
            for (int index = 0; index < edges.length; index++) {
                Edge edge = edges[index];
                int at = LANES * index + lane;
                if ((stale & 1 << stage.inputs()[at]) != 0 || edge.role() != Edge.Role.GATE || rivals != null) {
                    lookUp(vertex, edge, lane, first + at, workspace);
                }
                slew = Lane.worse(mode, slew, edgeSlews[first + at]);
            }
            if (rivals != null) {
                slew = Math.min(slew, races(workspace).shorten(vertex, lane, rivals, edgeDelays, false));
            }
            changed |= slews.set(vertex, lane, Double.isFinite(slew) ? (float) slew : 0);
            changed |= wires.anyWire() ? keepWaveform(vertex, lane) : 0;
        }
        return changed;
    }

    private Races races(Workspace workspace) {
        if (workspace.races == null) {
            workspace.races = newRaces.get();
        }
        return workspace.races;
    }

    /** The same values, sooner, for a gate in a design with no wires. */
    private int calculateLumped(int vertex, int[] inputs, PackedTables tables, int stale, Workspace workspace) {
        int first = LANES * graph.firstEdge(vertex);
        int firstInput = graph.firstInput(vertex);
        Response response = workspace.gate;
        int changed = 0;
        for (int lane = 0; lane < LANES; lane++) {
            int mode = Lane.mode(lane);
            if ((stale & (mode == Lane.LATE ? LevelQueue.LATE_LANES : ~LevelQueue.LATE_LANES)) == 0) {
                continue;
            }
            double load = wires.load(vertex, lane);
            int column = tables.column(load);
            double fraction = tables.columnFraction(column, load);
            double slew = Lane.absent(mode);
            for (int at = lane; at < inputs.length; at += LANES) {
                int input = inputs[at];
                if ((stale & 1 << input) != 0) {
                    int sink = firstInput + (input >> 2);
                    int source = graph.source(sink);
                    double inputSlew = source >= 0
                            ? slews.atVertex(source, input & 3)
                            : slews.acrossWire(sink, input & 3, workspace).slew;
                    tables.lookup(at, mode, inputSlew, column, fraction, response);
                    edgeDelays[first + at] = (float) derated(vertex, lane, response.delay);
                    edgeSlews[first + at] = (float) Grid.slew(response.slew);
                }
                slew = Lane.worse(mode, slew, edgeSlews[first + at]);
            }
            changed |= slews.set(vertex, lane, Double.isFinite(slew) ? (float) slew : 0);
        }
        return changed;
    }

    /** The wire is driven by the edge with the worst slew. Returns the lane's bit if its waveform changed. */
    private int keepWaveform(int vertex, int lane) {
        double worst = Lane.absent(Lane.mode(lane));
        int source = Source.UNKNOWN;
        for (int index = 0; index < graph.stage(vertex).edges().length; index++) {
            int at = LANES * (graph.firstEdge(vertex) + index) + lane;
            if (Lane.mode(lane) == Lane.LATE ? edgeSlews[at] > worst : edgeSlews[at] < worst) {
                worst = edgeSlews[at];
                source = edgeSources.get(at);
            }
        }
        return slews.setWaveform(vertex, lane, source);
    }

    private void lookUp(int vertex, Edge edge, int lane, int at, Workspace workspace) {
        int mode = Lane.mode(lane);
        int inputLane = edge.inputLane(lane);
        double inputSlew;
        double wire = 0;
        if (edge.role() == Edge.Role.GATE) {
            int sink = graph.firstInput(vertex) + edge.slot();
            Response across = slews.acrossWire(sink, inputLane, workspace);
            inputSlew = across.slew;
            wire = slews.derated(NONE, sink, inputLane, false, across.delay);
        } else {
            inputSlew = inputSlew(vertex, edge, inputLane);
        }
        Response response = workspace.gate;
        double delay = Lane.absent(mode);
        double slew = delay;
        for (ArcTables tables : edge.arcs(lane)) {
            model.gate(tables, inputSlew, workspace.load, response);
            delay = Lane.worse(mode, delay, annotation.cellDelay(vertex, edge, tables.arc(), lane, response.delay));
            slew = Lane.worse(mode, slew, Math.max(0, response.slew));
            if (wires.anyWire() && slew == Math.max(0, response.slew)) {
                edgeSources.set(at, response.source);
            }
        }
        edgeDelays[at] = (float) (edge.carriesArrivals() ? derated(vertex, lane, delay) + wire : Lane.absent(mode));
        // An open latch's slew is its enable's: the data's would make slews circular.
        edgeSlews[at] = (float) (edge.role() == Edge.Role.LATCH_DATA ? Lane.absent(mode) : Grid.slew(slew));
    }

    /** A cell's delay as data meets it. */
    public double derated(int vertex, int lane, double delay) {
        return Double.isFinite(delay) ? Grid.time(delay * derating.cell(graph.pin(vertex), false, lane)) : delay;
    }

    /** The slew that an edge's tables are read at. */
    public double inputSlew(int vertex, Edge edge, int inputLane) {
        int input = graph.firstInput(vertex) + edge.slot();
        if (edge.role() == Edge.Role.GATE) {
            return slews.atSink(input, inputLane);
        }
        if (edge.role() == Edge.Role.LATCH_DATA) {
            return borrows.slew(input, Lane.edge(inputLane));
        }
        signals.atPin(input, atClockPin);
        return signals.clockSlew(input, inputLane, atClockPin);
    }

    /** The delay that each fF on an input port adds outside the design; 0 for any other vertex. */
    public double portResistance(int vertex, int lane) {
        double load = wires.load(vertex, lane);
        return load > 0 && graph.stage(vertex).cell().cell().kind() == Cell.Kind.PORT
                ? drives.of(vertex, lane).delay / load
                : 0;
    }

    private int drivePort(int vertex) {
        int changed = 0;
        for (int lane = 0; lane < LANES; lane++) {
            Response drive = drives.of(vertex, lane);
            changed |= slews.set(vertex, lane, (float) Grid.slew(drive.slew));
            changed |= wires.anyWire() ? slews.setWaveform(vertex, lane, drive.source) : 0;
        }
        return changed;
    }

    /** As {@link #calculate}, by a refiner, which also leaves its {@link #limit}s. */
    int refine(int vertex, Refiner refiner) {
        refining = vertex;
        Stage stage = graph.stage(vertex);
        int changed =
                wires.anyWire() && stage.cell().cell().kind() != Cell.Kind.PORT ? findWaveforms(vertex, refiner) : 0;
        for (int lane = 0; lane < LANES; lane++) {
            limits[lane] = -Lane.absent(Lane.mode(lane));
            refinedSlews[lane] = 0;
            for (int index = 0; index < stage.edges().length; index++) {
                edgeDelays[LANES * (graph.firstEdge(vertex) + index) + lane] = (float) Lane.absent(Lane.mode(lane));
            }
        }
        refiner.refine(vertex, this);
        if (stage.cell().cell().kind() == Cell.Kind.PORT) {
            return drivePort(vertex);
        }
        for (int lane = 0; lane < LANES; lane++) {
            changed |= slews.set(vertex, lane, refinedSlews[lane]);
        }
        return changed;
    }

    /** A refiner gives no waveforms, so wires take those of static timing. Returns the lanes that changed. */
    private int findWaveforms(int vertex, Refiner refiner) {
        Edge[] edges = graph.stage(vertex).edges();
        int changed = 0;
        for (int lane = 0; lane < LANES; lane++) {
            if (!refiner.canMake(graph.pin(vertex), Lane.edge(lane))) {
                changed |= slews.setWaveform(vertex, lane, Source.UNKNOWN);
                continue;
            }
            wires.describe(vertex, lane, own.load);
            for (int index = 0; index < edges.length; index++) {
                lookUp(vertex, edges[index], lane, LANES * (graph.firstEdge(vertex) + index) + lane, own);
            }
            changed |= keepWaveform(vertex, lane);
        }
        return changed;
    }

    double limit(int lane) {
        return limits[lane];
    }

    @Override
    public void limit(int lane, double time) {
        limits[lane] = time;
    }

    @Override
    public void offer(int edgeIndex, int lane, double delay) {
        int at = LANES * (graph.firstEdge(refining) + edgeIndex) + lane;
        double wire = foldedWire(refining, graph.stage(refining).edges()[edgeIndex], lane);
        edgeDelays[at] = (float) Lane.worse(Lane.mode(lane), edgeDelays[at], derated(refining, lane, delay) + wire);
    }

    @Override
    public double race(int edge, Rivals rivals) {
        return races(own).shorten(refining, Lane.of(Lane.EARLY, edge), rivals, edgeDelays, true);
    }

    @Override
    public void setSlew(int lane, double slew) {
        refinedSlews[lane] = (float) Grid.slew(Math.max(0, slew));
    }
}
