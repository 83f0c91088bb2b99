package dev.slackline.engines.programs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs outside programs in a scratch folder, which closing removes. */
public record Programs(Path folder) implements AutoCloseable {
    private static final int MOST_MINUTES = 10;

    public static Programs inNewFolder() throws IOException {
        return new Programs(Files.createTempDirectory("slackline"));
    }

    public Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Returns all that the program printed. */
    public String run(String... command) throws IOException, InterruptedException {
        Path log = folder.resolve("log");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            process.getOutputStream().close();
            if (!process.waitFor(MOST_MINUTES, TimeUnit.MINUTES)) {
                throw new IOException(command[0] + " did not end in " + MOST_MINUTES + " minutes.");
            }
        } finally {
            process.destroyForcibly();
        }
        return Files.readString(log);
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
