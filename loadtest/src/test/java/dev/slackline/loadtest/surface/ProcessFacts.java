package dev.slackline.loadtest.surface;

import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.Summary;
import dev.slackline.protocol.client.Credentials;
import dev.slackline.server.cli.Environment;
import dev.slackline.server.cli.Main;
import dev.slackline.server.metrics.Metrics;
import dev.slackline.server.metrics.SessionBoard;
import dev.slackline.server.session.TimingSessionFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What scripts and monitors see of the program: its commands, variables and metrics. */
final class ProcessFacts {
    private ProcessFacts() {}

    static Stream<String> commands() {
        CommandLine root = Main.allCommands(Environment.standard(new TimingSessionFactory(LibraryCache.NONE)));
        Stream<String> variables = Stream.of(Credentials.class.getDeclaredFields())
                .filter(field -> Modifier.isStatic(field.getModifiers()) && field.getType() == String.class)
                .map(field -> "variable " + constant(field));
        return Stream.concat(command(root.getCommandSpec()), variables);
    }

    private static Stream<String> command(CommandSpec command) {
        String name = command.qualifiedName();
        List<String> facts = new ArrayList<>();
        // One fact, since one more such option would break a script.
        facts.add(name + " needs "
                + command.options().stream()
                        .filter(ArgSpec::required)
                        .map(OptionSpec::longestName)
                        .sorted()
                        .toList());
        command.positionalParameters()
                .forEach(argument -> facts.add(name + " argument " + argument.index() + ": " + value(argument)));
        command.options()
                .forEach(option ->
                        Stream.of(option.names()).forEach(flag -> facts.add(name + " " + flag + ": " + value(option))));
        return Stream.concat(
                facts.stream(),
                command.subcommands().values().stream().flatMap(under -> command(under.getCommandSpec())));
    }

    private static String value(ArgSpec argument) {
        return argument.arity().max() == 0
                ? "a switch"
                : argument.arity() + " of " + argument.paramLabel() + (argument.isMultiValue() ? ", repeatable" : "");
    }

    static String constant(Field field) {
        try {
            field.setAccessible(true);
            return String.valueOf(field.get(null));
        } catch (IllegalAccessException e) {
            throw new LinkageError(field.toString(), e);
        }
    }

    static Stream<String> metrics() {
        try (Metrics metrics = new Metrics()) {
            Summary summary = new Summary(1.0, 0, 0);
            metrics.showReadiness(() -> true);
            metrics.showLag(0, () -> 0);
            metrics.sessions()
                    .show(
                            "s",
                            new SessionBoard.Standing(
                                    SessionBoard.Condition.RESIDENT, new SessionStatus("s", 0, summary, summary)));
            return metrics.scrape()
                    .lines()
                    .filter(line -> line.matches("(# TYPE )?slackline_.*"))
                    .map(line -> line.startsWith("#")
                            ? line.replaceFirst("# TYPE (\\S+)", "$1 is a")
                            : line.replaceAll("=\"[^\"]*\"| \\S+$", ""));
        }
    }
}
