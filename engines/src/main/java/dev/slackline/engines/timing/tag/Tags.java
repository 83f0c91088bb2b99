package dev.slackline.engines.timing.tag;

import static dev.slackline.engines.design.Netlist.NONE;

import java.util.Arrays;

/**
 * What an arrival is, as an id. Arrivals with one tag merge; others stay apart.
 *
 * <ul>
 *   <li>The <em>phase</em> is the clock edge that it is counted from: see {@link Clocks}.
 *   <li>The <em>state</em> is how far it has come along the exceptions that it may match: see {@link ExceptionRules}.
 *   <li>The <em>node</em> is where its clock left the clock tree: see {@link CommonPaths}. A tag without its node is
 *       its <em>base</em>.
 * </ul>
 */
public final class Tags {
    /** Kind: data from a register or an input. */
    public static final int DATA = 0;
    /** Kind: a clock on its way to registers. An ideal one takes no time. */
    public static final int CLOCK = 1;
    /** Kind: the same clock as a signal, with real delays, for when it reaches a data pin. */
    public static final int CLOCK_AS_DATA = 2;
    /** Kind: from a register that data clocks, as in a ripple divider. Only generated clocks use it. */
    public static final int RIPPLE = 3;
    /** Kind: data without its clock's latency, for delay limits that ignore that. */
    public static final int BARE_DATA = 4;

    private static final int KIND = 0;
    private static final int PHASE = 1;
    private static final int STATE = 2;
    private static final int NODE = 3;
    private static final int LATENCY_PIN = 4;
    private static final int UNCERTAINTY_PIN = 5;
    private static final int BASE = 6;
    /** Only clocks have a latency pin, and only data an end. */
    private static final int END_PIN = LATENCY_PIN;

    private final TupleTable table = new TupleTable(7);

    /** A tag with no node. */
    public int of(int kind, int phase, int state) {
        Arrays.fill(table.key, NONE);
        table.key[KIND] = kind;
        table.key[PHASE] = phase;
        table.key[STATE] = state;
        return table.intern();
    }

    public int kind(int tag) {
        return table.get(tag, KIND);
    }

    public boolean isClock(int tag) {
        return kind(tag) == CLOCK;
    }

    public int phase(int tag) {
        return table.get(tag, PHASE);
    }

    public int state(int tag) {
        return table.get(tag, STATE);
    }

    public int node(int tag) {
        return table.get(tag, NODE);
    }

    public int base(int tag) {
        return node(tag) == NONE ? tag : table.get(tag, BASE);
    }

    /** For a clock, the last pin on its way that has a latency of its own. */
    public int latencyPin(int tag) {
        return isClock(tag) ? table.get(tag, LATENCY_PIN) : NONE;
    }

    /** For data, the inner pin at which a delay limit has ended it. No check after that pin holds it. */
    public int endPin(int tag) {
        return isClock(tag) ? NONE : table.get(tag, END_PIN);
    }

    /** For a clock, the last pin on its way that has an uncertainty of its own. */
    public int uncertaintyPin(int tag) {
        return table.get(tag, UNCERTAINTY_PIN);
    }

    public int withNode(int tag, int node) {
        int base = base(tag);
        if (node == NONE) {
            return base;
        }
        table.loadKey(base);
        table.key[NODE] = node;
        table.key[BASE] = base;
        return table.intern();
    }

    /** The base of the same signal from another clock edge. */
    public int withPhase(int tag, int phase) {
        return with(base(tag), PHASE, phase);
    }

    int withState(int tag, int state) {
        return with(tag, STATE, state);
    }

    int withLatencyPin(int tag, int pin) {
        return with(tag, LATENCY_PIN, pin);
    }

    int withEndPin(int tag, int pin) {
        return with(tag, END_PIN, pin);
    }

    int withUncertaintyPin(int tag, int pin) {
        return with(tag, UNCERTAINTY_PIN, pin);
    }

    private int with(int tag, int field, int value) {
        if (table.get(tag, field) == value) {
            return tag;
        }
        table.loadKey(base(tag));
        table.key[field] = value;
        return withNode(table.intern(), node(tag));
    }

    int size() {
        return table.size();
    }

    void clear() {
        table.clear();
    }
}
