package dev.slackline.engines.format.lef;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.PathSyntax;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.WordLexer;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.layout.Technology;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads LEF files into one {@link Technology}. Of two definitions of a name, the first counts. */
public final class LefReader {
    private static final double FF_PER_PF = 1000;
    private static final double OHM_PER_KOHM = 1000;
    /** The statements that bear on neither cells nor wire estimates. */
    private static final Set<String> RULES = Set.of(
            "VERSION",
            "DIVIDERCHAR",
            "NAMESCASESENSITIVE",
            "MANUFACTURINGGRID",
            "USEMINSPACING",
            "CLEARANCEMEASURE",
            "FIXEDMASK",
            "MAXVIASTACK",
            "NOWIREEXTENSIONATPIN",
            "MINFEATURE",
            "DIELECTRIC",
            "UNIVERSALNOISEMARGIN");

    private final Map<String, Macro> macros = new LinkedHashMap<>();
    private final Map<String, Technology.Site> sites = new LinkedHashMap<>();
    private final Map<String, Technology.Layer> layers = new LinkedHashMap<>();
    private final Warnings warnings;

    private LefReader(Warnings warnings) {
        this.warnings = warnings;
    }

    public static Technology read(List<SourceFile> files, Warnings warnings) {
        LefReader reader = new LefReader(warnings);
        for (SourceFile file : files) {
            try (WordLexer words = new WordLexer(file, WordLexer.Dialect.LEF_DEF)) {
                reader.readFile(words);
            }
        }
        return new Technology(
                Collections.unmodifiableMap(reader.macros),
                Collections.unmodifiableMap(reader.sites),
                List.copyOf(reader.layers.values()));
    }

    /** Reads the value of {@code BUSBITCHARS}, which DEF has too. */
    public static PathSyntax busBitChars(WordLexer words, PathSyntax syntax) {
        String marks = words.take("two characters in quotes");
        if (marks.length() != 2) {
            throw words.error("BUSBITCHARS needs two characters. Write it like \"[]\".");
        }
        words.expect(";");
        return new PathSyntax(syntax.divider(), marks.charAt(0), marks.charAt(1));
    }

    /** Passes the rest of a {@code BEGINEXT} block, which DEF has too. */
    public static void skipExtension(WordLexer words) {
        while (!words.accept("ENDEXT")) {
            words.skip("'ENDEXT'");
        }
    }

    private void readFile(WordLexer words) {
        PathSyntax syntax = PathSyntax.USUAL;
        words.next();
        if (words.atEnd()) {
            throw words.error("The file has no LEF statement. Check that it is the right file.");
        }
        while (!words.atEnd()) {
            if (words.accept(";")) {
                continue;
            }
            int line = words.line();
            String keyword = words.take("a LEF statement").toUpperCase(Locale.ROOT);
            switch (keyword) {
                case "MACRO" -> add(new MacroParser(words, syntax).parse(), words.fileName(), line);
                case "LAYER" -> layer(words);
                case "SITE" -> site(words);
                case "BUSBITCHARS" -> syntax = busBitChars(words, syntax);
                case "VIA", "VIARULE", "NONDEFAULTRULE", "ARRAY" -> words.skipBlock(words.take("a name"));
                case "UNITS", "PROPERTYDEFINITIONS", "SPACING", "IRDROP", "NOISETABLE", "CORRECTIONTABLE" ->
                    words.skipBlock(keyword);
                case "BEGINEXT" -> skipExtension(words);
                case "END" -> words.expect("LIBRARY");
                default -> skipRule(words, keyword, line);
            }
        }
    }

    private static void skipRule(WordLexer words, String keyword, int line) {
        if (!RULES.contains(keyword) && !keyword.contains("ANTENNA") && !keyword.startsWith("EDGERATE")) {
            throw words.errorAt(line, WordLexer.quote(keyword) + " is no LEF statement. Correct or remove it.");
        }
        words.skipStatement();
    }

    private void add(Macro macro, String file, int line) {
        Macro known = macros.putIfAbsent(macro.name(), macro);
        if (known != null && !known.equals(macro)) {
            warnings.at(
                    file,
                    line,
                    "repeated macros",
                    "Macro " + macro.name() + " is defined again, differently. The first definition is used.");
        }
    }

    private void site(WordLexer words) {
        String name = words.take("the site's name");
        double[] size = {0, 0};
        while (!words.accept("END")) {
            if (words.accept("SIZE")) {
                size = MacroParser.size(words);
            }
            words.skipStatement();
        }
        MacroParser.expectName(words, name);
        sites.putIfAbsent(name, new Technology.Site(size[0], size[1]));
    }

    private void layer(WordLexer words) {
        String name = words.take("the layer's name");
        boolean routing = false;
        boolean inCurrentTable = false;
        double width = Double.NaN;
        double ohmPerSquare = Double.NaN;
        double pfPerArea = Double.NaN;
        double pfPerEdge = Double.NaN;
        while (!words.accept("END")) {
            if (words.accept("TYPE")) {
                routing = words.is("ROUTING");
            } else if (words.accept("ACCURRENTDENSITY") || words.accept("DCCURRENTDENSITY")) {
                // A table of current limits has a WIDTH statement of its own.
                words.skip("a kind of limit");
                inCurrentTable = !words.atNumber();
            } else if (words.accept("TABLEENTRIES")) {
                inCurrentTable = false;
            } else if (!inCurrentTable && words.accept("WIDTH")) {
                width = words.takeNumber("the width");
            } else if (words.accept("RESISTANCE")) {
                ohmPerSquare = figure(words, "RPERSQ", ohmPerSquare);
            } else if (words.accept("CAPACITANCE")) {
                pfPerArea = figure(words, "CPERSQDIST", pfPerArea);
            } else if (words.accept("EDGECAPACITANCE")) {
                pfPerEdge = words.takeNumber("the edge capacitance");
            }
            words.skipStatement();
        }
        MacroParser.expectName(words, name);
        if (routing) {
            double plate = pfPerArea * width;
            double pfPerUm = Double.isNaN(pfPerEdge) ? plate : 2 * pfPerEdge + (Double.isNaN(plate) ? 0 : plate);
            double ohmPerUm = width > 0 ? ohmPerSquare / width : Double.NaN;
            layers.putIfAbsent(name, new Technology.Layer(ohmPerUm / OHM_PER_KOHM, pfPerUm * FF_PER_PF));
        }
    }

    private double figure(WordLexer words, String keyword, double fallback) {
        if (!words.accept(keyword)) {
            return fallback;
        }
        if (words.is("PWL")) {
            warnings.at(
                    words.fileName(),
                    words.line(),
                    "piecewise layer figures",
                    keyword + " PWL is not supported, and is ignored. Set wire_r and wire_c instead.");
            return fallback;
        }
        return words.takeNumber(keyword);
    }
}
