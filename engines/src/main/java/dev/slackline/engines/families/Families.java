package dev.slackline.engines.families;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.timing.Timer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a timer's library into {@link Family families}. Cells are <em>equivalent</em> if they have the same pins, functions
 * and kinds of arc. A library has equivalents for other purposes than drive, such as delay cells, clock buffers and
 * always-on buffers, and only their names tell. So a family also shares its name, but for the drive strength.
 */
public final class Families {
    /** Functions of more variables than this are equal only if they are written alike. */
    private static final int MOST_VARIABLES = 12;

    /** The first that a name has: as in NAND2_X1 and buf_1; as in INVXL, NAND2x1p5_R and BUFx4f_R; or else any number. */
    private static final List<Pattern> DRIVES = List.of(
            Pattern.compile("_[xX]?\\d+$"),
            Pattern.compile("(?<![uU])[xX](\\d*[pP]?\\d+f?|L)(?=_|$)"),
            Pattern.compile("[pP]?\\d+"));

    private record Series(String library, String stem) {}

    private final Timer timer;
    private final Map<String, List<Cell>> byFunction = new LinkedHashMap<>();
    private final IdentityHashMap<Cell, List<Cell>> equivalents = new IdentityHashMap<>();
    private final IdentityHashMap<Cell, Family> fitted = new IdentityHashMap<>();

    /** Fits a family when it is first asked for, to the timer's late tables. */
    public Families(Timer timer) {
        this.timer = timer;
        for (Cell cell : new TreeMap<>(timer.design().library().cells()).values()) {
            List<Cell> alike = byFunction.computeIfAbsent(signature(cell), key -> new ArrayList<>());
            alike.add(cell);
            equivalents.put(cell, alike);
        }
    }

    /** A port or a black box is alone in its own. */
    public Family of(Cell cell) {
        Family family = fitted.get(cell);
        if (family == null) {
            family = new Family(equivalents(cell).stream()
                    .filter(other -> series(other).equals(series(cell)))
                    .map(timer.topology()::model)
                    .toList());
            for (Cell member : family.cells()) {
                fitted.put(member, family);
            }
        }
        return family;
    }

    /** Those with a delay, by their weakest cells' names. */
    public List<Family> all() {
        return byFunction.values().stream()
                .flatMap(List::stream)
                .filter(cell -> cell.arcs().stream().anyMatch(arc -> !arc.type().isCheck()))
                .map(this::of)
                .distinct()
                .sorted(Comparator.comparing(family -> family.cells().get(0).name()))
                .toList();
    }

    /**
     * What may stand in for a cell, itself included, by name: its family, and its equivalents in other libraries for the
     * same supply, as those of another threshold are. With {@code anyName}, also the other equivalents in its own.
     */
    public List<Cell> substitutes(Cell cell, boolean anyName) {
        Series own = series(cell);
        return equivalents(cell).stream()
                .filter(other -> Double.compare(supply(other), supply(cell)) == 0)
                .filter(other -> series(other).equals(own)
                        // Libraries say more of a register than is kept here, such as its next state.
                        || (cell.kind() == Cell.Kind.COMBINATIONAL && anyName)
                        || (!series(other).library().equals(own.library()) && isCounterpart(other, cell)))
                .toList();
    }

    /** Thresholds show as a letter or two in the name. Of another library's equivalents, the nearest in name are meant. */
    private boolean isCounterpart(Cell other, Cell cell) {
        ToIntFunction<Cell> likeness =
                each -> likeness(series(each).stem(), series(cell).stem());
        return equivalents(cell).stream()
                .filter(rival -> series(rival).library().equals(series(other).library()))
                .allMatch(rival -> likeness.applyAsInt(rival) <= likeness.applyAsInt(other));
    }

    /** Minus the characters that are in neither their common start nor their common end. */
    private static int likeness(String a, String b) {
        int most = Math.min(a.length(), b.length());
        int start = 0;
        while (start < most && a.charAt(start) == b.charAt(start)) {
            start++;
        }
        int end = 0;
        while (end < most - start && a.charAt(a.length() - 1 - end) == b.charAt(b.length() - 1 - end)) {
            end++;
        }
        return 2 * (start + end) - a.length() - b.length();
    }

    private double supply(Cell cell) {
        return timer.topology().model(cell).cell(LATE).traits().origin().supply();
    }

    private List<Cell> equivalents(Cell cell) {
        return equivalents.getOrDefault(cell, List.of(cell));
    }

    private static Series series(Cell cell) {
        String stem = DRIVES.stream()
                .map(drive -> drive.matcher(cell.name()))
                .filter(Matcher::find)
                .map(drive -> drive.replaceAll(""))
                .findFirst()
                .orElse(cell.name());
        return new Series(cell.traits().origin().library(), stem);
    }

    private static String signature(Cell cell) {
        StringBuilder text = new StringBuilder()
                .append(cell.kind())
                .append(new TreeSet<>(cell.terminals().power()));
        boolean known = cell.slotCount() > cell.sinkCount();
        for (int slot = 0; slot < cell.slotCount(); slot++) {
            CellPin pin = cell.pin(slot);
            text.append(' ')
                    .append(pin.name())
                    .append(pin.direction())
                    .append(truth(pin.function()))
                    .append(truth(pin.threeState()));
            known &= slot < cell.sinkCount() || pin.function() != null || cell.kind() != Cell.Kind.COMBINATIONAL;
        }
        Set<String> arcs = new TreeSet<>();
        cell.arcs().stream()
                .filter(arc -> arc.type() != Arc.Type.MIN_PULSE_WIDTH)
                .forEach(arc -> arcs.add(arc.from() + " " + arc.to() + " " + arc.type()));
        // Nothing can be said to do what a cell with no function does.
        return known ? text.append(arcs).toString() : cell.name();
    }

    private static String truth(@Nullable BoolExpr function) {
        if (function == null) {
            return "-";
        }
        Set<String> found = new TreeSet<>();
        function.collectNames(found);
        List<String> names = List.copyOf(found);
        if (names.size() > MOST_VARIABLES) {
            return function.toString();
        }
        BitSet rows = new BitSet();
        IntStream.range(0, 1 << names.size())
                .filter(row -> function.holds(name -> (row >> names.indexOf(name) & 1) == 1))
                .forEach(rows::set);
        return names + HexFormat.of().formatHex(rows.toByteArray());
    }
}
