package dev.slackline.server.cli;

import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.text.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;

/** The files and settings that open a session. A setting that names a file holds the name of one of the files. */
public record DesignInput(List<SourceFile> files, Map<String, String> settings) {
    private static final Set<String> FILE_SETTINGS = Set.of("min_lib", "max_lib");

    /**
     * Takes them as the command line gives them. A file that only a setting names is added to the files.
     *
     * @throws InputException if a file cannot be read
     */
    public static DesignInput of(List<Path> paths, Map<String, String> settings) throws IOException {
        List<Path> all = new ArrayList<>();
        for (Path path : paths) {
            all.add(readable(path));
        }
        Map<String, String> rewritten = new TreeMap<>(settings);
        for (Map.Entry<String, String> setting : rewritten.entrySet()) {
            boolean corner = setting.getKey().startsWith(Settings.CORNER);
            if (corner || FILE_SETTINGS.contains(setting.getKey())) {
                StringJoiner names = new StringJoiner(",");
                for (String name : corner ? setting.getValue().split(",", -1) : new String[] {setting.getValue()}) {
                    if (name.isEmpty()) {
                        throw Usage.error("The setting " + setting.getKey() + " is empty. Give it a library file.");
                    }
                    names.add(include(all, readable(Path.of(name))).toString());
                }
                setting.setValue(names.toString());
            }
        }
        return new DesignInput(all.stream().map(SourceFile::of).toList(), rewritten);
    }

    /** Returns the path as the list spells it. */
    private static Path include(List<Path> paths, Path path) throws IOException {
        for (Path listed : paths) {
            if (Files.isSameFile(listed, path)) {
                return listed;
            }
        }
        paths.add(path);
        return path;
    }

    private static Path readable(Path path) {
        String fault;
        if (!Files.exists(path)) {
            fault = "no such file. Check the path.";
        } else if (Files.isDirectory(path)) {
            fault = "is a folder. Name the files in it.";
        } else if (!Files.isReadable(path)) {
            fault = "cannot be read. Check its permissions.";
        } else {
            return path;
        }
        throw new InputException(Refusal.BAD_FILE, path + ": " + fault);
    }
}
