package dev.slackline.loadtest.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.slackline.engines.load.LibraryCache;
import dev.slackline.server.cli.Environment;
import dev.slackline.server.cli.Main;
import dev.slackline.server.session.TimingSessionFactory;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** The help, flags and completion of every command. It is in this module, since only here are they all on the class path. */
class CommandLineTest {
    @TempDir
    Path folder;

    private static Environment environment(OutputStream out) {
        return new Environment(
                new TimingSessionFactory(LibraryCache.NONE), InputStream.nullInputStream(), out, System.err);
    }

    private static CommandLine root() {
        return Main.allCommands(environment(OutputStream.nullOutputStream()));
    }

    private static Stream<CommandLine> tree(CommandLine line) {
        return Stream.concat(
                Stream.of(line), line.getSubcommands().values().stream().flatMap(CommandLineTest::tree));
    }

    static Stream<Named<CommandLine>> commands() {
        return tree(root()).map(line -> Named.of(line.getCommandSpec().qualifiedName(), line));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void theHelpHasExamplesThatParse(CommandLine command) {
        List<String> examples = command.getUsageMessage()
                .lines()
                .dropWhile(line -> !line.equals("Examples:"))
                .skip(1)
                .takeWhile(line -> !line.isEmpty())
                .toList();

        assertThat(examples).isNotEmpty();
        for (String example : examples) {
            assertThat(example).contains(command.getCommandSpec().qualifiedName());
            // What is left without the shell's own syntax.
            String words = example.replaceAll(".*?slackline ([^<)]*).*", "$1").strip();
            assertThat(root().parseArgs(words.split(" ", -1)).unmatched()).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("commands")
    void theHelpHasOneLayout(CommandLine command) {
        List<String> lines = command.getUsageMessage().lines().toList();

        assertThat(lines.stream().filter(line -> line.matches("  -.*")))
                .last()
                .asString()
                .startsWith("  -h, --help");
        assertThat(lines).noneMatch(line -> line.endsWith(" ."));
        for (OptionSpec option : command.getCommandSpec().options()) {
            String text = String.join(" ", option.description());
            assertThat(text.replaceAll("\\(default [^)]+\\)", "")).doesNotContainIgnoringCase("default");
            assertThat(option.longestName()).doesNotContainPattern("(?<!advert)is(e|ation)\\b");
        }
    }

    @Test
    void aFlagTakesTheSameThingInEveryCommand() {
        Map<String, String> labels = new HashMap<>();
        tree(root())
                .flatMap(line -> line.getCommandSpec().options().stream())
                .forEach(option -> assertThat(option.paramLabel())
                        .as(option.longestName())
                        .isEqualTo(labels.computeIfAbsent(option.longestName(), name -> option.paramLabel())));

        assertThat(labels).containsEntry("--warm-up", "SECONDS").containsEntry("--write", "FILE");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rep                       | report
            serve --kafka-p           | --kafka-port
            serve --limit heap        | heap_percent=
            optimize pyramids --set t | threads= top=
            optimize stro             | strong_motions
            optimize sizing ce        | cells.lib
            report --set delay        | delay_calc=
            loadtest so               | soak
            loadtest stream --mix si  | sizer
            """)
    void bashCompletes(String typed, String offered) throws Exception {
        assumeTrue(Files.isExecutable(Path.of("/bin/bash")) || System.getenv("CI") != null, "Needs bash");
        ByteArrayOutputStream script = new ByteArrayOutputStream();
        assertThat(Main.execute(environment(script), "completion")).isZero();
        Files.write(folder.resolve("script"), script.toByteArray());
        Files.createFile(folder.resolve("cells.lib"));
        // Bash sets these variables, and calls the function that the script registered.
        String press = """
                source ./script
                COMP_LINE=$1 COMP_POINT=${#1} COMP_WORDS=($1)
                COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                [[ $(complete -p slackline) =~ -F\\ ([a-z_]+) ]] && ${BASH_REMATCH[1]}
                printf '%s\\n' "${COMPREPLY[@]}"
                """;
        Process bash = new ProcessBuilder("/bin/bash", "-c", press, "bash", "slackline " + typed)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();

        assertThat(bash.inputReader(UTF_8).lines()).containsExactlyInAnyOrder(offered.split(" ", -1));
    }
}
