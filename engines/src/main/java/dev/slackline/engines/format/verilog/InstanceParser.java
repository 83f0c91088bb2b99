package dev.slackline.engines.format.verilog;

import dev.slackline.engines.format.text.Symbols;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Parses a module's instantiations, up to their semicolons. */
final class InstanceParser {
    private final VerilogLexer lexer;
    private final Symbols symbols;
    private final ModuleDef module;
    private final ConstantExpressions constants;
    private final NetExpressions expressions;
    private final BitSet taken = new BitSet();

    InstanceParser(
            VerilogLexer lexer, Symbols symbols, ModuleDef module, ConstantExpressions constants, NetExpressions nets) {
        this.lexer = lexer;
        this.symbols = symbols;
        this.module = module;
        this.constants = constants;
        this.expressions = nets;
    }

    void parse() {
        int line = lexer.line();
        int type = lexer.takeName("a cell's name");
        if (symbols.name(type).startsWith("always_")) {
            throw new NotStructural("'" + symbols.name(type) + "'", line);
        }
        List<ModuleDef.Setting> settings = lexer.accept('#') ? settings() : List.of();
        do {
            if (lexer.kind() == '(') {
                throw new NotStructural("an instance of " + symbols.name(type) + " with no name", line);
            }
            int instance = module.types.size();
            int name = lexer.takeName("an instance's name");
            if (taken.get(name)) {
                throw lexer.error(module.name + " has two instances called " + symbols.name(name) + ". Rename one.");
            }
            taken.set(name);
            if (lexer.kind() == '[') {
                module.arrays.put(instance, constants.range(true));
            }
            connections();
            module.types.add(type);
            module.instanceNames.add(name);
            module.lines.add(line);
            module.connectionEnds.add(module.connectionPorts.size());
            for (int index = 0; index < settings.size(); index++) {
                ModuleDef.Setting setting = settings.get(index);
                module.settings.add(new ModuleDef.Setting(instance, setting.name(), index, setting.value()));
            }
        } while (lexer.accept(','));
    }

    private List<ModuleDef.Setting> settings() {
        List<ModuleDef.Setting> settings = new ArrayList<>();
        if (!lexer.accept('(')) {
            lexer.next();
            return settings;
        }
        while (lexer.kind() != ')') {
            String name = lexer.accept('.') ? symbols.name(lexer.takeName("a parameter's name")) : null;
            settings.add(new ModuleDef.Setting(0, name, 0, constants.value()));
            if (!lexer.accept(',')) {
                break;
            }
        }
        lexer.expect(')');
        return settings;
    }

    private void connections() {
        lexer.expect('(');
        boolean named = lexer.kind() == '.';
        while (lexer.kind() != ')') {
            int port = ModuleDef.POSITIONAL;
            if (named) {
                lexer.expect('.');
                port = lexer.takeName("a pin's name");
                lexer.expect('(');
            }
            if (lexer.kind() != ')' && lexer.kind() != ',') {
                expressions.readValue(module.connectedBits);
            }
            if (named) {
                lexer.expect(')');
            }
            module.connectionPorts.add(port);
            module.bitEnds.add(module.connectedBits.size());
            if (!lexer.accept(',')) {
                break;
            }
        }
        lexer.expect(')');
    }
}
