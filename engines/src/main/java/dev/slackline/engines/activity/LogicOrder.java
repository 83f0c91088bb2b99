package dev.slackline.engines.activity;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Map;
import dev.slackline.engines.design.Netlist;
import java.util.TreeMap;

/** Puts the roots that are simulated after those that they follow at once. A loop is cut where the names say. */
final class LogicOrder {
    private static final byte OPEN = 1;
    private static final byte DONE = 2;

    private final Netlist netlist;
    private final Tracer tracer;
    private final IntArrayList order = new IntArrayList();
    private boolean loops;

    private LogicOrder(Netlist netlist, Tracer tracer, IntStream starts) {
        this.netlist = netlist;
        this.tracer = tracer;
        byte[] marks = new byte[tracer.roots().size()];
        IntArrayList stack = new IntArrayList();
        for (int start : starts.toArray()) {
            stack.add(start);
            while (!stack.isEmpty()) {
                int top = stack.popInt();
                if (top < 0) {
                    marks[~top] = DONE;
                    order.add(~top);
                } else if (marks[top] == 0 && tracer.roots().get(top) instanceof Root.Logic logic) {
                    marks[top] = OPEN;
                    stack.add(~top);
                    pushInputs(logic, stack);
                } else {
                    loops |= marks[top] == OPEN;
                }
            }
        }
    }

    static IntList of(Netlist netlist, Tracer tracer) {
        List<Root> roots = tracer.roots();
        LogicOrder byId = new LogicOrder(netlist, tracer, IntStream.range(0, roots.size()));
        if (!byId.loops) {
            return byId.order;
        }
        Map<String, Integer> byName = new TreeMap<>();
        byId.order.forEach(root -> byName.put(
                netlist.pinName(((Root.Logic) roots.get(root)).drivers().getInt(0)), root));
        // A port and a pin may have one name, so some root may still be left after those.
        IntStream starts = IntStream.concat(byName.values().stream().mapToInt(Integer::intValue), byId.order.intStream());
        return new LogicOrder(netlist, tracer, starts).order;
    }

    private void pushInputs(Root.Logic logic, IntArrayList stack) {
        for (int index = 0; index < logic.drivers().size(); index++) {
            int driver = logic.drivers().getInt(index);
            int slot = netlist.slot(driver);
            for (int input : tracer.functionsAt(driver).immediateInputs(slot)) {
                stack.add(tracer.signal(driver - slot + input) >> 1);
            }
        }
    }
}
