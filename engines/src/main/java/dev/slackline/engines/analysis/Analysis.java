package dev.slackline.engines.analysis;

import dev.slackline.engines.activity.SwitchingActivity;
import dev.slackline.engines.aging.Aging;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.export.SdfWriter;
import dev.slackline.engines.format.activity.ActivityReader;
import dev.slackline.engines.format.activity.Recording;
import dev.slackline.engines.format.def.DefSource;
import dev.slackline.engines.format.def.DefWriter;
import dev.slackline.engines.format.liberty.LibraryPair;
import dev.slackline.engines.format.maps.MapReader;
import dev.slackline.engines.format.sdc.SdcReader;
import dev.slackline.engines.format.sdc.SdcWriter;
import dev.slackline.engines.format.sdf.SdfReader;
import dev.slackline.engines.format.spef.SpefReader;
import dev.slackline.engines.format.spef.SpefWriter;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.format.verilog.VerilogWriter;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.load.LoadedDesign;
import dev.slackline.engines.operating.Headroom;
import dev.slackline.engines.operating.OperatingEditor;
import dev.slackline.engines.operating.OperatingEnvironment;
import dev.slackline.engines.placement.WireLengths;
import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.PlatformFile;
import dev.slackline.engines.power.Power;
import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.variation.OperatingMap;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A design with its constraints and a timer for each corner. One thread at a time may use it. */
public final class Analysis {
    private final Warnings warnings;

    private final @Nullable DefSource def;
    private final Design design;
    private final Editor editor;
    private final Constraints constraints;
    private final SdcReader sdc;
    private final List<Library> timingLibraries;
    private final List<SourceFile> libraryFiles;
    private final Corners corners;
    private final Recording recording;
    private final Fabric fabric;
    private final OperatingEditor operatingEditor;
    private final IdentityHashMap<Timer, Power> powers = new IdentityHashMap<>();
    private @Nullable WireLengths wireLengths;
    private @Nullable SwitchingActivity activity;

    private Analysis(
            List<SourceFile> files,
            LoadedDesign loaded,
            Map<String, LibraryPair> libraries,
            Settings settings,
            Warnings warnings) {
        this.warnings = warnings;

        libraryFiles = files.stream()
                .filter(file -> Set.of("lib", "char").contains(file.extension()))
                .toList();
        def = loaded.def();

        design = loaded.design();
        editor = new Editor(design);
        constraints = new Constraints(design);
        fabric = new Fabric(design, constraints);
        fabric.set(loaded.platform());
        List<SourceFile> scripts = Stream.concat(loaded.sdcFiles().stream(), loaded.tclFiles().stream())
                .toList();
        sdc = new SdcReader(design, constraints, warnings, scripts);
        sdc.readAll(scripts);
        timingLibraries = libraries.values().stream()
                .flatMap(pair -> Stream.of(pair.early(), pair.late()))
                .toList();
        for (SourceFile file : loaded.sdfFiles()) {
            SdfReader.read(file, design, timingLibraries, warnings);
        }
        recording = ActivityReader.read(loaded.activityFiles(), design, settings.activityScope(), warnings);
        OperatingEnvironment environment = new OperatingEnvironment(
                design, loaded.characterization().currents(), new Aging(design, constraints, recording));
        operatingEditor = new OperatingEditor(
                design, environment, new Headroom(design, environment, timingLibraries), warnings, true);
        loaded.mapFiles().forEach(this::readMap);
        corners = new Corners(
                design, constraints, libraries, environment, switching(loaded, settings), settings, warnings);
    }

    private void readMap(SourceFile file) {
        OperatingMap map = MapReader.read(file, design.netlist(), warnings);
        try {
            operatingEditor.load(map);
        } catch (InputException refusal) {
            throw new InputException(Refusal.BAD_FILE, file.name() + ": " + refusal.getMessage());
        }
    }

    private @Nullable Profiles switching(LoadedDesign loaded, Settings settings) {
        Profiles profiles = loaded.characterization().profiles();
        boolean characterised = !profiles.equals(Profiles.EMPTY);
        if (settings.simultaneous() && !characterised) {
            warnings.add(
                    "notes",
                    "No .char file covers any cell, so simultaneous switching is an estimate."
                            + " Make one with `slackline characterize`.");
        } else if (!settings.simultaneous() && characterised) {
            warnings.add("notes", "The .char file has no effect without the setting switching=simultaneous.");
        }
        return settings.simultaneous() ? profiles : null;
    }

    /**
     * Reads the files and times the design.
     *
     * @throws InputException if a file is wrong
     */
    public static Analysis open(List<SourceFile> files, Settings settings, LibraryCache libraries) {
        Warnings warnings = new Warnings();
        CornerFiles byCorner = new CornerFiles(files, settings.corners(), libraries);
        LoadedDesign loaded = byCorner.load(settings.reading(), warnings);
        Analysis analysis = new Analysis(files, loaded, byCorner.libraries(loaded, warnings), settings, warnings);
        if (analysis.corners.slacks().pins().length == 0) {
            warnings.add(
                    "notes",
                    analysis.constraints.clocks.isEmpty()
                            ? "No clock is defined, so nothing has a slack. Give an .sdc file with create_clock."
                            : "No timed path reaches a register or an output delay, so nothing has a slack. Check the clock's source, and set input and output delays.");
        }
        analysis.design.journal().start();
        return analysis;
    }

    public Design design() {
        return design;
    }

    public Editor editor() {
        return editor;
    }

    /** With those about the edits so far. */
    public Warnings warnings() {
        return warnings;
    }

    /** The Liberty and {@code .char} files that it was opened with. */
    public List<SourceFile> libraryFiles() {
        return libraryFiles;
    }

    public OperatingEnvironment environment() {
        return operatingEditor.environment();
    }

    public OperatingEditor operatingEditor() {
        return operatingEditor;
    }

    /** The structured ASIC platform, which may not exist. */
    public Fabric fabric() {
        return fabric;
    }

    public Corners corners() {
        return corners;
    }

    /** Made on first use, so that a design that no one measures pays nothing for its edits. */
    public WireLengths wireLengths() {
        if (wireLengths == null) {
            wireLengths = new WireLengths(design);
        }
        return wireLengths;
    }

    /** Made on first use, like {@link #power}. Call its {@code update} before reading it. */
    public SwitchingActivity activity() {
        if (activity == null) {
            activity = new SwitchingActivity(design, constraints, recording);
        }
        return activity;
    }

    /** Of one corner's timer. Made on first use, so that a session that never asks pays nothing for its edits. */
    public Power power(Timer timer) {
        return powers.computeIfAbsent(timer, own -> new Power(own, activity()));
    }

    /** The named corner's timer, or with no name that of the corner that draws the most power. */
    public Timer hungriest(@Nullable String corner) {
        return Collections.max(
                corners.timers(corner),
                Comparator.comparingDouble(timer -> power(timer).total().sum()));
    }

    /** The first corner's timer, up to date. */
    public Timer timer() {
        return corners.timers(null).get(0);
    }

    /** On a fault the caller must undo the journal. */
    public void readSdc(String text) {
        sdc.read("sdc", text);
    }

    public void readSpef(String text) {
        SpefReader.read(SourceFile.of("spef", text), design, warnings);
    }

    public void readSdf(String text) {
        SdfReader.read(SourceFile.of("sdf", text), design, timingLibraries, warnings);
    }

    /** A blank text takes the platform away. */
    public void readPlatform(String text) {
        fabric.set(text.isBlank() ? null : PlatformFile.read(SourceFile.of("platform", text)));
    }

    /** Runs work that tries edits. However it ends, they are undone, and their warnings are dropped. */
    public <T> T trial(Supplier<T> work) {
        // Timing warns too, and what it has to say of earlier edits must not go down with these.
        corners.update();
        Runnable dropWarnings = warnings.setAside();
        long start = design.journal().position();
        try {
            return work.get();
        } finally {
            design.journal().undoTo(start);
            corners.update();
            dropWarnings.run();
        }
    }

    /** The design as it stands, in the format with this file extension. */
    public String write(String format) {
        StringBuilder text = new StringBuilder();
        try {
            switch (format) {
                case "v" -> VerilogWriter.write(design, text);

                case "def" -> {
                    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                    DefWriter.write(design, def, bytes, warnings);
                    text.append(TextFiles.decode(bytes.toByteArray(), 0, bytes.size()));
                }
                case "spef" -> SpefWriter.write(design, timer().wires()::network, text);
                case "sdc" -> SdcWriter.write(design, constraints, text);
                case "sdf" -> SdfWriter.write(timer(), text);
                default ->
                    throw new InputException(
                            Refusal.BAD_FIELD, "format cannot be \"" + format + "\". Use v, def, spef, sdc or sdf.");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
