package dev.slackline.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.RandomCircuit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtpgCommandTest {
    @TempDir
    Path folder;

    private Invocation atpg(String... options) throws IOException {
        Files.writeString(folder.resolve("cells.lib"), TextFiles.read(RandomCircuit.LIBRARY.liberty()));
        // The port's name would end a STIL name and an annotation.
        Files.writeString(
                folder.resolve("top.v"),
                "module top (a, b, \\y\"*} , z); input a, b; output \\y\"*} , z; INV_X1 u (.A(a), .Y(\\y\"*} )); BUF_X1 v (.A(b), .Y(z)); endmodule\n");
        Files.writeString(
                folder.resolve("top.sdc"),
                "create_clock -name c -period 40; set_input_delay 0 -clock c [all_inputs]; set_output_delay 0 -clock c [all_outputs]\n");
        Stream<String> files = Stream.of("cells.lib", "top.v", "top.sdc")
                .map(name -> folder.resolve(name).toString());
        return Invocation.on(
                new TimingSessionFactory(LibraryCache.NONE),
                InputStream.nullInputStream(),
                new ByteArrayOutputStream(),
                Stream.of(Stream.of("atpg"), files, Stream.of(options))
                        .flatMap(each -> each)
                        .toArray(String[]::new));
    }

    @Test
    void writesTheSamePatternAsJsonAndAsStil() throws IOException {
        Path json = folder.resolve("tests.json");
        Path stil = folder.resolve("tests.stil");
        Invocation run = atpg(
                "--target",
                "b",
                "a",
                "--target",
                "v/Y",
                "b",
                "--added-delay",
                "50",
                "--write",
                json.toString(),
                "--write",
                stil.toString());
        assertThat(run.status()).isZero();
        assertThat(run.out().get(0)).startsWith("b on a: detected at y\"*}, whose slack goes from 3");
        assertThat(run.out())
                .contains("z on b: undetectable (logic)")
                .last()
                .asString()
                .startsWith("1 detected, 1 undetectable and 0 aborted");
        // The inverter's rise is its slower edge, so a falls while b rises.
        assertThat(Files.readString(json))
                .contains("\"pair\":\"10 01\"", "\"response\":\"11\"")
                .doesNotContain("stil");
        assertThat(Files.readAllLines(stil))
                .contains("  \"y_*_\" Out;", "  stimulus = '\"a\" + \"b\"';", "    Period '40ps';")
                .endsWith(
                        "  Ann {* b delays the fall of a, seen at y_*_ *}",
                        "  target_0: Loop 2 { V { stimulus = 10; response = XX; } }",
                        "  V { stimulus = 01; }",
                        "  V { response = HH; }",
                        "}");
    }

    @Test
    void aWrongOutputOrTwoKindsOfTargetAreBadUsage() throws IOException {
        assertThat(atpg("--write", folder.resolve("tests.txt").toString()).status())
                .isEqualTo(2);
        assertThat(atpg("--target", "a", "b", "--random-targets", "3").status()).isEqualTo(2);
    }
}
