package dev.slackline.engines.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.Decimals;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.load.DesignReader;
import dev.slackline.engines.load.LibraryCache;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFilesTest {
    private static final List<Function<String, byte[]>> ENCODINGS = List.of(
            text -> text.getBytes(UTF_8),
            text -> ("\ufeff" + text).getBytes(UTF_8),
            text -> text.getBytes(ISO_8859_1),
            text -> text.getBytes(UTF_16),
            text -> ("\ufeff" + text).getBytes(UTF_16LE),
            text -> text.getBytes(UTF_16LE),
            text -> text.getBytes(UTF_16BE),
            text -> text.replace("\n", "\r\n").getBytes(UTF_8),
            text -> text.replace("\n", "\r").getBytes(UTF_8),
            text -> gzip(text.getBytes(UTF_8)),
            text -> gzip(text.replace("\n", "\r\n").getBytes(UTF_16)));

    @Test
    void everyEncodingGivesTheSameText() {
        String text = "# 5 µm, déjà\nset a 1\n".repeat(5000) + "end";
        for (Function<String, byte[]> encoding : ENCODINGS) {
            assertThat(TextFiles.read(SourceFile.of("a.sdc", encoding.apply(text))))
                    .isEqualTo(text);
        }
    }

    @Test
    void everyReaderTakesEveryEncodingInPiecesOfAnySize() throws IOException {
        String expected = fingerprint(name -> Samples.file(name));
        for (Function<String, byte[]> encoding : ENCODINGS) {
            assertThat(fingerprint(name -> {
                        String comment = name.endsWith("ef") && !name.endsWith("spef") ? "# é µ\n" : "/* é µ */\n";
                        byte[] bytes = encoding.apply(
                                comment + Samples.text(name).replace("  ", "\t").strip());
                        return SourceFile.of(name.toUpperCase(Locale.ROOT), bytes);
                    }))
                    .isEqualTo(expected);
        }
        // Past the part that is sampled for its encoding, every byte is then a refill of the lexer's window.
        assertThat(fingerprint(name -> new SourceFile(name, () -> trickle(" ".repeat(9000) + Samples.text(name)))))
                .isEqualTo(expected);
    }

    private static ByteArrayInputStream trickle(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8)) {
            @Override
            public synchronized int read(byte[] into, int from, int length) {
                return super.read(into, from, Math.min(1, length));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
    }

    private static String fingerprint(Function<String, SourceFile> open) throws IOException {
        List<SourceFile> files = new ArrayList<>();
        List.of("cells.lib", "cells.lef", "chip.v", "chip.def", "chip.spef")
                .forEach(name -> files.add(open.apply(name)));
        Design design = DesignReader.read(files, Samples.AS_GIVEN, LibraryCache.NONE, new Warnings())
                .design();
        return Samples.asVerilog(design)
                + Samples.asSpef(design)
                + design.placement().pinX(design.netlist().findPin("p/u0/Y"))
                + design.findCell("INV").arcs().get(0).rise().lookup(50, 5);
    }

    @Test
    void filesThatCannotBeReadSayWhy(@TempDir Path folder) {
        byte[] packed = gzip("line\n".repeat(100).getBytes(UTF_8));
        assertRefused(SourceFile.of("a.gz", Arrays.copyOf(packed, packed.length - 9)), "a.gz:1: The gzip data is cut");
        packed[packed.length - 6]++;
        assertRefused(SourceFile.of("a.gz", packed), "gzip data is damaged");
        assertRefused(SourceFile.of(folder.resolve("none.v")), "none.v: No such file");
        assertRefused(SourceFile.of(folder), "cannot be read");
        assertRefused(SourceFile.of("a", new byte[] {'P', 'K', 3, 0}), "not text");
        assertRefused(SourceFile.of("a", new byte[] {'a', 0, 'b'}), "UTF-16 text is damaged");
    }

    private static void assertRefused(SourceFile file, String message) {
        assertThatThrownBy(() -> TextFiles.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aTokenPastTheLimitIsRefused() {
        assertThatThrownBy(() -> Samples.verilog("\nmodule " + "m".repeat(5 << 20), new Warnings()))
                .hasMessageStartingWith("t.v:2: A word or string is longer than 4 MiB");
    }

    @Test
    void numbersAreTheJdksToTheBit() {
        Random random = new Random(1);
        for (int trial = 0; trial < 50_000; trial++) {
            String digits = Long.toString(random.nextLong() >>> (1 + random.nextInt(63)));
            int point = random.nextInt(digits.length() + 1);
            String text = List.of("", "-", "+").get(trial % 3) + digits.substring(0, point) + "."
                    + digits.substring(point) + (random.nextBoolean() ? "" : "e" + (random.nextInt(80) - 40));
            assertThat(Decimals.parse(text)).isEqualTo(Double.parseDouble(text));
        }
        for (String wrong : List.of("", "-", ".", "e5", "1e", "1e+", "1.2.3", "1f", "NaN", "0x10", "1e999", "1 ")) {
            assertThat(Decimals.parse(wrong)).as(wrong).isNaN();
        }
    }

    private static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }
}
