package dev.slackline.engines.format.verilog;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.Symbols;
import dev.slackline.engines.library.Library;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Parses a module again for each set of parameters that its instances give it, as {@code adder#(W=8)}, and points them
 * there. A netlist that sets none pays nothing.
 */
final class Variants {
    private static final int MOST_VARIANTS = 10_000;

    private final List<SourceFile> files;
    private final Symbols symbols;
    private final Map<String, ModuleDef> modules;
    private final Library library;
    private final Warnings warnings;
    /** By module, its tokens after its name, on their lines of the file, with macros expanded. */
    private final Map<String, String> texts = new HashMap<>();

    private int count;

    Variants(
            List<SourceFile> files,
            Symbols symbols,
            Map<String, ModuleDef> modules,
            Library library,
            Warnings warnings) {
        this.files = files;
        this.symbols = symbols;
        this.modules = modules;
        this.library = library;
        this.warnings = warnings;
    }

    void elaborate(ModuleDef top) {
        if (modules.values().stream().allMatch(module -> module.settings.isEmpty())) {
            return;
        }
        Set<ModuleDef> reached = new HashSet<>(Set.of(top));
        Deque<ModuleDef> waiting = new ArrayDeque<>(reached);
        while (!waiting.isEmpty()) {
            ModuleDef parent = waiting.remove();
            changes(parent).forEach((instance, values) -> retype(parent, instance, values));
            for (int instance = 0; instance < parent.types.size(); instance++) {
                ModuleDef child = modules.get(type(parent, instance));
                if (child != null && reached.add(child)) {
                    waiting.add(child);
                }
            }
        }
    }

    private String type(ModuleDef parent, int instance) {
        return symbols.name(parent.types.getInt(instance));
    }

    /** By instance, the values that it gives to a module's parameters. */
    private Map<Integer, Map<String, Long>> changes(ModuleDef parent) {
        Map<Integer, Map<String, Long>> changes = new TreeMap<>();
        for (ModuleDef.Setting setting : parent.settings) {
            ModuleDef child = modules.get(type(parent, setting.instance()));
            if (child == null || !isVariable(child)) {
                continue;
            }
            String name = setting.name() == null && setting.position() < child.settable.size()
                    ? child.settable.get(setting.position())
                    : setting.name();
            if (name == null || !child.settable.contains(name)) {
                throw InputException.at(
                        parent.file,
                        parent.lines.getInt(setting.instance()),
                        "This instance sets a parameter that " + child.name + " lacks. It has " + child.settable + ".");
            }
            changes.computeIfAbsent(setting.instance(), key -> new TreeMap<>()).put(name, setting.value());
        }
        return changes;
    }

    /** Whether parameters shape a netlist, or may be passed down to one. */
    private boolean isVariable(ModuleDef module) {
        return (module.shapedByParameters || !module.settings.isEmpty())
                && module.behaviour == null
                && !library.cells().containsKey(module.name);
    }

    private void retype(ModuleDef parent, int instance, Map<String, Long> values) {
        ModuleDef usual = requireNonNull(modules.get(type(parent, instance)));
        if (usual.parameters.entrySet().containsAll(values.entrySet())) {
            return;
        }
        String list = values.toString();
        String name = usual.name + "#(" + list.substring(1, list.length() - 1) + ")";
        if (!modules.containsKey(name)) {
            if (++count > MOST_VARIANTS) {
                throw InputException.at(
                        parent.file,
                        parent.lines.getInt(instance),
                        "Parameters make over " + MOST_VARIANTS + " modules. Look for one that contains itself.");
            }
            modules.put(name, parse(usual, name, values));
        }
        parent.types.set(instance, symbols.intern(name));
    }

    private ModuleDef parse(ModuleDef usual, String name, Map<String, Long> values) {
        if (texts.isEmpty()) {
            readTexts();
        }
        ModuleDef variant = new ModuleDef(name, usual.file, usual.line);
        variant.overrides.putAll(values);
        SourceFile text = SourceFile.of(usual.file, "\n".repeat(usual.line - 1) + texts.get(usual.name));
        try (VerilogLexer lexer = new VerilogLexer(text, symbols, new Directives(files, warnings))) {
            lexer.next();
            new ModuleParser(lexer, symbols, variant, new ModuleNets(symbols, lexer, warnings), warnings)
                    .parse(new BitSet());
        }
        return variant;
    }

    private void readTexts() {
        // The first reading has given the directives' warnings.
        Directives directives = new Directives(files, new Warnings());
        for (SourceFile file : files) {
            try (VerilogLexer lexer = new VerilogLexer(file, symbols, directives)) {
                for (lexer.next(); lexer.kind() != Lexer.END; lexer.next()) {
                    if (lexer.is("module") || lexer.is("macromodule")) {
                        readText(lexer);
                    }
                }
            }
        }
    }

    private void readText(VerilogLexer lexer) {
        int line = lexer.line();
        lexer.next();
        ModuleDef module = modules.get(lexer.text());
        if (module == null || module.line != line || !module.file.equals(lexer.fileName()) || !isVariable(module)) {
            return;
        }
        StringBuilder text = new StringBuilder();
        while (!lexer.is("endmodule") && lexer.kind() != Lexer.END) {
            lexer.next();
            text.append("\n".repeat(lexer.line() - line))
                    .append(lexer.kind() == VerilogLexer.NAME ? "\\" : "")
                    .append(lexer.text())
                    .append(' ');
            line = lexer.line();
        }
        texts.putIfAbsent(module.name, text.toString());
    }
}
