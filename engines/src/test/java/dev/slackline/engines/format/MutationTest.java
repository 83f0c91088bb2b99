package dev.slackline.engines.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.sdf.SdfReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.DesignReader;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.load.LoadedDesign;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A damaged file gives a design that can be written, or an error with a file and a line. */
class MutationTest {
    private static final int TRIALS = Integer.getInteger("mutations", 600);
    private static final String MARKS = "(){}[];:,.\"'`\\/*#-+=!<>|0123456789eExz \n\0\u00ff";
    private static final List<String> NUMBERS = List.of("0", "-1", "99999999999", "2147483647", "1e308", "0.5", "\"\"");

    @ParameterizedTest
    @CsvSource({
        "cells.lib, chip.v",
        "chip.v, cells.lib",
        "chip.spef, cells.lib chip.v",
        "chip.sdf, cells.lib chip.v",
        "cells.lef, cells.lib chip.def",
        "chip.def, cells.lib cells.lef",
        "chip.def, cells.lib chip.v"
    })
    @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void damageGivesAResultOrALocatedError(String damaged, String others) throws IOException {
        String text = Samples.text(damaged);
        List<SourceFile> sound =
                List.of(others.split(" ")).stream().map(Samples::file).toList();
        LibraryCache cache = damaged.endsWith("lib") ? LibraryCache.NONE : new LibraryCache();
        int refused = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            String mutant = mutate(text, new Random(seed * 0x9e3779b97f4a7c15L));
            List<SourceFile> files = new ArrayList<>(sound);
            files.add(SourceFile.of(damaged, mutant.getBytes(ISO_8859_1)));
            try {
                LoadedDesign loaded = DesignReader.read(files, Samples.AS_GIVEN, cache, new Warnings());
                loaded.sdfFiles()
                        .forEach(sdf -> SdfReader.read(sdf, loaded.design(), List.of(loaded.early()), new Warnings()));
                Samples.asVerilog(loaded.design());
                Samples.asSpef(loaded.design());
                Samples.asDef(loaded, new Warnings());
            } catch (InputException e) {
                assertThat(e.getMessage()).as(mutant).matches("(?s)(chip|cells)\\.\\w+:[1-9]\\d*: .+");
                refused++;
            } catch (RuntimeException e) {
                throw new AssertionError("Seed " + seed + ":\n" + mutant, e);
            }
        }
        assertThat(refused).isStrictlyBetween(TRIALS / 10, TRIALS);
    }

    private static String mutate(String original, Random random) {
        StringBuilder text = new StringBuilder(original);
        for (int count = 1 + random.nextInt(3); count > 0 && !text.isEmpty(); count--) {
            int at = random.nextInt(text.length());
            int end = Math.min(text.length(), at + 1 + random.nextInt(30));
            int[] word = word(text, at);
            int[] other = word(text, random.nextInt(text.length()));
            String mark = String.valueOf(MARKS.charAt(random.nextInt(MARKS.length())));
            switch (random.nextInt(9)) {
                case 0 -> text.delete(at, end);
                case 1 -> text.insert(random.nextInt(text.length()), text.substring(at, end));
                case 2 -> text.insert(at, mark);
                case 3 -> text.replace(at, at + 1, mark);
                case 4 -> text.setLength(at);
                case 5 -> text.delete(word[0], word[1]);
                case 6 -> text.replace(word[0], word[1], NUMBERS.get(random.nextInt(NUMBERS.size())));
                default -> text.replace(word[0], word[1], text.substring(other[0], other[1]));
            }
        }
        return text.toString();
    }

    private static int[] word(CharSequence text, int at) {
        int from = at;
        int to = at + 1;
        while (from > 0 && Character.isJavaIdentifierPart(text.charAt(from - 1))) {
            from--;
        }
        while (to < text.length() && Character.isJavaIdentifierPart(text.charAt(to))) {
            to++;
        }
        return new int[] {from, to};
    }
}
