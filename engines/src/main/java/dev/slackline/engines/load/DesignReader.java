package dev.slackline.engines.load;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.characterization.CharacterizationReader;
import dev.slackline.engines.format.def.DefReader;
import dev.slackline.engines.format.def.DefSource;
import dev.slackline.engines.format.lef.LefReader;
import dev.slackline.engines.format.liberty.LibraryPair;
import dev.slackline.engines.format.maps.MapReader;
import dev.slackline.engines.format.spef.SpefReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.verilog.VerilogReader;
import dev.slackline.engines.layout.Technology;
import dev.slackline.engines.platform.PlatformFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a design from files given in any order. Those that do not depend on each other are read side by side. */
public final class DesignReader {
    /** Of every kind of file that a design is read from. */
    public static final List<String> EXTENSIONS = List.of(
            "lib",
            "v",
            "sdc",
            "tcl",
            "spef",
            "sdf",
            "lef",
            "def",
            "vcd",
            "saif",
            MapReader.EXTENSION,
            PlatformFile.EXTENSION,
            CharacterizationReader.EXTENSION);

    /**
     * The settings that bear on loading.
     *
     * @param top {@code null} for the one module that nothing instantiates
     * @param minLib names the one of the files that serves only early timing, as {@code maxLib} does for late
     */
    public record Options(
            @Nullable String top,
            @Nullable String minLib,
            @Nullable String maxLib) {}

    private final Map<String, List<SourceFile>> byExtension = new HashMap<>();
    private final Options options;
    private final Warnings warnings;

    private DesignReader(List<SourceFile> files, Options options, Warnings warnings) {
        this.options = options;
        this.warnings = warnings;
        for (String extension : EXTENSIONS) {
            byExtension.put(extension, new ArrayList<>());
        }
        for (SourceFile file : files) {
            List<SourceFile> alike = byExtension.get(file.extension());
            if (alike == null) {
                throw new InputException(
                        Refusal.BAD_FILE,
                        file.name() + ": Its extension does not tell its format. Name it ."
                                + String.join(", .", EXTENSIONS) + ", with or without .gz.");
            }
            alike.add(file);
        }
    }

    public static LoadedDesign read(List<SourceFile> files, Options options, LibraryCache cache, Warnings warnings) {
        DesignReader reader = new DesignReader(files, options, warnings);
        reader.checkComplete();
        ExecutorService threads =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), task -> {
                    Thread thread = new Thread(task, "slackline-reader");
                    thread.setDaemon(true);
                    return thread;
                });
        try {
            return reader.load(cache, threads);
        } finally {
            threads.shutdownNow();
        }
    }

    private List<SourceFile> files(String extension) {
        return List.copyOf(byExtension.getOrDefault(extension, List.of()));
    }

    private void checkComplete() {
        if (files("lib").isEmpty()) {
            throw new InputException(
                    Refusal.MISSING_FILE, "There is no cell library among the files. Add a .lib file.");
        }
        if (files("v").isEmpty() && files("def").isEmpty()) {
            throw new InputException(
                    Refusal.MISSING_FILE, "There is no netlist among the files. Add a .v or a .def file.");
        }
        checkOne("def", "DEF");
        checkOne(PlatformFile.EXTENSION, "platform");
    }

    private void checkOne(String extension, String what) {
        if (files(extension).size() > 1) {
            throw new InputException(
                    Refusal.BAD_FILE,
                    files(extension).get(1).name() + ": A design has one " + what + ", and "
                            + files(extension).get(0).name() + " came first. Leave one out.");
        }
    }

    private LoadedDesign load(LibraryCache cache, ExecutorService threads) {
        ModeLibraries modes = new ModeLibraries(files("lib"), options.minLib(), options.maxLib());
        Reading<VerilogReader> verilog =
                files("v").isEmpty() ? null : new Reading<>(threads, own -> VerilogReader.parse(files("v"), own));
        List<Reading<LibraryPair>> liberty = new ArrayList<>();
        for (SourceFile file : files("lib")) {
            liberty.add(new Reading<>(threads, own -> cache.read(file, own)));
        }
        Reading<DefReader> layout = files("def").isEmpty()
                ? null
                : new Reading<>(threads, own -> DefReader.parse(files("def").get(0), own));
        Technology technology = files("lef").isEmpty() ? Technology.EMPTY : LefReader.read(files("lef"), warnings);
        List<LibraryPair> read = new ArrayList<>();
        for (Reading<LibraryPair> reading : liberty) {
            read.add(reading.await(warnings));
        }
        LibraryPair libraries = modes.combine(read, warnings);
        DefReader def = layout == null ? null : layout.await(warnings);
        Design design;
        if (verilog == null) {
            design = Objects.requireNonNull(def).build(options.top(), libraries.late(), technology, warnings);
        } else {
            design = verilog.await(warnings).link(options.top(), libraries.late(), technology, warnings);
            if (def != null) {
                def.place(design, warnings);
            }
        }
        DefSource source = def == null ? null : def.source();
        annotate(design);
        return new LoadedDesign(
                design,
                libraries.early(),
                libraries.late(),
                CharacterizationReader.read(files(CharacterizationReader.EXTENSION), libraries.late(), warnings),
                files("sdc"),
                files("tcl"),
                files("sdf"),
                Stream.concat(files("vcd").stream(), files("saif").stream()).toList(),
                files(MapReader.EXTENSION),
                files(PlatformFile.EXTENSION).isEmpty()
                        ? null
                        : PlatformFile.read(files(PlatformFile.EXTENSION).get(0)),
                source);
    }

    /** Parasitics come last: they are for the pins where the DEF put them. */
    private void annotate(Design design) {
        if (files("spef").isEmpty()) {
            return;
        }
        for (SourceFile file : files("spef")) {
            SpefReader.load(file, design, warnings);
        }
        Netlist netlist = design.netlist();
        IntArrayList pins = new IntArrayList();
        int nets = 0;
        int annotated = 0;
        for (int net = 0; net < netlist.netLimit(); net++) {
            nets += netlist.hasNet(net) ? 1 : 0;
            if (design.parasitics().fitting(net, pins) != null) {
                annotated++;
            } else if (design.parasitics().has(net)) {
                warnings.add(
                        "nets that their parasitics do not fit",
                        "The SPEF gives net " + netlist.netName(net) + " other pins than the netlist does, so its"
                                + " wire is not used. Extract it from this netlist.");
            }
        }
        warnings.add("notes", "note: SPEF annotates " + annotated + " of " + nets + " nets.");
    }
}
