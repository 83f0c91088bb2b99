package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.load.LibraryCache;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code slackline} command. */
@Command(
        name = "slackline",
        description = "An event-driven incremental timing server for chip design.",
        synopsisSubcommandLabel = "COMMAND",
        versionProvider = Main.Version.class)
@Examples({"slackline demo --once", "slackline report cells.lib cpu.v cpu.sdc", "slackline optimize --help"})
public final class Main {
    @Option(names = "--version", versionHelp = true, description = "Shows the version.")
    boolean version;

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
        return Commands.execute(
                Commands.withHelp(line),
                new PrintWriter(environment.out(), true, UTF_8),
                new PrintWriter(environment.err(), true, UTF_8),
                args);
    }

    /** Every command, with the load test's own in place of its listing if that is on the class path. */
    public static CommandLine allCommands(Environment environment) {
        Map<String, Object> byName = new LinkedHashMap<>();
        commands(environment).forEach(command -> byName.put(name(command), command));
        ServiceLoader.load(Extension.class).forEach(command -> byName.put(name(command), command));
        CommandLine line = new CommandLine(new Main());
        byName.values().forEach(line::addSubcommand);
        return Commands.withHelp(line);
    }

    private static String name(Object command) {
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
                new LoadTestListing(),
                new CompletionCommand(environment));
    }

    /** The load test is in a module of its own, which the launcher starts in place of this jar. */
    @Command(name = "loadtest", description = "Drives sessions through Kafka, and measures and checks the answers.")
    @Examples("slackline loadtest")
    private static final class LoadTestListing implements Callable<Integer> {
        @Override
        public Integer call() {
            throw Usage.error("The load test is not in this jar. Start it with the `slackline` launcher.");
        }
    }

    /** The version is the jar's. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"slackline " + (version == null ? "(not from a jar)" : version)};
        }
    }
}
