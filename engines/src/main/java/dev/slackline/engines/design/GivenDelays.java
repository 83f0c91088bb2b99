package dev.slackline.engines.design;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.library.Lane;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Delays from SDF. An instance's apply whenever it has the cell that they were given for, and a wire's whenever its sink
 * is on a net with its driver.
 */
public final class GivenDelays {
    /** One transition's values in ps; NaN where none is given. */
    public record Range(float early, float late) {
        public static final Range EMPTY = new Range(Float.NaN, Float.NaN);

        public float get(int mode) {
            return mode == Lane.LATE ? late : early;
        }

        /** With the gaps filled from an older range. */
        public Range over(Range older) {
            return new Range(Float.isNaN(early) ? older.early : early, Float.isNaN(late) ? older.late : late);
        }
    }

    /** The delay to a sink from a driver pin, whose instance the serial tells from a later one with its id. */
    public record Wire(int driver, long serial, Range rise, Range fall) {
        public float get(int lane) {
            return (Lane.edge(lane) == Lane.RISE ? rise : fall).get(Lane.mode(lane));
        }

        public boolean isFrom(Netlist netlist, int pin) {
            return driver == pin && serial == netlist.instanceSerial(netlist.instance(pin));
        }
    }

    public final Annotation<ArcValues> byInstance;
    public final Annotation<List<Wire>> bySink;
    private final Netlist netlist;

    GivenDelays(Design design) {
        netlist = design.netlist();
        byInstance = design.onInstances();
        bySink = design.onPins();
    }

    /** An instance's values if they apply now. */
    public @Nullable ArcValues arcs(int instance) {
        ArcValues values = byInstance.get(instance);
        return values != null
                        && values.cell().name().equals(netlist.cell(instance).name())
                ? values
                : null;
    }

    /** What was given between two pins, on one net or not. */
    public @Nullable Wire wire(int driver, int sink) {
        List<Wire> wires = bySink.getOr(sink, List.of());
        for (int index = 0; index < wires.size(); index++) {
            if (wires.get(index).isFrom(netlist, driver)) {
                return wires.get(index);
            }
        }
        return null;
    }

    /** Whether a driver or a wire of the net has a given delay, which no change of load or length alters. */
    public boolean fixes(int net) {
        boolean given = false;
        for (int driver = netlist.firstDriver(net); driver != NONE && !given; driver = netlist.next(driver)) {
            given = arcs(netlist.instance(driver)) != null;
        }
        for (int sink = netlist.firstSink(net); sink != NONE && !given; sink = netlist.next(sink)) {
            given = reaches(sink);
        }
        return given;
    }

    /** Whether a delay was given to the sink from one of its present drivers. */
    public boolean reaches(int sink) {
        int net = netlist.net(sink);
        int driver = net == NONE ? NONE : netlist.firstDriver(net);
        while (driver != NONE && wire(driver, sink) == null) {
            driver = netlist.next(driver);
        }
        return driver != NONE;
    }
}
