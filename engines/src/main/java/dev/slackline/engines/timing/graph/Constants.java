package dev.slackline.engines.timing.graph;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import java.util.Arrays;

/**
 * The pins held at 0 or 1 by tie cells, tied nets and case analysis. After a change it forgets every constant that may
 * have rested on it and derives them again, so a loop cannot keep a constant alive that has lost its cause.
 */
public final class Constants {
    private final Netlist netlist;
    private final Annotation<Boolean> ties;
    private final Annotation<Boolean> caseValues;
    private final CellModels models;
    private final IdSet doubtful = new IdSet();
    private byte[] values = new byte[0];

    Constants(Design design, Constraints constraints, CellModels models) {
        netlist = design.netlist();
        ties = design.ties();
        caseValues = constraints.caseValues;
        this.models = models;
    }

    public boolean isConstant(int pin) {
        return values[pin] != TruthTable.X;
    }

    byte[] valuesOf(int instance) {
        return Arrays.copyOfRange(values, netlist.firstPin(instance), netlist.endPin(instance));
    }

    void instanceAdded(int instance) {
        values = Columns.fit(values, netlist.pinLimit());
        Arrays.fill(values, netlist.firstPin(instance), netlist.endPin(instance), (byte) TruthTable.X);
        doubtOutputs(instance);
    }

    boolean isDoubtful() {
        return !doubtful.isEmpty();
    }

    void doubt(int pin) {
        doubtful.add(pin);
    }

    void doubtOutputs(int instance) {
        for (int pin = netlist.firstPin(instance) + netlist.cell(instance).sinkCount(), end = netlist.endPin(instance);
                pin < end;
                pin++) {
            doubtful.add(pin);
        }
    }

    void doubtSinks(int net) {
        for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            doubtful.add(sink);
        }
    }

    /** Adds to {@code changed} each instance on which a constant may have come or gone. */
    void settle(IdSet changed) {
        for (int index = 0; index < doubtful.size(); index++) {
            int pin = doubtful.get(index);
            if (netlist.hasPin(pin) && isConstant(pin)) {
                set(pin, TruthTable.X, changed);
            }
        }
        while (!doubtful.isEmpty()) {
            int pin = doubtful.pop();
            int value = netlist.hasPin(pin) && !isConstant(pin) ? derive(pin) : TruthTable.X;
            if (value != TruthTable.X) {
                set(pin, value, changed);
            }
        }
    }

    private void set(int pin, int value, IdSet changed) {
        values[pin] = (byte) value;
        changed.add(netlist.instance(pin));
        if (!netlist.isDriver(pin)) {
            doubtOutputs(netlist.instance(pin));
        } else if (netlist.net(pin) != NONE) {
            doubtSinks(netlist.net(pin));
        }
    }

    private int derive(int pin) {
        Boolean stated = caseValues.get(pin);
        if (stated != null) {
            return stated ? 1 : 0;
        }
        if (!netlist.isDriver(pin)) {
            return netlist.net(pin) == NONE ? TruthTable.X : netValue(netlist.net(pin));
        }
        int instance = netlist.instance(pin);
        int first = netlist.firstPin(instance);
        CellModel model = models.of(netlist.cell(instance));
        TruthTable function = model.function(pin - first);
        TruthTable floats = model.floatsWhen(pin - first);
        if (function == null || (floats != null && floats.evaluate(values, first) != 0)) {
            return TruthTable.X;
        }
        return function.evaluate(values, first);
    }

    private int netValue(int net) {
        Boolean tie = ties.get(net);
        if (tie != null) {
            return tie ? 1 : 0;
        }
        int driver = netlist.firstDriver(net);
        int value = driver == NONE ? TruthTable.X : values[driver];
        for (; driver != NONE && value != TruthTable.X; driver = netlist.next(driver)) {
            value = values[driver] == value ? value : TruthTable.X;
        }
        return value;
    }
}
