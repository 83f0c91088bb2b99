package dev.slackline.engines.format;

import static dev.slackline.engines.library.Lane.RISE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.characterization.CharacterizationReader;
import dev.slackline.engines.format.characterization.CharacterizationWriter;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.switching.Ratios;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CharacterizationFileTest {
    private static final Library LIBRARY = LibertyReader.read(new SyntheticLibrary(1).liberty(), new Warnings());
    private static final String RECORD =
            "switching NAND2_X1 A Y rise half 1 2 3 start 4 5 6 tail 7 8 9 boost -1 0 .5\n";
    private static final String TEXT = "slackline_characterization 1\n# A comment\n" + RECORD + "end\n";

    private final Warnings warnings = new Warnings();

    private Profiles read(String text) {
        return CharacterizationReader.read(List.of(SourceFile.of("cells.char", text)), LIBRARY, warnings)
                .profiles();
    }

    @Test
    void readsWhatIsWritten() {
        Profiles profiles = read(TEXT.replace("\n", " \r\n").replace(" A ", "\tA\t"));
        assertThat(profiles.byArc())
                .containsExactly(Map.entry(
                        new Profiles.Key("NAND2_X1", "A", "Y", RISE),
                        new Profile(
                                new Ratios(1, 2, 3),
                                new Ratios(4, 5, 6),
                                new Ratios(7, 8, 9),
                                new Ratios(-1, 0, 0.5))));
        assertThat(read(CharacterizationWriter.write(profiles, "two\nend"))).isEqualTo(profiles);
        assertThat(warnings.drain()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ion 1 | ion 2 | cells.char:1: The file is of version 2, and this release reads version 1.",
                "slackline_ | other_ | cells.char:1: The file must start with",
                "switching | <switching> | cells.char:3: A record starts with a word",
                "rise | up | cells.char:3: Write `switching CELL INPUT OUTPUT`",
                "7 8 9 | 7 8 | cells.char:3: Write `switching CELL INPUT OUTPUT`",
                "tail | tale | cells.char:3: Found tale where tail belongs.",
                ".5 | 0,5 | cells.char:3: 0,5 is not a ratio.",
                ".5 | 500 | cells.char:3: 500 is not a ratio.",
                "A Y | Y A | cells.char:3: NAND2_X1 has no input Y with an output A.",
                "end | '' | cells.char:3: The file is cut short",
                "# A comment | end | cells.char:3: There is text after `end`."
            })
    void namesTheLineOfAFault(String right, String wrong, String message) {
        assertThatThrownBy(() -> read(TEXT.replace(right, wrong)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void warnsOfWhatItDoesNotUse() {
        String more = "noise NAND2_X1 1 2\n" + RECORD.replace("NAND2", "NAND9") + RECORD.replace("1 2 3", "0 0 0");
        assertThat(read(TEXT.replace("end", more + "end"))).isEqualTo(read(TEXT));
        assertThat(warnings.drain())
                .containsExactly(
                        "cells.char:4: This release does not know the record noise, and ignores it.",
                        "cells.char:5: No library has NAND9_X1, so it is ignored.",
                        "cells.char:6: NAND2_X1 A Y rise has been given before. The first counts.");
    }
}
