package dev.slackline.engines.activity;

import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A cell's outputs and next states, in terms of its input pins and its present states alone. */
public final class CellFunctions {
    /** What the names of states start with. No pin's name has a space. */
    private static final String STATE = "state ";

    /** Bounds what definitions that refer to each other can grow to. */
    private static final int MOST_SUBSTITUTIONS = 64;

    private static final BoolExpr UNKNOWN = new BoolExpr.Variable("not known");

    private final Cell cell;
    private final Map<String, BoolExpr> states = new HashMap<>();
    private final List<Behaviour.Storage> storage = new ArrayList<>();
    private final @Nullable BoolExpr[] functions;
    private final BoolExpr[] floats;

    /** By output, twice the slot that it copies, and one more if it inverts; or -1. */
    private final int[] copies;

    /** By bit of storage, the inputs that act on it at once. */
    private final List<Set<String>> controls = new ArrayList<>();

    private final int[][] inputs;
    private final List<Object> signature = new ArrayList<>();
    private int substitutions;

    CellFunctions(Cell cell) {
        this.cell = cell;
        List<Behaviour.Storage> stated = cell.behaviour().storage();
        for (int bit = 0; bit < stated.size(); bit++) {
            states.put(stated.get(bit).state(), new BoolExpr.Variable(STATE + bit));
        }
        stated.forEach(bit -> addStorage(bit.map(STATE + storage.size(), this::expand)));
        boolean statesKnown =
                storage.stream().flatMap(bit -> bit.expressions().stream()).allMatch(each -> isKnown(each, true));
        functions = new BoolExpr[cell.slotCount()];
        floats = new BoolExpr[cell.slotCount()];
        copies = new int[cell.slotCount()];
        inputs = new int[cell.slotCount()][];
        Map<String, Integer> shown = new HashMap<>();
        for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
            BoolExpr own = definition(cell.pin(slot).name());
            BoolExpr function = own == null ? UNKNOWN : expand(own);
            floats[slot] = expand(Objects.requireNonNullElse(cell.pin(slot).threeState(), BoolExpr.Constant.FALSE));
            boolean known = isKnown(function, statesKnown) && isKnown(floats[slot], statesKnown);
            functions[slot] = known ? function : null;
            copies[slot] = known && floats[slot].equals(BoolExpr.Constant.FALSE)
                    ? copied(slot, Truth.of(function), shown)
                    : -1;
            inputs[slot] = known ? immediateInputs(function, floats[slot]) : new int[0];
            sign(known ? List.of(function, floats[slot]) : List.of());
        }
        signature.add(cell.kind());
    }

    private void addStorage(Behaviour.Storage bit) {
        Truth clock = Truth.of(bit.clock());
        Set<String> names = new TreeSet<>(bit.clock().names());
        names.removeIf(name -> clock != null && !clock.dependsOn(name));
        bit.clear().collectNames(names);
        bit.preset().collectNames(names);
        names.removeIf(name -> cell.sinkSlot(name) < 0);
        storage.add(bit);
        controls.add(names);
        signature.add(List.of(bit.isLatch(), bit.bothValue()));
        sign(bit.expressions());
    }

    private void sign(List<BoolExpr> expressions) {
        signature.add(expressions.stream()
                .map(each -> Objects.<Object>requireNonNullElse(Truth.of(each), each))
                .toList());
    }

    /** A second output that shows the same state copies the first. */
    private int copied(int slot, @Nullable Truth function, Map<String, Integer> shown) {
        if (function == null || !function.isLiteral()) {
            return -1;
        }
        String name = function.names().get(0);
        int inverts = function.inverts() ? 1 : 0;
        if (cell.sinkSlot(name) >= 0) {
            return cell.slotCount() == 2 && cell.twin(slot) < 0 ? inverts : -1;
        }
        Integer first = shown.putIfAbsent(name, 2 * slot + inverts);
        return first == null ? -1 : first ^ inverts;
    }

    private int[] immediateInputs(BoolExpr function, BoolExpr floating) {
        Set<String> names = new TreeSet<>(function.names());
        floating.collectNames(names);
        if (names.stream().anyMatch(name -> stateIndex(name) >= 0)) {
            controls.forEach(names::addAll);
        }
        return names.stream().mapToInt(cell::sinkSlot).filter(slot -> slot >= 0).toArray();
    }

    private @Nullable BoolExpr definition(String pin) {
        int slot = cell.driverSlot(pin);
        return cell.behaviour()
                .definitions()
                .getOrDefault(pin, slot < 0 ? null : cell.pin(slot).function());
    }

    private boolean isKnown(BoolExpr expression, boolean statesKnown) {
        return expression.names().stream()
                .allMatch(name -> cell.sinkSlot(name) >= 0 || (statesKnown && stateIndex(name) >= 0));
    }

    /** Puts their functions in place of outputs and internal pins. A name that has none stays. */
    public BoolExpr expand(BoolExpr expression) {
        substitutions = 0;
        return expression.substitute(this::meaning);
    }

    private BoolExpr meaning(String name) {
        BoolExpr state = states.get(name);
        if (state != null) {
            return state;
        }
        BoolExpr definition = cell.sinkSlot(name) >= 0 ? null : definition(name);
        return definition == null || ++substitutions > MOST_SUBSTITUTIONS
                ? new BoolExpr.Variable(name)
                : definition.substitute(this::meaning);
    }

    /** Null for a port, a black box or a memory. */
    public @Nullable BoolExpr function(int output) {
        return functions[output];
    }

    BoolExpr floatsWhen(int output) {
        return floats[output];
    }

    /** The slot that an output merely repeats or inverts, or -1. */
    int copiedSlot(int output) {
        return copies[output] >> 1;
    }

    boolean invertsCopy(int output) {
        return (copies[output] & 1) != 0;
    }

    /** Whether it is a buffer or an inverter. */
    boolean isRepeater() {
        return cell.slotCount() == 2 && cell.sinkCount() == 1 && copies[1] >= 0;
    }

    /** The input slots that reach an output with no clock edge between. Do not change the array. */
    int[] immediateInputs(int output) {
        return inputs[output];
    }

    List<Behaviour.Storage> storage() {
        return storage;
    }

    /** Whether an input is a clock, a clear or a preset of a bit of storage. */
    boolean controls(int bit, String input) {
        return controls.get(bit).contains(input);
    }

    /** Which bit of storage a variable is, or -1. */
    static int stateIndex(String name) {
        return name.startsWith(STATE) ? Integer.parseInt(name, STATE.length(), name.length(), 10) : -1;
    }

    /** Whether a cell with the same pins simulates exactly as this one. */
    boolean isSameAs(CellFunctions other) {
        return signature.equals(other.signature);
    }
}
