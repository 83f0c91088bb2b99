package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Event;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TrialMethods;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class JobCommandsTest {
    private final TrialMethods methods = new TrialMethods();
    private final List<String> files = new ArrayList<>();

    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        for (SourceFile file : TrialMethods.files()) {
            try (InputStream in = file.content().open()) {
                Files.copy(in, folder.resolve(file.name()));
            }
            files.add(folder.resolve(file.name()).toString());
        }
    }

    private Invocation invoke(InputStream in, ByteArrayOutputStream out, String... args) {
        return Invocation.on(
                methods.factory(),
                in,
                out,
                Stream.concat(Stream.of(args), files.stream()).toArray(String[]::new));
    }

    private Invocation invoke(String... args) {
        return invoke(InputStream.nullInputStream(), new ByteArrayOutputStream(), args);
    }

    @Test
    void optimizeWritesTheDesignThatItsTableDescribes() throws IOException {
        Path written = folder.resolve("out.v");

        Invocation run = invoke(
                "optimize",
                "upsize",
                "--option",
                "cells=u1,u2",
                "--option",
                "effort=.25",
                "--option",
                "quiet=false",
                "--write",
                written.toString());

        assertThat(run.status()).isZero();
        assertThat(run.out()).endsWith("", "upsize made 2 edits.", "  effort: 0.25", "Nothing else was tried.");
        assertThat(run.out()).anyMatch(line -> line.matches("Half perimeter \\(um\\) +- +-"));
        String[] slacks = run.out()
                .get(1)
                .substring("Setup worst slack (ps)".length())
                .trim()
                .split(" +", -1);
        assertThat(Double.valueOf(slacks[0])).isEqualTo(worstSlack(TrialMethods.VERILOG));
        assertThat(Double.valueOf(slacks[1]))
                .isEqualTo(worstSlack(Files.readString(written)))
                .isGreaterThan(Double.valueOf(slacks[0]));
    }

    private static Double worstSlack(String verilog) {
        return Sessions.open(Map.of(), "top.v", verilog, "top.sdc", TrialMethods.SDC)
                .opened()
                .setup()
                .worstSlack();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            optimize upsise                      | Did you mean upsize?
            optimize upsize --option efort=1     | Did you mean effort?
            optimize upsize --option effort=high | Give a number from 0 to 1.
            optimize upsize --option quiet=1     | Give true or false.
            optimize upsize --write out.txt      | end the name in
            optimize upsize --write no/out.v     | a folder that exists
            """)
    void aSlipIsRefusedBeforeTheFilesAreRead(String args, String hint) throws IOException {
        Files.writeString(folder.resolve("top.v"), "not Verilog");

        Invocation run = invoke(args.split(" "));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(hint);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void aRefusedJobWritesNothing() {
        Invocation run = invoke(
                "optimize",
                "upsize",
                "--option",
                "cells=7",
                "--write",
                folder.resolve("out.v").toString());

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("No instance 7");
        assertThat(folder.resolve("out.v")).doesNotExist();
    }

    @Test
    void theHelpListsTheMethodsAndTheirOptions() {
        assertThat(invoke("optimize", "--help").out())
                .contains(
                        "upsize: Does as upsize says.",
                        "  effort=0.0005 (a number from 0 to 1)",
                        "      The inverters to make 100% stronger, twice.");
    }

    @Test
    void runShowsProgressAndTakesACancelWhileAJobRuns() throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        CompletableFuture<Invocation> run;
        try (PipedOutputStream typed = new PipedOutputStream()) {
            InputStream in = new PipedInputStream(typed);
            run = CompletableFuture.supplyAsync(() -> invoke(in, out, "run"));
            type(typed, "{'id':'job','ops':[{'op':'optimize','method':'wait','apply':true}]}");
            Eventually.get(() -> out.toString(UTF_8), text -> text.contains("waiting"));
            type(
                    typed,
                    "not JSON\n{'id':'stop','ops':[{'op':'\\u0063ancel'}]}\n{'id':'next','ops':[{'op':'optimize','method':'grow','apply':true}]}");
        }

        List<String> lines =
                run.get().out().stream().map(line -> line.replace('"', '\'')).toList();
        assertThat(lines)
                .contains(
                        "{'v':1,'type':'progress','session':'local','id':'job','stage':'waiting','done':1,'total':3}");
        assertThat(lines)
                .filteredOn(line -> !line.contains("'progress'"))
                .satisfiesExactly(
                        line -> assertThat(line).contains("'opened'"),
                        line -> assertThat(line).contains("'id':'job','revision':0", "'cancelled'"),
                        line -> assertThat(line).contains("'bad_json'"),
                        line -> assertThat(line).contains("'id':'stop','revision':0", "'results':[{'jobs':1}]"),
                        line -> assertThat(line).contains("'id':'next','revision':1", "'edits':[{'op':'make_net'"));
    }

    private static void type(OutputStream in, String line) throws IOException {
        in.write((line.replace('\'', '"') + "\n").getBytes(UTF_8));
        in.flush();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theBarIsRedrawnOnlyOnATerminal(boolean terminal) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        AtomicLong clock = new AtomicLong();
        try (ProgressBar bar = new ProgressBar(new PrintStream(err, true, UTF_8), terminal, clock::get)) {
            for (int done = 1; done <= 3; done++) {
                clock.addAndGet(1_000_000_000);
                bar.accept(new Event.Progress("s", null, "rows", done, 4));
            }
        }

        assertThat(err.toString(UTF_8).replace("\r\033[K", "|"))
                .isEqualTo(
                        terminal
                                ? "|[######------------------] 1 s, rows 1/4|[############------------] 2 s, rows 2/4|[##################------] 3 s, rows 3/4|"
                                : "slackline: 2 s, rows 2/4" + System.lineSeparator());
    }
}
