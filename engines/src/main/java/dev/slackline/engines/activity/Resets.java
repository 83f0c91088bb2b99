package dev.slackline.engines.activity;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.function.Function;

/** Finds the inputs that clear or preset registers. Taken as random, they would hold the design in reset half the time. */
final class Resets {
    private static final int IDLES_LOW = 1;
    private static final int IDLES_HIGH = 2;

    private final Int2IntOpenHashMap levels = new Int2IntOpenHashMap();

    Resets(Netlist netlist, Tracer tracer, Function<Cell, CellFunctions> functions) {
        for (int instance = 0; instance < netlist.instanceLimit(); instance++) {
            if (!netlist.hasInstance(instance)) {
                continue;
            }
            Cell cell = netlist.cell(instance);
            for (Behaviour.Storage bit : functions.apply(cell).storage()) {
                note(bit.clear(), cell, netlist.firstPin(instance), tracer);
                note(bit.preset(), cell, netlist.firstPin(instance), tracer);
            }
        }
    }

    private void note(BoolExpr condition, Cell cell, int firstPin, Tracer tracer) {
        Truth truth = condition.equals(BoolExpr.Constant.FALSE) ? null : Truth.of(condition);
        int slot =
                truth != null && truth.isLiteral() ? cell.sinkSlot(truth.names().get(0)) : -1;
        if (truth != null && slot >= 0) {
            int signal = tracer.signal(firstPin + slot);
            if (tracer.roots().get(signal >> 1) instanceof Root.Noise noise && noise.origin() == Origin.ASSUMED) {
                int idle = truth.inverts() == (signal % 2 == 0) ? IDLES_HIGH : IDLES_LOW;
                levels.put(signal >> 1, levels.get(signal >> 1) | idle);
            }
        }
    }

    /** One that resets some registers when high and others when low is no reset. */
    boolean has(int root) {
        return levels.get(root) == IDLES_LOW || idlesHigh(root);
    }

    boolean idlesHigh(int root) {
        return levels.get(root) == IDLES_HIGH;
    }
}
