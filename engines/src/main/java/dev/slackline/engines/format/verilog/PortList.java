package dev.slackline.engines.format.verilog;

import dev.slackline.engines.format.text.Symbols;
import dev.slackline.engines.format.verilog.ModuleDef.Range;
import dev.slackline.engines.library.Direction;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ports that a module's header lists, which get their widths and directions from declarations further down. */
final class PortList {
    private record Part(int symbol, @Nullable Range select) {}

    /** A port made of nets with other names, or of parts of nets, is {@code composed}. */
    private record Listed(int symbol, boolean composed, List<Part> parts) {}

    private final VerilogLexer lexer;
    private final Symbols symbols;
    private final ModuleNets signals;
    private final ConstantExpressions constants;
    private final List<Listed> listed = new ArrayList<>();
    private final Map<Integer, Direction> directions = new HashMap<>();

    PortList(VerilogLexer lexer, Symbols symbols, ModuleNets signals, ConstantExpressions constants) {
        this.lexer = lexer;
        this.symbols = symbols;
        this.signals = signals;
        this.constants = constants;
    }

    void add(int symbol) {
        listed.add(new Listed(symbol, false, List.of(new Part(symbol, null))));
    }

    void direct(int symbol, Direction direction) {
        directions.put(symbol, direction);
    }

    /** Reads an entry of an old-style header: a name, a select, a concatenation, or one of them as {@code .name(...)}. */
    void readEntry() {
        List<Part> parts = new ArrayList<>();
        if (lexer.accept('.')) {
            int name = lexer.takeName("a port's name");
            lexer.expect('(');
            if (lexer.kind() != ')') {
                readParts(parts);
            }
            lexer.expect(')');
            listed.add(new Listed(name, true, parts));
        } else {
            readParts(parts);
            listed.add(new Listed(parts.get(0).symbol(), parts.size() > 1, parts));
        }
    }

    private void readParts(List<Part> parts) {
        boolean braced = lexer.accept('{');
        do {
            int symbol = lexer.takeName("a port's name");
            parts.add(new Part(symbol, lexer.kind() == '[' ? constants.range(true) : null));
        } while (braced && lexer.accept(','));
        if (braced) {
            lexer.expect('}');
        }
    }

    void resolve(ModuleDef module) {
        Set<String> names = new HashSet<>();
        Set<Integer> unlisted = new HashSet<>(directions.keySet());
        for (Listed port : listed) {
            IntArrayList bits = new IntArrayList();
            Direction direction = Direction.INOUT;
            Range range = null;
            for (Part part : port.parts()) {
                direction = direction(module, part.symbol());
                unlisted.remove(part.symbol());
                range = part.select() != null ? part.select() : signals.range(part.symbol());
                if (range == null) {
                    signals.addAll(part.symbol(), bits);
                } else {
                    signals.addSelected(part.symbol(), range, bits);
                }
            }
            if (bits.isEmpty()) {
                bits.add(ModuleDef.FLOATING);
            }
            if (port.composed()) {
                range = bits.size() == 1 ? null : new Range(bits.size() - 1, 0);
            }
            String name = range == null ? signals.scalarName(port.symbol()) : symbols.name(port.symbol());
            if (!names.add(name)) {
                throw lexer.errorAt(module.line, module.name + " lists the port " + name + " twice. Remove one.");
            }
            module.ports.add(new ModuleDef.Port(name, direction, range, bits));
        }
        if (!unlisted.isEmpty() && module.behaviour == null) {
            throw lexer.errorAt(
                    module.line,
                    symbols.name(unlisted.iterator().next()) + " has a direction, but is not in the port list of "
                            + module.name + ". Add it there.");
        }
    }

    private Direction direction(ModuleDef module, int symbol) {
        Direction direction = directions.get(symbol);
        if (direction == null && module.behaviour == null) {
            throw lexer.errorAt(
                    module.line,
                    "Port " + symbols.name(symbol) + " of " + module.name
                            + " has no direction. Declare it as input, output or inout.");
        }
        return direction == null ? Direction.UNKNOWN : direction;
    }
}
