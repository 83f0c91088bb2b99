package dev.slackline.engines.format.verilog;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.Symbols;
import dev.slackline.engines.layout.Technology;
import dev.slackline.engines.library.Library;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads structural Verilog in two steps. The first needs no library, so it can run while that is being read. */
public final class VerilogReader {
    private static final int MOST_NAMED = 10;

    private final Symbols symbols = new Symbols();
    private final Map<String, ModuleDef> modules = new LinkedHashMap<>();
    private final BitSet instantiated = new BitSet();
    private final List<SourceFile> files;

    private VerilogReader(List<SourceFile> files) {
        this.files = files;
        for (String keyword : Keywords.ALL) {
            symbols.intern(keyword);
        }
    }

    /** Parses one or more files. A macro holds from its definition on, through the later files. */
    public static VerilogReader parse(List<SourceFile> files, Warnings warnings) {
        VerilogReader reader = new VerilogReader(files);
        Directives directives = new Directives(files, warnings);
        for (SourceFile file : files) {
            try (VerilogLexer lexer = new VerilogLexer(file, reader.symbols, directives)) {
                reader.parseFile(lexer, warnings);
            }
        }
        return reader;
    }

    /** Flattens the module {@code top}, or else the one that nothing instantiates. */
    public Design link(@Nullable String top, Library library, Technology technology, Warnings warnings) {
        ModuleDef module = top == null ? soleTop(library) : modules.get(top);
        if (module == null) {
            throw new InputException(
                    Refusal.BAD_SETTING,
                    "top is " + top + ", but the Verilog has no such module."
                            + Spelling.suggest(String.valueOf(top), modules.keySet()));
        }
        if (module.behaviour != null) {
            throw InputException.at(
                    module.file,
                    module.behaviourLine,
                    "Module " + module.name + " uses " + module.behaviour
                            + ", so it is not a netlist of cells. Synthesise it to the library first.");
        }
        new Variants(files, symbols, modules, library, warnings).elaborate(module);
        Design design = new Design(module.name, library, technology);
        new Flattener(design, warnings).flatten(new Linker(symbols, modules, design, warnings).link(module));
        return design;
    }

    private void parseFile(VerilogLexer lexer, Warnings warnings) {
        ModuleNets signals = new ModuleNets(symbols, lexer, warnings);
        lexer.next();
        while (lexer.kind() != Lexer.END) {
            if (lexer.is("module") || lexer.is("macromodule")) {
                int line = lexer.line();
                lexer.next();
                ModuleDef module =
                        new ModuleDef(symbols.name(lexer.takeName("a module's name")), lexer.fileName(), line);
                new ModuleParser(lexer, symbols, module, signals, warnings).parse(instantiated);
                add(module, warnings);
            } else if (lexer.is("primitive")) {
                lexer.skipPast("endprimitive");
            } else if (!lexer.accept(';')) {
                throw lexer.expected("'module'");
            }
        }
    }

    private void add(ModuleDef module, Warnings warnings) {
        ModuleDef known = modules.get(module.name);
        if (known == null || (known.isStub() && !module.isStub())) {
            modules.put(module.name, module);
        } else if (!module.isStub()) {
            warnings.at(
                    module.file,
                    module.line,
                    "repeated modules",
                    "Module " + module.name + " is defined again. The one at " + known.file + ":" + known.line
                            + " is used.");
        }
    }

    private ModuleDef soleTop(Library library) {
        List<ModuleDef> tops = new ArrayList<>();
        for (ModuleDef module : modules.values()) {
            if (!instantiated.get(symbols.find(module.name)) && !library.cells().containsKey(module.name)) {
                tops.add(module);
            }
        }
        if (tops.size() > 1 && !tops.stream().allMatch(ModuleDef::isStub)) {
            tops.removeIf(ModuleDef::isStub);
        }
        if (tops.isEmpty()) {
            throw InputException.at(
                    files.get(0).name(),
                    1,
                    modules.isEmpty()
                            ? "The Verilog has no module. Check that it is the right file."
                            : "Every module is a library cell or is instantiated. Name the top one with the setting top.");
        }
        if (tops.size() > 1) {
            List<String> names =
                    tops.stream().limit(MOST_NAMED).map(module -> module.name).toList();
            throw InputException.at(
                    tops.get(1).file,
                    tops.get(1).line,
                    "Nothing instantiates " + tops.size() + " modules: " + String.join(", ", names)
                            + ". Name the top one with the setting top.");
        }
        return tops.get(0);
    }
}
