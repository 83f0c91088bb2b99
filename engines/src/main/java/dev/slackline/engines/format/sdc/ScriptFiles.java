package dev.slackline.engines.format.sdc;

import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.format.tcl.Interpreter;
import dev.slackline.engines.format.tcl.TclException;
import dev.slackline.engines.format.tcl.Value;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** The files that {@code source} can reach, by base name. */
final class ScriptFiles {
    private static final Pattern SOURCE = Pattern.compile("(?<![\\w$-])(?:source|read_sdc)[ \\t][^\\n;]*+");

    private final Context context;
    private final Map<String, List<SourceFile>> byBaseName = new TreeMap<>();
    private final Map<String, String> texts = new HashMap<>();
    private final Set<String> running = new HashSet<>();
    private final Set<String> done = new HashSet<>();

    ScriptFiles(Context context, List<SourceFile> files) {
        this.context = context;
        for (SourceFile file : files) {
            byBaseName
                    .computeIfAbsent(baseName(file.name()), name -> new ArrayList<>())
                    .add(file);
        }
    }

    void register(CommandTable table) {
        table.query("source", "-echo -verbose -encoding= ~-continue_on_error", "file", this::source);
        table.query("read_sdc", "-echo", "file", this::source);
    }

    void reset() {
        texts.clear();
        running.clear();
        done.clear();
    }

    /** A file that another seems to source waits until the others have run, and runs then only if none did source it. */
    void runAll(List<SourceFile> files, BiConsumer<String, String> run) {
        Set<String> mentioned = new HashSet<>();
        for (SourceFile file : files.size() > 1 ? files : List.<SourceFile>of()) {
            text(file)
                    .lines()
                    .filter(line -> line.contains("source") || line.contains("read_sdc"))
                    .filter(line -> !line.stripLeading().startsWith("#"))
                    .flatMap(line -> SOURCE.matcher(line).results())
                    .flatMap(command -> Arrays.stream(command.group().split("[\\s\"{}\\[\\]]+", -1)))
                    .forEach(word -> mentioned.add(baseName(word)));
        }
        List<SourceFile> order = new ArrayList<>(files);
        order.sort(Comparator.comparing(file -> mentioned.contains(baseName(file.name()))));
        Set<String> ranAlone = new HashSet<>();
        for (SourceFile file : order) {
            if (!done.contains(file.name()) || ranAlone.contains(file.name())) {
                ranAlone.add(file.name());
                running.add(file.name());
                run.accept(file.name(), text(file));
                running.remove(file.name());
            }
        }
    }

    private Value source(Arguments arguments) {
        String path = arguments.get(0).text();
        List<SourceFile> files = byBaseName.getOrDefault(baseName(path), List.of());
        if (files.size() != 1) {
            throw new TclException("cannot source " + TclException.quote(path) + ": "
                    + (files.isEmpty()
                            ? "no file of that name was given with the design. Give it too."
                                    + Spelling.suggest(baseName(path), byBaseName.keySet())
                            : "several of the design's files have that name. Rename all but one."));
        }
        SourceFile file = files.get(0);
        if (!running.add(file.name())) {
            throw new TclException(file.name() + " is already being read. Take out the source that leads back to it.");
        }
        try {
            if (done.add(file.name())) {
                context.budget().grant(Interpreter.stepsFor(text(file)));
            }
            return context.tcl.source(file.name(), text(file));
        } finally {
            running.remove(file.name());
        }
    }

    private String text(SourceFile file) {
        return texts.computeIfAbsent(file.name(), name -> TextFiles.read(file));
    }

    private static String baseName(String path) {
        String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
        return name.endsWith(".gz") ? name.substring(0, name.length() - ".gz".length()) : name;
    }
}
