package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Arrivals;
import dev.slackline.engines.timing.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/** Where a tester can set a value and where it can read one: the ports, and with full scan every register. */
public final class Controls {
    private final Netlist netlist;
    private final int[] inputs;
    private final int[] outputs;
    private final BitSet controlled = new BitSet();
    private final BitSet steady = new BitSet();

    /** Takes a timer that is up to date. */
    Controls(Timer timer) {
        netlist = timer.design().netlist();
        Arrivals arrivals = timer.propagation().arrivals();
        Graph graph = timer.topology().graph();
        IntArrayList set = new IntArrayList();

        for (int instance = 0; instance < netlist.instanceLimit(); instance++) {
            if (!netlist.hasInstance(instance)
                    || !(netlist.isPort(instance)
                            || netlist.cell(instance).kind().isRegister())) {
                continue;
            }
            int[] drivers = netlist.pins(instance)
                    .filter(pin ->
                            netlist.isDriver(pin) && netlist.net(pin) != NONE && !arrivals.hasClock(graph.vertex(pin)))
                    .toArray();
            for (int driver : drivers) {
                controlled.set(driver);
                steady.set(
                        driver,
                        Double.isInfinite(Windows.late(timer, graph.vertex(driver), RISE))
                                && Double.isInfinite(Windows.late(timer, graph.vertex(driver), FALL)));
                set.add(driver);
            }
        }
        inputs = netlist.byName().pins(set.toIntArray());
        outputs = netlist.byName().pins(timer.slacks().pins());
    }

    /** The input ports that carry no clock, and the registers' connected outputs, by name. Do not change the array. */
    public int[] inputs() {
        return inputs;
    }

    /** The endpoints, by name. Do not change the array. */
    public int[] outputs() {
        return outputs;
    }

    boolean isControlled(int driver) {
        return controlled.get(driver);
    }

    /** Those with no arrival could switch at any time, so they are held through both frames. */
    int[] steadyInputs() {
        return Arrays.stream(inputs).filter(steady::get).toArray();
    }
}
