package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.client.ClientException;
import dev.slackline.protocol.client.RejectedException;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code slackline} command. */
@Command(
        name = "slackline",
        description = "An event-driven incremental timing server for chip design.",
        synopsisSubcommandLabel = "COMMAND")
public final class Main {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        // Only a server opens a library twice. Elsewhere, hashing it for the cache would be time lost.
        boolean serves = args.length > 0 && args[0].equals("serve");
        SessionFactory sessions = new TimingSessionFactory(serves ? new LibraryCache() : LibraryCache.NONE);
        System.exit(execute(Environment.standard(sessions), args));
    }

    /** Runs a command and returns its exit status. */
    public static int execute(Environment environment, String... args) {
        CommandLine line = new CommandLine(new Main());
        List<Callable<Integer>> commands = commands(environment);
        // Picocli takes a while over each command's annotations, so it gets just the one that is called, if any is.
        List<Callable<Integer>> called = commands.stream()
                .filter(command -> args.length > 0 && name(command).equals(args[0]))
                .toList();
        (called.isEmpty() ? commands : called).forEach(line::addSubcommand);
        line.setExpandAtFiles(false)
                .setOut(new PrintWriter(environment.out(), true, UTF_8))
                .setErr(new PrintWriter(environment.err(), true, UTF_8))
                .setParameterExceptionHandler((fault, ignored) -> badUsage(fault))
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, environment.err()));
        try {
            return line.execute(args);
        } catch (OutOfMemoryError e) {
            environment.err().println("Out of memory. Allow more, as with SLACKLINE_JAVA_OPTS=-Xmx16g.");
            return FAILED;
        }
    }

    private static String name(Callable<Integer> command) {
        return command.getClass().getAnnotation(Command.class).name();
    }

    /** Every start loads these classes, so they must leave Kafka and Vert.x to the classes that they call. */
    private static List<Callable<Integer>> commands(Environment environment) {
        return List.of(
                new DemoCommand(environment),
                new ServeCommand(environment),
                new RunCommand(environment),
                new ReportCommand(environment),
                new OptimizeCommand(environment),
                new CharacterizeCommand(environment),
                new DeriveCommand(environment),
                new PlatformCommand(environment),
                new WatchCommand(environment),
                new AtpgCommand(environment),
                new Tau15Command(environment),
                new LoadTestListing());
    }

    /** The load test is in a module of its own, which the launcher starts in place of this jar. */
    @Command(name = "loadtest", description = "Drives sessions through Kafka, and measures and checks the answers.")
    private static final class LoadTestListing implements Callable<Integer> {
        @Override
        public Integer call() {
            throw Usage.error("The load test is not in this jar. Run `./slackline loadtest` in the source tree.");
        }
    }

    private static int badUsage(CommandLine.ParameterException fault) {
        CommandLine command = fault.getCommandLine();
        command.getErr().println(fault.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(fault, command.getErr());
        if (command.getParent() == null) {
            command.usage(command.getErr());
        } else {
            command.getErr().println("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
        }
        return BAD_INPUT;
    }

    private static int report(Throwable failure, PrintStream err) {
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
