package dev.slackline.server.cli;

import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER_HEADING;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_PARAMETER_LIST;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lays out every command's help alike. Lines break only at spaces, where picocli would break {@code .lib} or a URL too. */
final class HelpText {
    private static final int WIDTH = 80;

    private HelpText() {}

    static void install(CommandLine line) {
        line.getCommandSpec().usageMessage().abbreviateSynopsis(true).commandListHeading("%nCommands:%n");
        Map<String, IHelpSectionRenderer> sections = new LinkedHashMap<>(line.getHelpSectionMap());
        sections.put(SECTION_KEY_PARAMETER_LIST, help -> "\n");
        sections.put(SECTION_KEY_OPTION_LIST, HelpText::arguments);
        sections.put(SECTION_KEY_COMMAND_LIST, HelpText::commands);
        sections.put(SECTION_KEY_FOOTER_HEADING, HelpText::examples);
        line.setHelpSectionMap(sections);
    }

    /** The text as lines that fit beside an indent of that many columns. */
    static List<String> wrap(String text, int indent) {
        return Pattern.compile("\\S.{0," + (WIDTH - indent - 1) + "}(?= |$)|\\S+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private static String arguments(Help help) {
        List<ArgSpec> arguments = new ArrayList<>(help.commandSpec().positionalParameters());
        help.commandSpec().options().stream()
                .sorted(Comparator.comparing(OptionSpec::usageHelp))
                .forEach(arguments::add);
        Map<String, String> rows = new LinkedHashMap<>();
        for (ArgSpec argument : arguments) {
            String text = String.join(" ", argument.description());
            rows.put(label(argument), argument.isOption() && argument.required() ? "Required. " + text : text);
        }
        return table(rows);
    }

    private static String label(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option)) {
            return argument.paramLabel();
        }
        String value = option.arity().max() == 0
                ? ""
                : " " + option.paramLabel() + (option.splitRegex().isEmpty() ? "" : ",...");
        return String.join(", ", option.names()) + value;
    }

    private static String commands(Help help) {
        Map<String, String> rows = new LinkedHashMap<>();
        help.subcommands()
                .forEach((name, command) ->
                        rows.put(name, command.commandSpec().usageMessage().description()[0]));
        return table(rows);
    }

    private static String examples(Help help) {
        Examples examples = help.commandSpec().userObject().getClass().getAnnotation(Examples.class);
        return Stream.of(examples.value()).collect(Collectors.joining("\n  ", "\nExamples:\n  ", "\n"));
    }

    private static String table(Map<String, String> rows) {
        int indent = rows.keySet().stream().mapToInt(String::length).max().orElse(0) + 4;
        StringBuilder text = new StringBuilder();
        rows.forEach((label, meaning) -> text.append("  ")
                .append(label)
                .append(" ".repeat(indent - 2 - label.length()))
                .append(String.join("\n" + " ".repeat(indent), wrap(meaning, indent)))
                .append('\n'));
        return text.toString();
    }
}
