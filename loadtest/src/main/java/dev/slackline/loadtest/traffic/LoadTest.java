package dev.slackline.loadtest.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.protocol.client.ClientException;
import dev.slackline.server.logging.Logs;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code slackline loadtest} command. */
@Command(
        name = "slackline loadtest",
        description = "Drives sessions through Kafka, and measures and checks the answers. The default command is mix.",
        synopsisSubcommandLabel = "[COMMAND]",
        subcommands = {
            MixCommand.class,
            StreamCommand.class,
            LatencyCommand.class,
            SoakCommand.class,
            RecoverCommand.class
        })
public final class LoadTest {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private LoadTest() {}

    public static void main(String[] arguments) {
        System.exit(
                execute(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), arguments));
    }

    /** Runs a command and returns its exit status. */
    static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        Logs.keepOffTerminal();
        CommandLine line = new CommandLine(new LoadTest())
                .setExpandAtFiles(false)
                .setOut(out)
                .setErr(err)
                .setParameterExceptionHandler((fault, ignored) -> {
                    String command = fault.getCommandLine().getCommandSpec().qualifiedName();
                    err.println(fault.getMessage() + "\nSee `" + command + " --help`.");
                    return BAD_INPUT;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, err));
        List<String> words = new ArrayList<>(List.of(arguments));
        String first = words.isEmpty() ? "" : words.get(0);
        // A design's file has an extension, so a bare word is a command, or a misspelt one.
        if (!first.matches("\\p{Alpha}+|-h|--help")) {
            words.add(0, "mix");
        }
        return line.execute(words.toArray(String[]::new));
    }

    private static int report(Exception failure, PrintWriter err) {
        if (failure instanceof InputException || failure instanceof IOException || failure instanceof ClientException) {
            err.println(failure.getMessage());
        } else if (failure instanceof KafkaException) {
            err.println("Kafka: " + failure.getMessage()
                    + (failure.getCause() == null ? "" : " (" + failure.getCause() + ")"));
        } else {
            err.println("The load test failed through a fault of its own:");
            failure.printStackTrace(err);
        }
        return failure instanceof InputException ? BAD_INPUT : FAILED;
    }
}
