package dev.slackline.engines.format.verilog;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.PathSyntax;
import dev.slackline.engines.format.text.Symbols;
import dev.slackline.engines.format.verilog.ModuleDef.Range;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The nets of the module being parsed. One object serves a file's modules in turn. */
final class ModuleNets {
    /** The most bits that a module may declare or connect, and the most objects that a flat design may have. */
    static final int MOST_OBJECTS = 1 << 26;

    private static final int UNDECLARED = -1;

    private final Symbols symbols;
    private final VerilogLexer lexer;
    private final Warnings warnings;
    private final IntArrayList declared = new IntArrayList();
    private Map<Integer, Range> ranges = new HashMap<>();
    /** By symbol: a scalar's bit, or for a bus, -2 less its leftmost bit. */
    private int[] places = new int[0];

    private ModuleDef module = new ModuleDef("", "", 0);

    ModuleNets(Symbols symbols, VerilogLexer lexer, Warnings warnings) {
        this.symbols = symbols;
        this.lexer = lexer;
        this.warnings = warnings;
    }

    void begin(ModuleDef next) {
        for (int index = 0; index < declared.size(); index++) {
            places[declared.getInt(index)] = UNDECLARED;
        }
        declared.clear();
        ranges = new HashMap<>();
        module = next;
    }

    boolean isDeclared(int symbol) {
        return symbol >= 0 && symbol < places.length && places[symbol] != UNDECLARED;
    }

    @Nullable
    Range range(int symbol) {
        return isDeclared(symbol) && places[symbol] < 0 ? ranges.get(symbol) : null;
    }

    /** A net may be declared again, as a port is by {@code wire}, but not with other indices. */
    void declare(int symbol, @Nullable Range range) {
        if (isDeclared(symbol)) {
            Range known = range(symbol);
            if (range != null && (known == null || known.left() != range.left() || known.right() != range.right())) {
                throw lexer.error(symbols.name(symbol) + " was declared or used above with another width."
                        + " Give it one range, before its first use.");
            }
            return;
        }
        places = Columns.fit(places, symbol + 1, UNDECLARED);
        declared.add(symbol);
        if (range == null) {
            places[symbol] = module.bitNames.size();
            module.bitNames.add(symbols.name(symbol));
            return;
        }
        checkSize(module.bitNames.size() + (long) range.width());
        places[symbol] = -2 - module.bitNames.size();
        ranges.put(symbol, range);
        module.bitNames.addAll(BusBits.names(symbols.name(symbol), range.left(), range.right()));
    }

    /** Adds the bits of a whole net. One that is not declared is an implicit scalar. */
    void addAll(int symbol, IntArrayList bits) {
        declare(symbol, null);
        Range range = range(symbol);
        if (range == null) {
            bits.add(places[symbol]);
        } else {
            addSelected(symbol, range, bits);
        }
    }

    void addSelected(int symbol, Range selected, IntArrayList bits) {
        Range range = range(symbol);
        String name = symbols.name(symbol);
        if (range == null && isDeclared(symbol) && selected.left() == 0 && selected.right() == 0) {
            bits.add(places[symbol]);
            return;
        }
        if (range == null) {
            throw lexer.error(name + " is indexed, but is not a bus. Declare it with a range, before its first use.");
        }
        if (!range.holds(selected.left()) || !range.holds(selected.right())) {
            throw lexer.error("An index is outside " + name + "[" + range.left() + ":" + range.right()
                    + "]. Correct it, or widen the bus.");
        }
        checkSize(bits.size() + (long) selected.width());
        for (int offset = 0; offset < selected.width(); offset++) {
            bits.add(-2 - places[symbol] + Math.abs(selected.index(offset) - range.left()));
        }
    }

    void checkSize(long bits) {
        if (bits > MOST_OBJECTS) {
            throw lexer.error("The module has over " + MOST_OBJECTS + " bits. Check its ranges and repeat counts.");
        }
    }

    /** The name of a scalar, which must not be that of a bus's bit once its escape is dropped. */
    String scalarName(int symbol) {
        String name = symbols.name(symbol);
        String bus = ranges.isEmpty() ? null : BusBits.bus(name);
        Range range = bus == null ? null : range(symbols.find(bus));
        return range != null && range.holds(BusBits.index(name)) ? PathSyntax.besideBusBit(name) : name;
    }

    /** Renames the scalars that look like a bit of one of the module's buses. */
    void end() {
        for (int index = 0; !ranges.isEmpty() && index < declared.size(); index++) {
            int symbol = declared.getInt(index);
            String name = places[symbol] < 0 ? symbols.name(symbol) : scalarName(symbol);
            if (!name.equals(symbols.name(symbol))) {
                module.bitNames.set(places[symbol], name);
                warnings.at(
                        module.file,
                        module.line,
                        "renamed objects",
                        "Module " + module.name + " has both a bus bit and an escaped net " + symbols.name(symbol)
                                + ". The escaped one is called " + name + ".");
            }
        }
    }
}
