package dev.slackline.engines.pyramids;

import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.wire.WireRc;
import java.util.ArrayList;
import java.util.List;

/** Finds where one cell has the best worst slack around it while its neighbours stay. The model only proposes. */
public final class Pyramids {
    /** How a wire's delay grows with its length. */
    public enum Model {
        /** Unbuffered nets, by half perimeter; the cell stays on a row. */
        DP,
        /** Optimally buffered connections, by Manhattan length. */
        CP
    }

    /** The model's slack where the cell is now, and its optimum. */
    public record Proposal(double slack, Optimum optimum) {}

    private final Timer timer;
    private final Netlist netlist;
    private final Placement placement;
    private final WireRc rc;
    private final double[] rowYs;

    public Pyramids(Timer timer) {
        this.timer = timer;
        netlist = timer.design().netlist();
        placement = timer.design().placement();
        rc = timer.options().wireRc();
        rowYs = placement.floorplan().rows().stream()
                .mapToDouble(row -> um(row.y()))
                .sorted()
                .distinct()
                .toArray();
    }

    public Proposal propose(int instance, Model model) {
        String name = netlist.instanceName(instance);
        if (!placement.isPlaced(instance)) {
            throw new InputException(
                    Refusal.NOT_PLACED, name + " has no position. Load a placed DEF, or move it first.");
        }
        rc.check();
        TimedSubcircuit circuit = TimedSubcircuit.around(timer, instance);
        if (!circuit.isTimed()) {
            throw new InputException(
                    Refusal.UNCONSTRAINED,
                    "No timed path joins " + name
                            + " to a placed pin, so no place is better than another. Check the clocks and delays.");
        }
        return model == Model.CP ? buffered(circuit) : unbuffered(instance, circuit);
    }

    private Proposal buffered(TimedSubcircuit circuit) {
        // Anew each time, since an edit can change which cells are dont_use.
        double tau = Sensitivities.bufferedWireDelay(timer.options().late(), timer.constraints()::mayUse, rc);
        if (Double.isNaN(tau)) {
            throw new InputException(
                    Refusal.NO_BUFFER, "The library has no buffer or inverter that may be used. Use the model dp.");
        }
        List<BufferedSurface.Anchor> inputs = new ArrayList<>();
        List<BufferedSurface.Anchor> outputs = new ArrayList<>();
        for (TimedSubcircuit.Connection input : circuit.inputs()) {
            input.others().stream()
                    .filter(other -> netlist.isDriver(other.pin()))
                    .forEach(driver -> addAnchor(inputs, driver.point(), input.slack(), input.pin()));
        }
        for (TimedSubcircuit.Connection output : circuit.outputs()) {
            output.others().stream()
                    .filter(other -> !netlist.isDriver(other.pin()))
                    .forEach(sink -> addAnchor(outputs, sink.point(), sink.slack(), sink.pin()));
        }
        if (inputs.isEmpty() && outputs.isEmpty()) {
            throw new InputException(
                    Refusal.NOT_PLACED, "The cell's drivers and timed sinks have no positions. Move them first.");
        }
        BufferedSurface surface = BufferedSurface.of(
                tau, inputs, outputs, circuit.passesThrough(), TimedSubcircuit.worst(circuit.outputs()));
        return new Proposal(surface.slackAt(circuit.corner()), surface.optimum(circuit.corner()));
    }

    private void addAnchor(List<BufferedSurface.Anchor> anchors, Point point, double slack, int sink) {
        if (Double.isFinite(slack)) {
            double wire = timer.propagation().slews().wireDelay(sink, Lane.of(LATE, RISE));
            anchors.add(new BufferedSurface.Anchor(point, slack + wire));
        }
    }

    private Proposal unbuffered(int instance, TimedSubcircuit circuit) {
        UnbufferedSurface surface = unbufferedSurface(circuit);
        return new Proposal(
                surface.slackAt(circuit.corner()),
                surface.optimum(rows(instance, surface.around(circuit.corner())), circuit.corner()));
    }

    /** A placed cell's best corner on each of its best rows under Pyramids-DP, for those that gain over {@code leastGain} ps. */
    List<Point> bestRows(int instance, int most, double leastGain) {
        TimedSubcircuit circuit = TimedSubcircuit.around(timer, instance);
        if (!circuit.isTimed()) {
            return List.of();
        }
        UnbufferedSurface surface = unbufferedSurface(circuit);
        Point corner = circuit.corner();
        return surface.bestRows(
                rows(instance, surface.around(corner)), corner, most, surface.slackAt(corner) + leastGain);
    }

    private UnbufferedSurface unbufferedSurface(TimedSubcircuit circuit) {
        List<UnbufferedSurface.Term> terms = new ArrayList<>();
        double worstOutput = TimedSubcircuit.worst(circuit.outputs());
        for (TimedSubcircuit.Connection input : circuit.inputs()) {
            // The move changes the driver's load, which its other sinks feel too.
            double others = input.others().stream()
                    .filter(other -> !netlist.isDriver(other.pin()))
                    .mapToDouble(TimedSubcircuit.Neighbour::slack)
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
            addTerm(terms, circuit, circuit.passesThrough() ? others : Math.min(others, input.slack()), List.of(input));
            for (TimedSubcircuit.Connection output :
                    circuit.passesThrough() ? circuit.outputs() : List.<TimedSubcircuit.Connection>of()) {
                addTerm(terms, circuit, input.slack() + output.slack() - worstOutput, List.of(input, output));
            }
        }
        for (TimedSubcircuit.Connection output : circuit.outputs()) {
            addTerm(terms, circuit, output.slack(), List.of(output));
        }
        return new UnbufferedSurface(terms);
    }

    /** Takes the slack as it is now, and gives back what the nets' present stretch costs. */
    private void addTerm(
            List<UnbufferedSurface.Term> terms,
            TimedSubcircuit circuit,
            double slack,
            List<TimedSubcircuit.Connection> connections) {
        if (Double.isInfinite(slack)) {
            return;
        }
        List<UnbufferedSurface.Net> nets = new ArrayList<>();
        double unstretched = slack;
        for (TimedSubcircuit.Connection connection : connections) {
            Box box = connection.others().stream()
                    .map(other -> Box.at(other.point()))
                    .reduce(Box::with)
                    .orElseThrow();
            double stretch = box.stretch(circuit.corner());
            double rate = Sensitivities.delayPerUm(
                    timer, connection.net(), box.right() - box.left() + box.top() - box.bottom() + stretch);
            nets.add(new UnbufferedSurface.Net(box, rate));
            unstretched += rate * stretch;
        }
        terms.add(new UnbufferedSurface.Term(unstretched, nets));
    }

    /** The floorplan's rows, or without any a row at each database unit of the neighbourhood. */
    private UnbufferedSurface.Rows rows(int instance, Box around) {
        if (rowYs.length == 0) {
            int count = (int) Math.min(1e9, Math.ceil((around.top() - around.bottom()) / um(1))) + 1;
            return new UnbufferedSurface.Rows(count, row -> around.bottom() + um(row), around.left(), around.right());
        }
        Macro macro = placement.macro(instance);
        double left = Double.POSITIVE_INFINITY;
        double right = Double.NEGATIVE_INFINITY;
        for (Floorplan.Row row : placement.floorplan().rows()) {
            left = Math.min(left, um(row.x()));
            right = Math.max(
                    right, um(row.x() + (double) row.sites() * row.step()) - (macro == null ? 0 : macro.width()));
        }
        return new UnbufferedSurface.Rows(rowYs.length, row -> rowYs[row], left, Math.max(left, right));
    }

    private double um(double units) {
        return units / placement.floorplan().unitsPerUm();
    }
}
