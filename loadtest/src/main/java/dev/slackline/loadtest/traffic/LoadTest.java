package dev.slackline.loadtest.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.server.cli.Commands;
import dev.slackline.server.cli.Examples;
import dev.slackline.server.cli.Extension;
import dev.slackline.server.logging.Logs;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code slackline loadtest} command. */
@Command(
        name = "loadtest",
        description = "Drives sessions through Kafka, and measures and checks the answers. The default command is mix.",
        synopsisSubcommandLabel = "[COMMAND]",
        subcommands = {
            MixCommand.class,
            StreamCommand.class,
            LatencyCommand.class,
            SoakCommand.class,
            RecoverCommand.class
        })
@Examples({"slackline loadtest", "slackline loadtest stream --help"})
public final class LoadTest implements Extension {
    public static void main(String[] arguments) {
        System.exit(
                execute(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), arguments));
    }

    /** Runs a command and returns its exit status. */
    static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        Logs.keepOffTerminal();
        CommandLine line = Commands.withHelp(new CommandLine(new LoadTest())).setCommandName("slackline loadtest");
        List<String> words = new ArrayList<>(List.of(arguments));
        String first = words.isEmpty() ? "" : words.get(0);
        // A design's file has an extension, so a bare word is a command, or a misspelt one.
        if (!first.matches("\\p{Alpha}+|-h|--help")) {
            words.add(0, "mix");
        }
        return Commands.execute(line, out, err, words.toArray(String[]::new));
    }
}
