package dev.slackline.server.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

@Command(name = "completion", description = "Prints a script that completes these commands in bash and zsh.")
@Examples("source <(slackline completion)")
final class CompletionCommand implements Callable<Integer> {
    /** Picocli's function would put a space after a key, where its value goes. */
    private static final String KEYS = """

            function _complete_slackline_keys() {
              if [ -z "$ZSH_VERSION" ]; then
                _complete_slackline "$@"
                [[ ${COMPREPLY[*]} != *= ]] || ! type compopt &>/dev/null || compopt -o nospace
              else
                case ${words[CURRENT-1]} in
                  --set | --option | --limit) _bash_complete -o nospace -F _complete_slackline ;;
                  *) _bash_complete -o default -F _complete_slackline ;;
                esac
              fi
            }
            if [ -z "$ZSH_VERSION" ]; then
              complete -F _complete_slackline_keys -o default slackline
            else
              compdef _complete_slackline_keys slackline
            fi""";

    private final Environment environment;

    CompletionCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException {
        CommandLine line = Main.allCommands(environment);
        labelByName(line);
        environment.println(AutoComplete.bash("slackline", line) + KEYS);
        return 0;
    }

    /** The script keeps an option's words in a variable named after its label, and several options take KEY=VALUE. */
    private static void labelByName(CommandLine line) {
        CommandSpec command = line.getCommandSpec();
        for (OptionSpec option : List.copyOf(command.options())) {
            if (option.completionCandidates() != null) {
                command.remove(option)
                        .addOption(OptionSpec.builder(option)
                                .paramLabel(option.longestName())
                                .build());
            }
        }
        line.getSubcommands().values().forEach(CompletionCommand::labelByName);
    }
}
