package dev.slackline.engines.characterize;

import dev.slackline.engines.format.text.Sha256;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.programs.Programs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs decks and reads their measurements. Threads may share one.
 *
 * @param folder holds each run's scratch folder, and the results by their deck's hash, so that no deck runs twice
 */
public record Ngspice(String program, Path folder) {
    private static final Pattern MEASUREMENT = Pattern.compile("(?m)^\\.meas (?:tran|dc) (\\w+)");
    private static final Pattern RESULT = Pattern.compile("(?m)^(\\w+) *= *(-?\\d\\.\\d+e[-+]\\d+)\\s");
    private static final Pattern COMPLAINT = Pattern.compile("(?i)error|too small|singular|converge|abort|fatal");
    private static final int MOST_COMPLAINTS = 3;

    /** ngspice ran, but did not reach the end of a deck or did not see an edge. */
    public static final class Failure extends IOException {
        Failure(String message) {
            super(message);
        }
    }

    /** Returns the time of every {@code .meas tran} in the deck in ps, and the current of every {@code .meas dc} in pA. */
    public Map<String, Double> measure(String deck) throws IOException, InterruptedException {
        List<String> names =
                MEASUREMENT.matcher(deck).results().map(match -> match.group(1)).toList();
        Path kept = folder.resolve(Sha256.of(SourceFile.of("deck", deck).content()));
        // What an interruption has cut short lacks a result, and so runs again.
        Map<String, Double> times = results(Files.exists(kept) ? Files.readString(kept) : "");
        if (times.keySet().containsAll(names)) {
            return times;
        }
        String log = run(deck);
        times = results(log);
        if (!times.keySet().containsAll(names)) {
            throw new Failure("ngspice did not converge, or saw no edge. Check the supply and the models. It said:\n"
                    + log.lines()
                            .filter(COMPLAINT.asPredicate())
                            .limit(MOST_COMPLAINTS)
                            .map(line -> "  " + line.strip())
                            .collect(Collectors.joining("\n")));
        }
        Files.write(
                kept,
                RESULT.matcher(log)
                        .results()
                        .map(match -> match.group().strip())
                        .toList());
        return times;
    }

    private String run(String deck) throws IOException, InterruptedException {
        if (!isInstalled()) {
            throw new IOException("Cannot find the program " + program
                    + ". Install ngspice (on Debian: apt install ngspice), or give its path with --ngspice.");
        }
        try (Programs scratch = new Programs(Files.createTempDirectory(Files.createDirectories(folder), "run"))) {
            scratch.write("deck.sp", deck);
            String command = isPath() ? Path.of(program).toAbsolutePath().toString() : program;
            return scratch.run(command, "-n", "-b", "deck.sp");
        }
    }

    private boolean isPath() {
        return program.contains(File.separator);
    }

    private boolean isInstalled() {
        String folders = isPath() ? "" : System.getenv().getOrDefault("PATH", "");
        return Stream.of(folders.split(File.pathSeparator, -1))
                .map(each -> Path.of(each).resolve(program))
                .anyMatch(path -> Files.isRegularFile(path) && Files.isExecutable(path));
    }

    private static Map<String, Double> results(String log) {
        Map<String, Double> times = new HashMap<>();
        RESULT.matcher(log)
                .results()
                .forEach(match -> times.put(match.group(1), 1e12 * Double.parseDouble(match.group(2))));
        return times;
    }
}
