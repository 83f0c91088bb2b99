package dev.slackline.engines.rebuffer;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** The library's plain buffers: those that may be taken out of a net, and those that may be put in. */
final class BufferCells {
    static final Option<List<String>> BUFFERS =
            Option.names("buffers", "The cells to buffer with; by default every buffer that is not dont_use.");

    private final Set<String> plain;
    private final List<Cell> usable;

    BufferCells(Timer timer, List<String> chosen) {
        Map<String, Macro> macros = timer.design().placement().technology().macros();
        ToIntFunction<Cell> supplies =
                cell -> requireNonNull(macros.get(cell.name())).powerPins().size();
        List<Cell> all = timer.options().late().cells().values().stream()
                .filter(cell -> cell.isBuffer()
                        && cell.arcs().size() == 1
                        && macros.containsKey(cell.name())
                        && timer.design().findCell(cell.name()) != null)
                .sorted(Comparator.comparing(Cell::name))
                .toList();
        // A buffer with a further supply is a level shifter or is always on, and is there for more than timing.
        int fewest = all.stream().mapToInt(supplies).min().orElse(0);
        List<Cell> plainCells =
                all.stream().filter(cell -> supplies.applyAsInt(cell) == fewest).toList();
        plain = plainCells.stream().map(Cell::name).collect(Collectors.toCollection(TreeSet::new));
        for (String name : chosen) {
            if (!plain.contains(name)) {
                throw new InputException(
                        Refusal.UNKNOWN_CELL,
                        "buffers names " + name + ", which is no buffer in both the library and the LEF."
                                + Spelling.suggest(name, plain));
            }
        }
        usable = plainCells.stream()
                .filter(cell -> chosen.isEmpty() ? timer.constraints().mayUse(cell) : chosen.contains(cell.name()))
                .toList();
        if (usable.isEmpty()) {
            throw new InputException(
                    Refusal.NO_BUFFER,
                    "No buffer is in both the library and the LEF, and not dont_use. Name one in buffers, or use the method pyramids.");
        }
    }

    boolean isPlain(Cell cell) {
        return plain.contains(cell.name());
    }

    List<Repeater> repeaters(double slew) {
        return usable.stream().map(cell -> Repeater.of(cell, slew)).toList();
    }
}
