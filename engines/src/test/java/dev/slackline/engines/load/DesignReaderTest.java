package dev.slackline.engines.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.Samples;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.load.DesignReader.Options;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DesignReaderTest {
    private static final SourceFile CELLS = Samples.file("cells.lib");
    private static final SourceFile CHIP = Samples.file("chip.v");
    /** In ns and pF, with an inverter of its own. */
    private static final SourceFile FAST = SourceFile.of("libs/fast.lib", """
            library(fast){ cell(INV){ pin(A){direction:input; capacitance:0.0005;} pin(Y){direction:output;} }
              cell(EXTRA){} }""");

    private final Warnings warnings = new Warnings();

    private LoadedDesign read(Options options, SourceFile... files) {
        return DesignReader.read(List.of(files), options, LibraryCache.NONE, warnings);
    }

    private static double inverterLoad(Library library) {
        return library.cells().get("INV").pin(0).riseCapacitance();
    }

    @Test
    void filesComeInAnyOrderAndScriptsAreHandedBack() {
        SourceFile first = SourceFile.of("b.SDC.gz", "");
        SourceFile second = SourceFile.of("a.sdc", "");
        SourceFile tcl = SourceFile.of("a.tcl", "");
        LoadedDesign loaded = read(
                Samples.AS_GIVEN, first, Samples.file("chip.spef"), tcl, Samples.file("chip.def"), CHIP, second, CELLS);
        assertThat(loaded.sdcFiles()).containsExactly(first, second);
        assertThat(loaded.tclFiles()).containsExactly(tcl);

        assertThat(loaded.early()).isSameAs(loaded.late());
        assertThat(loaded.design().journal().position()).isZero();
        assertThat(warnings.drain())
                .filteredOn(warning -> warning.contains("SPEF"))
                .containsExactly("note: SPEF annotates 3 of 5 nets.");
    }

    @Test
    void theFirstDefinitionWinsInEitherUnits() {
        Library one = read(Samples.AS_GIVEN, CELLS, FAST, CHIP).late();
        assertThat(warnings.drain()).singleElement().asString().startsWith("Library fast defines INV again");
        Library other = read(Samples.AS_GIVEN, FAST, CELLS, CHIP).late();
        assertThat(List.of(inverterLoad(one), one.units().ps())).containsExactly(1.0, 1.0);
        assertThat(List.of(inverterLoad(other), other.units().ps())).containsExactly(0.5, 1000.0);
        assertThat(other.cells().get("NAND").pin(0).riseCapacitance()).isEqualTo(1.5);
    }

    @Test
    void aModesOwnLibraryTakesPrecedenceThereAlone() {
        LoadedDesign loaded = read(new Options(null, "fast.lib", null), CELLS, FAST, CHIP);
        assertThat(inverterLoad(loaded.early())).isEqualTo(0.5);
        assertThat(inverterLoad(loaded.late())).isEqualTo(1);
        assertThat(loaded.late().cells().keySet())
                .isEqualTo(loaded.early().cells().keySet());
        assertThat(warnings.drain()).singleElement().asString().startsWith("Only the early library has EXTRA");
    }

    @Test
    void topChoosesAModule() {
        assertThat(read(new Options("pair", null, null), CELLS, CHIP)
                        .design()
                        .netlist()
                        .instanceNames())
                .containsExactly("u[1]", "u0");
    }

    @Test
    void whatIsMissingOrMisnamedIsSaid() {
        assertThatThrownBy(() -> read(Samples.AS_GIVEN, CHIP)).hasMessageContaining("Add a .lib");
        assertThatThrownBy(() -> read(Samples.AS_GIVEN, CELLS)).hasMessageContaining("Add a .v or a .def");
        assertThatThrownBy(() -> read(Samples.AS_GIVEN, SourceFile.of("a.txt", "")))
                .hasMessageStartingWith("a.txt: ");
        assertThatThrownBy(() -> read(new Options("chop", null, null), CELLS, CHIP))
                .hasMessageContaining("Did you mean chip?");
        assertThatThrownBy(() -> read(new Options(null, null, "slow.lib"), CELLS, CHIP))
                .hasMessageContaining("max_lib is slow.lib");
    }

    @Test
    void theCacheSharesByContentAndRepeatsWarnings() {
        LibraryCache cache = new LibraryCache();
        String text = "library(l){\ncell(c){pin(A){direction:input; min_period:1;}}}";
        List<Library> read = IntStream.range(0, 8)
                .parallel()
                .mapToObj(index -> cache.read(SourceFile.of(index + ".lib", text), new Warnings())
                        .late())
                .toList();
        assertThat(read).allSatisfy(library -> assertThat(library).isSameAs(read.get(0)));
        cache.read(SourceFile.of("again.lib", text), warnings);
        assertThat(warnings.drain()).singleElement().asString().startsWith("again.lib:2: min_period");
        assertThat(cache.read(SourceFile.of("0.lib", text.replace("(l)", "(m)")), warnings)
                        .late()
                        .name())
                .isEqualTo("m");
    }
}
