package dev.slackline.engines.format.sdc;

import dev.slackline.engines.format.tcl.Call;
import dev.slackline.engines.format.tcl.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** Every SDC command, with the options and arguments that it takes. */
final class CommandTable {
    /**
     * An option of a command.
     *
     * @param ignored whether it is accepted with a warning
     */
    record Option(String name, boolean valued, boolean repeats, boolean ignored) {}

    /** A command's options by name, and the names of its other arguments. */
    record Syntax(Map<String, Option> options, String usage, int least, int most) {}

    private final Context context;

    private CommandTable(Context context) {
        this.context = context;
    }

    static void install(Context context, ScriptFiles sources) {
        CommandTable table = new CommandTable(context);
        sources.register(table);
        SettingCommands.register(table);
        QueryCommands.register(table);
        RegisterQuery.register(table);
        CollectionCommands.register(table);
        ClockCommands.register(table);
        ClockTimingCommands.register(table);
        ClockGroupCommands.register(table);
        CheckCommands.register(table);
        PortDelayCommands.register(table);
        EnvironmentCommands.register(table);
        DisableCommands.register(table);
        FreedomCommands.register(table);
        ActivityCommands.register(table);
        DerateCommands.register(table);
        ExceptionCommands.register(table);
        IgnoredCommands.register(table);
    }

    /**
     * Adds a command with a result.
     *
     * @param names its spellings, with spaces between
     * @param options {@code -flag}, {@code -valued=}, {@code -repeatable=+}, and with {@code ~} in front one that we ignore
     * @param usage its other arguments; {@code ?x?} is optional and {@code ?x...?} any number
     */
    void query(String names, String options, String usage, Function<Arguments, Value> command) {
        Map<String, Option> byName = new TreeMap<>();
        for (String option : words(options)) {
            boolean ignored = option.startsWith("~");
            int equals = option.indexOf('=');
            String name = option.substring(ignored ? 1 : 0, equals < 0 ? option.length() : equals);
            byName.put(name, new Option(name, equals >= 0, option.endsWith("+"), ignored));
        }
        int least = (int)
                words(usage).stream().filter(word -> !word.startsWith("?")).count();
        Syntax syntax = new Syntax(
                byName,
                usage,
                least,
                usage.contains("...") ? Integer.MAX_VALUE : words(usage).size());
        raw(names, (shared, call) -> command.apply(new Arguments(shared, call, syntax)));
    }

    /** Adds a command with no result, described as for {@link #query}. */
    void add(String names, String options, String usage, Consumer<Arguments> command) {
        query(names, options, usage, arguments -> {
            command.accept(arguments);
            return Value.EMPTY;
        });
    }

    /** Adds a command that takes a constraint back, in the spellings of the various timers. */
    void addUnset(String constraint, String options, String usage, Consumer<Arguments> command) {
        add("unset_" + constraint + " remove_" + constraint + " reset_" + constraint, options, usage, command);
    }

    /** Adds a command that reads its own arguments. */
    void raw(String names, BiFunction<Context, Call, Value> command) {
        for (String name : words(names)) {
            context.tcl.define(name, call -> command.apply(context, call));
        }
    }

    private static List<String> words(String text) {
        return Arrays.stream(text.replace('\n', ' ').split(" ", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }
}
