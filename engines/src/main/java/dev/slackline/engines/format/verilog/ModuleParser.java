package dev.slackline.engines.format.verilog;

import static dev.slackline.engines.format.verilog.VerilogLexer.KEYWORD;
import static dev.slackline.engines.format.verilog.VerilogLexer.NAME;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.format.text.Symbols;
import dev.slackline.engines.format.verilog.ModuleDef.Range;
import dev.slackline.engines.library.Direction;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Parses one module, from just after its name to {@code endmodule}. */
final class ModuleParser {
    private final VerilogLexer lexer;
    private final ModuleDef module;
    private final ModuleNets signals;
    private final Warnings warnings;
    private final ConstantExpressions constants;
    private final NetExpressions expressions;
    private final PortList ports;
    private final InstanceParser instances;
    private final IntArrayList left = new IntArrayList();
    private final IntArrayList right = new IntArrayList();

    ModuleParser(VerilogLexer lexer, Symbols symbols, ModuleDef module, ModuleNets signals, Warnings warnings) {
        this.lexer = lexer;
        this.module = module;
        this.signals = signals;
        this.warnings = warnings;
        constants = new ConstantExpressions(lexer, module);
        expressions = new NetExpressions(lexer, symbols, module, signals, constants);
        ports = new PortList(lexer, symbols, signals, constants);
        instances = new InstanceParser(lexer, symbols, module, constants, expressions);
    }

    /** Marks the symbols that are, or in a part that is not read may be, the types of instances. */
    void parse(BitSet instantiated) {
        signals.begin(module);
        try {
            header();
            while (!lexer.is("endmodule")) {
                item();
            }
        } catch (NotStructural logic) {
            module.behaviour = logic.getMessage();
            module.behaviourLine = logic.line;
            while (!lexer.is("endmodule")) {
                if (lexer.kind() == Lexer.END) {
                    throw lexer.expected("'endmodule'");
                } else if (lexer.kind() == NAME) {
                    instantiated.set(lexer.symbol());
                }
                lexer.next();
            }
        }
        for (int instance = 0; instance < module.types.size(); instance++) {
            instantiated.set(module.types.getInt(instance));
        }
        ports.resolve(module);
        signals.end();
        lexer.next();
    }

    private void header() {
        if (lexer.accept('#')) {
            lexer.expect('(');
            if (lexer.kind() != ')') {
                parameters();
            }
            lexer.expect(')');
        }
        if (lexer.accept('(')) {
            if (atDirection()) {
                portDeclarations(true);
            } else {
                do {
                    if (lexer.kind() != ')') {
                        ports.readEntry();
                    }
                } while (lexer.accept(','));
            }
            lexer.expect(')');
        }
        lexer.expect(';');
    }

    private void item() {
        if (lexer.accept(';')) {
            return;
        }
        if (lexer.kind() != NAME && lexer.kind() != KEYWORD) {
            throw lexer.expected("a declaration, an instance or 'endmodule'");
        }
        String word = lexer.text();
        switch (lexer.kind() == KEYWORD || atLogicType() ? word : "") {
            case "" -> instances.parse();
            case "input", "output", "inout" -> portDeclarations(false);
            case "wire", "tri", "uwire", "reg", "logic", "wand", "wor", "triand", "trior", "tri0", "tri1", "trireg" ->
                nets(ModuleDef.FLOATING);
            case "supply0" -> nets(ModuleDef.ZERO);
            case "supply1" -> nets(ModuleDef.ONE);
            case "assign" -> assignments();
            case "tran" -> passSwitch();
            case "parameter", "localparam" -> parameters();
            case "defparam" -> defparam();
            case "specify" -> {
                warn("specify blocks", "This specify block is ignored. Delays come from Liberty.");
                lexer.skipPast("endspecify");
                return;
            }
            case "module", "macromodule" -> throw lexer.expected("'endmodule'");
            default -> throw new NotStructural("'" + word + "'", lexer.line());
        }
        lexer.expect(';');
    }

    private boolean atDirection() {
        return lexer.is("input") || lexer.is("output") || lexer.is("inout");
    }

    private void portDeclarations(boolean inHeader) {
        Direction direction = Direction.INPUT;
        Range range = null;
        do {
            if (atDirection()) {
                direction = Direction.valueOf(lexer.text().toUpperCase(Locale.ROOT));
                range = type();
            }
            int symbol = lexer.takeName("a port's name");
            signals.declare(symbol, range);
            ports.direct(symbol, direction);
            if (inHeader) {
                ports.add(symbol);
            }
        } while (lexer.accept(','));
    }

    /** Reads from a declaration's keyword up to its first name. */
    private @Nullable Range type() {
        do {
            lexer.next();
        } while (lexer.kind() == KEYWORD ? Keywords.QUALIFIERS.contains(lexer.text()) : atLogicType());
        return lexer.kind() == '[' ? constants.range(true) : null;
    }

    /** Verilog does not reserve {@code logic}, so it may also be the name that is being declared. */
    private boolean atLogicType() {
        return lexer.kind() == NAME && lexer.text().equals("logic") && lexer.startsDeclaration();
    }

    private void nets(int supply) {
        Range range = type();
        skipDelay();
        do {
            int symbol = lexer.takeName("a net's name");
            if (lexer.kind() == '[') {
                throw new NotStructural("an array of nets", lexer.line());
            }
            signals.declare(symbol, range);
            if (supply != ModuleDef.FLOATING || lexer.kind() == '=') {
                left.clear();
                signals.addAll(symbol, left);
                if (supply == ModuleDef.FLOATING) {
                    assignToLeft('=');
                } else {
                    for (int at = 0; at < left.size(); at++) {
                        join(left.getInt(at), supply);
                    }
                }
            }
        } while (lexer.accept(','));
    }

    private void assignments() {
        lexer.next();
        if (lexer.accept('(')) {
            skipList();
        }
        skipDelay();
        do {
            left.clear();
            expressions.read(left);
            assignToLeft('=');
        } while (lexer.accept(','));
    }

    /** Some tools join two inout nets with {@code tran}. */
    private void passSwitch() {
        lexer.next();
        lexer.accept(NAME);
        lexer.expect('(');
        left.clear();
        expressions.read(left);
        assignToLeft(',');
        lexer.expect(')');
    }

    /** The sides line up at the right. A short source is padded with zeros. */
    private void assignToLeft(char separator) {
        lexer.expect(separator);
        right.clear();
        expressions.readValue(right);
        boolean constant = true;
        for (int at = 0; at < right.size(); at++) {
            constant &= right.getInt(at) < 0;
        }
        if (left.size() != right.size() && !constant) {
            warn(
                    "width mismatches",
                    right.size() + " bits are assigned to " + left.size() + ". They are lined up at the right.");
        }
        int padding = right.size() > 0 && right.getInt(0) == ModuleDef.FLOATING ? ModuleDef.FLOATING : ModuleDef.ZERO;
        for (int at = 0; at < left.size(); at++) {
            int source = at + right.size() - left.size();
            int target = left.getInt(at);
            if (target < ModuleDef.FLOATING) {
                throw lexer.error("A constant is assigned to. Put a net on the left.");
            }
            join(target, source < 0 ? padding : right.getInt(source));
        }
    }

    private void join(int target, int source) {
        signals.checkSize(module.assigns.size() / 2);
        module.assigns.add(target);
        module.assigns.add(source);
    }

    private void skipDelay() {
        if (lexer.accept('#')) {
            warn("ignored delays", "This delay is ignored. Delays come from Liberty and the wires.");
            if (lexer.accept('(')) {
                skipList();
            } else {
                lexer.next();
            }
        }
    }

    private void skipList() {
        do {
            lexer.skipItem();
        } while (lexer.accept(','));
        lexer.expect(')');
    }

    private void parameters() {
        boolean local = false;
        do {
            while (lexer.kind() == KEYWORD && !lexer.is("endmodule")) {
                local = lexer.is("localparam") || (local && !lexer.is("parameter"));
                lexer.next();
            }
            if (lexer.kind() == '[') {
                boolean shaped = module.shapedByParameters;
                constants.range(true);
                module.shapedByParameters = shaped;
            }
            String name = lexer.text();
            lexer.takeName("a parameter's name");
            lexer.expect('=');
            long usual = constants.value();
            module.parameters.put(name, module.overrides.getOrDefault(name, usual));
            if (!local) {
                module.settable.add(name);
            }
        } while (lexer.accept(','));
    }

    private void defparam() {
        warn("defparam statements", "defparam is ignored. Parameters keep their defaults.");
        do {
            lexer.skipItem();
        } while (lexer.accept(','));
    }

    private void warn(String kind, String message) {
        warnings.at(module.file, lexer.line(), kind, message);
    }
}
