package dev.slackline.server.cli;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.protocol.client.ClientException;
import dev.slackline.protocol.client.RejectedException;
import dev.slackline.protocol.wire.Codes;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** What all commands share: their help, how they report a failure, and their exit status. */
public final class Commands {
    public static final int FAILED = 1;
    public static final int BAD_INPUT = 2;

    private Commands() {}

    /** Gives a command, and those under it, the help option and its layout. */
    public static CommandLine withHelp(CommandLine line) {
        line.getCommandSpec()
                .addOption(OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Shows this help.")
                        .build());
        HelpText.install(line);
        line.getSubcommands().values().forEach(Commands::withHelp);
        return line;
    }

    /** Runs a command and returns its exit status. */
    public static int execute(CommandLine line, PrintWriter out, PrintWriter err, String... args) {
        line.setExpandAtFiles(false)
                .setOut(out)
                .setErr(err)
                .setParameterExceptionHandler((fault, ignored) -> badUsage(fault))
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, err));
        try {
            return line.execute(args);
        } catch (OutOfMemoryError e) {
            err.println("Out of memory. Allow more, as with SLACKLINE_JAVA_OPTS=-Xmx16g.");
            return FAILED;
        }
    }

    private static int badUsage(CommandLine.ParameterException fault) {
        CommandLine command = fault.getCommandLine();
        command.getErr().println(fault.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(fault, command.getErr());
        if (command.getSubcommands().isEmpty()) {
            command.getErr().println("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
        } else {
            command.usage(command.getErr());
        }
        return BAD_INPUT;
    }

    private static int report(Throwable failure, PrintWriter err) {
        if (failure instanceof CompletionException || failure instanceof ExecutionException) {
            return report(requireNonNull(failure.getCause()), err);
        }
        if (failure instanceof InputException) {
            err.println(failure.getMessage());
            return BAD_INPUT;
        }
        if (failure instanceof RejectedException rejected) {
            err.println(rejected.getMessage());
            String code = rejected.problem().code();
            return code.equals(Codes.INTERNAL_ERROR) || code.equals(Codes.SESSION_UNAVAILABLE) ? FAILED : BAD_INPUT;
        }
        if (failure instanceof ClientException
                || failure instanceof IOException
                || failure instanceof UncheckedIOException) {
            err.println(failure instanceof FileSystemException ? failure.toString() : failure.getMessage());
        } else {
            err.println("Slackline failed through a fault of its own:");
            failure.printStackTrace(err);
        }
        return FAILED;
    }
}
