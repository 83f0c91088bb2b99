package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.refinement.Pulses;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Times the values as they stand with a fault and without it, and says whether they detect it. */
final class FaultSimulation {
    private final Timer timer;
    private final Refinement refinement;
    private final Controls controls;

    FaultSimulation(Timer timer, Refinement refinement, Controls controls) {
        this.timer = timer;
        this.refinement = refinement;
        this.controls = controls;
    }

    /**
     * Needs the fault in place and the refinement settled, and leaves them so.
     *
     * @param endpoints those to look at, by name. Of those that the fault makes fail, the worst is reported
     */
    Verdict.@Nullable Test observe(Fault fault, int[] endpoints) {
        Slacks slacks = timer.slacks();
        Graph graph = timer.topology().graph();
        double skew = Windows.late(timer, graph.vertex(fault.aggressor()), fault.aggressorEdge())
                - (Windows.late(timer, graph.vertex(fault.victim()), fault.edge()) - fault.delay());
        int[] failing = Arrays.stream(endpoints)
                .filter(pin -> slacks.of(pin, LATE) < 0 && switches(pin))
                .toArray();
        if (!makes(fault.victim(), fault.edge())
                || !makes(fault.aggressor(), fault.aggressorEdge())
                || !(Math.abs(skew) <= fault.skew())
                || failing.length == 0) {
            return null;
        }
        double[] faulty =
                Arrays.stream(failing).mapToDouble(pin -> slacks.of(pin, LATE)).toArray();
        timer.injectDelay(NONE, RISE, 0);
        timer.update();
        int worst = NONE;
        for (int index = 0; index < failing.length; index++) {
            worst = slacks.of(failing[index], LATE) >= 0 && (worst == NONE || faulty[index] < faulty[worst])
                    ? index
                    : worst;
        }
        Verdict.Test test = worst == NONE
                ? null
                : new Verdict.Test(
                        fault.edge(),
                        digits(controls.inputs(), 0),
                        digits(controls.inputs(), 1),
                        skew,
                        failing[worst],
                        faulty[worst],
                        slacks.of(failing[worst], LATE),
                        digits(controls.outputs(), 1),
                        new Pulses(refinement, failing[worst]).find().get(failing[worst]));
        timer.injectDelay(fault.victim(), fault.edge(), fault.delay());
        return test;
    }

    private boolean switches(int pin) {
        return makes(pin, RISE) || makes(pin, FALL);
    }

    private boolean makes(int pin, int edge) {
        return refinement.value(pin).equals(TwoFrames.of(edge));
    }

    private String digits(int[] pins, int frame) {
        return Arrays.stream(pins)
                .mapToObj(pin -> refinement.value(pin).toString().substring(frame, frame + 1))
                .collect(Collectors.joining());
    }

    /**
     * Simulates a search's test afresh from the inputs alone, with the fault in place. All that leads to the endpoint,
     * its clock and the aggressor is timed. Needs the timer up to date, and leaves it so.
     *
     * @return the test with every input set, or null if it is none
     */
    Verdict.@Nullable Test confirm(Fault fault, Verdict.Test found) {
        Graph graph = timer.topology().graph();
        long start = timer.design().journal().position();
        IntArrayList roots = IntArrayList.of(graph.vertex(fault.aggressor()), graph.vertex(fault.victim()));
        graph.netlist()
                .pins(graph.netlist().instance(found.endpoint()))
                .filter(pin -> !graph.netlist().isDriver(pin))
                .forEach(sink -> graph.addDrivers(sink, roots));
        Focus focus = new Focus(timer, refinement);
        roots.forEach(focus::addRoot);
        focus.shift();
        try {
            return apply(found) ? observe(fault, new int[] {found.endpoint()}) : null;
        } finally {
            timer.design().journal().undoTo(start);
            refinement.settle();
            focus.release();
        }
    }

    /** Gives the inputs a test's values, and holds still those that it leaves open. Returns false if they contradict. */
    private boolean apply(Verdict.Test test) {
        for (int index = 0; index < controls.inputs().length; index++) {
            refinement.assignUnchecked(
                    controls.inputs()[index],
                    TwoFrames.parse(
                            "" + test.first().charAt(index) + test.second().charAt(index)));
        }
        for (int pin : controls.inputs()) {
            // A register's second output follows from its first.
            if (!refinement.trySettle()) {
                return false;
            }
            TwoFrames known = refinement.value(pin);
            refinement.assignUnchecked(pin, known.equals(TwoFrames.UNKNOWN) ? new TwoFrames(0, 0) : known.stilled());
        }
        return refinement.trySettle();
    }
}
