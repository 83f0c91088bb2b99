package dev.slackline.engines.format.sdc;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.PathException;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.Samples;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.load.DesignReader;
import dev.slackline.engines.load.LibraryCache;
import it.unimi.dsi.fastutil.ints.IntCollection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The test design with a reader. */
final class Bench {
    static final String CLOCKS =
            "create_clock -period 1 clk; create_clock -name slow -period 3 -waveform {0.5 2} clk2\n";

    private static final LibraryCache LIBRARIES = new LibraryCache();

    final Warnings warnings = new Warnings();
    final Design design;
    final Constraints constraints;
    final SdcReader reader;

    Bench(SourceFile... sourceable) {
        this(resource("top.v"), sourceable);
    }

    Bench(String verilog, SourceFile... sourceable) {
        List<SourceFile> files =
                List.of(SourceFile.of("cells.lib", resource("cells.lib")), SourceFile.of("top.v", verilog));
        design = DesignReader.read(files, Samples.AS_GIVEN, LIBRARIES, new Warnings())
                .design();
        constraints = new Constraints(design);
        reader = new SdcReader(design, constraints, warnings, List.of(sourceable));
    }

    static String resource(String name) {
        return TextFiles.read(new SourceFile(name, () -> Bench.class.getResourceAsStream(name)));
    }

    /** Returns the warnings. */
    List<String> read(String script) {
        reader.read("a.sdc", script);
        return warnings.drain();
    }

    void quietly(String script) {
        assertThat(read(script)).isEmpty();
    }

    /** The result of a script that gives no warning. */
    String value(String script) {
        List<String> notes = read("puts [" + script + "]");
        assertThat(notes).hasSize(1);
        return notes.get(0).substring("a.sdc:1: note: ".length());
    }

    /** The sorted names in a collection. */
    String names(String query) {
        return value("join [lsort [lmap object [" + query + "] {get_full_name $object}]]");
    }

    int pin(String name) {
        return new Editor(design).pin(name);
    }

    List<String> pinNames(IntCollection pins) {
        return pins.intStream().mapToObj(design.netlist()::pinName).sorted().toList();
    }

    Clock clock(String name) {
        return requireNonNull(constraints.findClock(name), name);
    }

    List<PathException> exceptions() {
        return List.copyOf(constraints.exceptions.all().values());
    }

    String written() {
        StringBuilder out = new StringBuilder();
        try {
            SdcWriter.write(design, constraints, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toString();
    }

    /** Every constraint, found by reflection so that a new field cannot be forgotten. */
    Map<String, Object> state() throws IllegalAccessException {
        Map<String, Object> state = new TreeMap<>(Map.of("global", constraints.global(), "exceptions", exceptions()));
        for (Field field : Constraints.class.getFields()) {
            if (field.get(constraints) instanceof Annotation<?> annotation) {
                Arrays.stream(annotation.ids())
                        .forEach(id -> state.put(field.getName() + " " + id, annotation.get(id)));
            }
        }
        return state;
    }
}
