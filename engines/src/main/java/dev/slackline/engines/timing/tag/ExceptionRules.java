package dev.slackline.engines.timing.tag;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.constraints.Exceptions;
import dev.slackline.engines.constraints.PathException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows paths along the exceptions, and picks the one that rules at an endpoint.
 *
 * <p>A <em>state</em> is a sorted list of the exceptions that a path has begun to match, each with the number of its
 * {@code -through} points passed. One that names no startpoint and no through needs no state: its clocks and its
 * endpoints decide.
 */
public final class ExceptionRules {
    /** The state of a path that is false whatever follows. All such paths share it, which keeps tags few. */
    public static final int FALSE = -2;

    private static final int ID = 0;
    private static final int PASSED = 1;
    private static final int REST = 2;

    private final Exceptions exceptions;
    private final TupleTable states = new TupleTable(3);
    /** The list being worked on: an id in the high half of each item, the throughs passed in the low. */
    private final LongArrayList items = new LongArrayList();
    /** Those that any pin may start and any pin may end. */
    private final IntArrayList floating = new IntArrayList();

    private @Nullable PathException[] byId = new PathException[0];
    /** By id, the pin in {@code -to}, if it has one and nothing else. */
    private int[] soleEnds = new int[0];

    private boolean anyPathDelay;
    private boolean anyIgnoringLatency;
    private boolean anyByEdge;
    private @Nullable PathException best;
    private int bestRank;
    private int bestId;

    ExceptionRules(Exceptions exceptions) {
        this.exceptions = exceptions;
    }

    void reload() {
        SortedMap<Integer, PathException> all = exceptions.all();
        byId = new PathException[all.isEmpty() ? 0 : all.lastKey() + 1];
        soleEnds = new int[byId.length];
        floating.clear();
        anyPathDelay = false;
        anyIgnoringLatency = false;
        anyByEdge = false;
        all.forEach((id, exception) -> {
            byId[id] = exception;
            PathException.Points to = exception.to();
            soleEnds[id] = to != null && to.pins().size() == 1 && to.clocks().isEmpty()
                    ? to.pins().iterator().nextInt()
                    : NONE;
            anyPathDelay |= exception.kind() == PathException.Kind.PATH_DELAY;
            anyIgnoringLatency |= exception.ignoresClockLatency();
            anyByEdge |= exception.through().stream().anyMatch(points -> points.edges() != PathException.BOTH_EDGES);
            if (exception.through().isEmpty() && floats(exception.from()) && floats(exception.to())) {
                floating.add((int) id);
            }
        });
    }

    private static boolean floats(PathException.@Nullable Points points) {
        return points == null || !points.clocks().isEmpty();
    }

    public boolean isEmpty() {
        return byId.length == 0;
    }

    public boolean anyPathDelay() {
        return anyPathDelay;
    }

    /** Whether a rise and a fall can pass a pin into different states. */
    boolean anyByEdge() {
        return anyByEdge;
    }

    public boolean anyIgnoringLatency() {
        return anyIgnoringLatency;
    }

    /** Whether a minimum or maximum delay names a pin in {@code -from}, or else in {@code -to}. */
    boolean limitsDelayAt(int pin, boolean asStart) {
        IntList named = anyPathDelay ? exceptions.atPin(pin) : IntList.of();
        for (int index = 0; index < named.size(); index++) {
            PathException exception = exception(named.getInt(index));
            PathException.Points points = asStart ? exception.from() : exception.to();
            if (exception.kind() == PathException.Kind.PATH_DELAY
                    && points != null
                    && points.pins().contains(pin)) {
                return true;
            }
        }
        return false;
    }

    /** The state after a startpoint. A register has two names: its clock pin and its output. */
    public int begin(int state, int pin, int edge) {
        IntList named = exceptions.atPin(pin);
        if (named.isEmpty() || state == FALSE) {
            return state;
        }
        decode(state);
        for (int index = 0; index < named.size(); index++) {
            int id = named.getInt(index);
            PathException.Points from = exception(id).from();
            if (from != null && from.pins().contains(pin) && from.takes(edge) && find(id) == NONE) {
                items.add((long) id << Integer.SIZE);
            }
        }
        return encode();
    }

    /** The state after passing a pin, or with {@code isNet} a net. */
    int advance(int state, int phase, int object, boolean isNet, int edge) {
        IntList named = isNet ? exceptions.atNet(object) : exceptions.atPin(object);
        if (state == FALSE || !anyThrough(named, object, isNet)) {
            return state;
        }
        decode(state);
        boolean advanced = false;
        for (int index = 0; index < named.size(); index++) {
            int id = named.getInt(index);
            PathException exception = exception(id);
            int at = find(id);
            int passed = at == NONE ? 0 : (int) items.getLong(at);
            if (passed >= exception.through().size() || (at == NONE && !startsFrom(exception, phase))) {
                continue;
            }
            PathException.Points next = exception.through().get(passed);
            if ((isNet ? next.nets() : next.pins()).contains(object) && next.takes(edge)) {
                advanced = true;
                if (at == NONE) {
                    items.add((long) id << Integer.SIZE | 1);
                } else {
                    items.set(at, items.getLong(at) + 1);
                }
            }
        }
        return advanced ? encode() : state;
    }

    /** Most exceptions name a pin as their start or end, which leaves a passing path's state alone. */
    private boolean anyThrough(IntList named, int object, boolean isNet) {
        for (int index = 0; index < named.size(); index++) {
            List<PathException.Points> through = exception(named.getInt(index)).through();
            for (int at = 0; at < through.size(); at++) {
                if ((isNet ? through.get(at).nets() : through.get(at).pins()).contains(object)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A path's end, for {@link #ruling}. Callers own and reuse one. */
    public static final class End {
        public int state;
        public int launchPhase;
        public int pin;
        public int edge;
        public int capturePhase;
    }

    /**
     * The strongest exception that a path matches for setup (late) or hold (early).
     *
     * @param onlyMulticycle for the setup multicycle that a hold check follows
     */
    public @Nullable PathException ruling(End end, int mode, boolean onlyMulticycle) {
        best = null;
        for (int state = end.state; state >= 0; state = states.get(state, REST)) {
            int id = states.get(state, ID);
            // Most of a long state is bound for other endpoints, which this tells without reading the exception.
            boolean mayEnd = soleEnds[id] == NONE || soleEnds[id] == end.pin;
            if (mayEnd && states.get(state, PASSED) == exception(id).through().size()) {
                consider(id, end, mode, onlyMulticycle);
            }
        }
        considerStateless(exceptions.atPin(end.pin), end, mode, onlyMulticycle);
        considerStateless(floating, end, mode, onlyMulticycle);
        return best;
    }

    private void considerStateless(IntList ids, End end, int mode, boolean onlyMulticycle) {
        for (int index = 0; index < ids.size(); index++) {
            PathException exception = exception(ids.getInt(index));
            if (exception.through().isEmpty() && startsFrom(exception, end.launchPhase)) {
                consider(ids.getInt(index), end, mode, onlyMulticycle);
            }
        }
    }

    private void consider(int id, End end, int mode, boolean onlyMulticycle) {
        PathException exception = exception(id);
        boolean multicycle = exception.kind() == PathException.Kind.MULTICYCLE;
        // A multicycle with neither option moves the setup edge; hold only follows.
        boolean applies = mode == LATE ? exception.setup() : exception.hold() && !(multicycle && exception.setup());
        if (!applies || (onlyMulticycle && !multicycle) || (exception.endEdges() >> end.edge & 1) == 0) {
            return;
        }
        PathException.Points to = exception.to();
        if (to != null && !(to.pins().contains(end.pin) && to.takes(end.edge)) && !names(to, end.capturePhase)) {
            return;
        }
        int rank = rank(exception);
        PathException rival = best;
        if (rival == null || rank > bestRank || (rank == bestRank && beats(exception, id, rival, mode))) {
            best = exception;
            bestRank = rank;
            bestId = id;
        }
    }

    /** SDC's precedence: the kind, then from a pin, to a pin, through, from a clock, to a clock. */
    private static int rank(PathException exception) {
        PathException.Points from = exception.from();
        PathException.Points to = exception.to();
        int kind = switch (exception.kind()) {
            case FALSE_PATH -> 128;
            case PATH_DELAY -> 64;
            case MULTICYCLE -> 0;
        };
        return kind
                + (from != null && !from.pins().isEmpty() ? 32 : 0)
                + (to != null && !to.pins().isEmpty() ? 16 : 0)
                + (exception.through().isEmpty() ? 0 : 8)
                + (from != null && !from.clocks().isEmpty() ? 4 : 0)
                + (to != null && !to.clocks().isEmpty() ? 2 : 0)
                + (exception.setup() == exception.hold() ? 0 : 1);
    }

    /** Of equal rank, a restatement replaces the earlier one; otherwise the tighter wins. */
    private boolean beats(PathException exception, int id, PathException rival, int mode) {
        boolean restated = Objects.equals(exception.from(), rival.from())
                && Objects.equals(exception.to(), rival.to())
                && exception.through().equals(rival.through());
        if (restated || exception.value() == rival.value()) {
            return id > bestId;
        }
        boolean leastIsTightest = mode == LATE || exception.kind() == PathException.Kind.MULTICYCLE;
        return leastIsTightest == (exception.value() < rival.value());
    }

    private static boolean startsFrom(PathException exception, int phase) {
        PathException.Points from = exception.from();
        return from == null || names(from, phase);
    }

    private static boolean names(PathException.Points points, int phase) {
        return phase >= 0 && points.clocks().contains(Clocks.clockOf(phase)) && points.takes(Clocks.edgeOf(phase));
    }

    private PathException exception(int id) {
        return requireNonNull(byId[id]);
    }

    private int find(int id) {
        for (int index = 0; index < items.size(); index++) {
            if (items.getLong(index) >> Integer.SIZE == id) {
                return index;
            }
        }
        return NONE;
    }

    private void decode(int first) {
        items.clear();
        for (int state = first; state != NONE; state = states.get(state, REST)) {
            items.add((long) states.get(state, ID) << Integer.SIZE | states.get(state, PASSED));
        }
    }

    private int encode() {
        Arrays.sort(items.elements(), 0, items.size());
        int state = NONE;
        for (int index = 0; index < items.size(); index++) {
            int id = (int) (items.getLong(index) >> Integer.SIZE);
            int passed = (int) items.getLong(index);
            if (isFalseForGood(exception(id), passed)) {
                return FALSE;
            }
            states.key[ID] = id;
            states.key[PASSED] = passed;
            states.key[REST] = state;
            state = states.intern();
        }
        return state;
    }

    private static boolean isFalseForGood(PathException exception, int passed) {
        return exception.kind() == PathException.Kind.FALSE_PATH
                && exception.setup()
                && exception.hold()
                && exception.to() == null
                && exception.endEdges() == PathException.BOTH_EDGES
                && passed == exception.through().size();
    }

    int size() {
        return states.size();
    }

    void clear() {
        states.clear();
    }
}
