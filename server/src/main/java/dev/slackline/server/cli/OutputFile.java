package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.format.text.SourceFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

/** A file that {@code --write} names. */
final class OutputFile {
    private final Path path;

    /** Checks what it can now, so that a slip does not show only after all the work. */
    OutputFile(Path path, List<String> extensions) {
        this("--write", path, extensions);
    }

    OutputFile(String option, Path path, List<String> extensions) {
        this.path = path;
        if (!extensions.contains(extension())) {
            throw Usage.error(option + " " + path + ": end the name in " + (extensions.size() > 1 ? "one of ." : ".")
                    + String.join(", .", extensions) + ".");
        }
        Path folder = requireNonNull(path.toAbsolutePath().getParent());
        if (Files.isDirectory(path) || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw Usage.error(option + " " + path + ": name a file in a folder that exists and can be written to.");
        }
    }

    String extension() {
        return SourceFile.of(path).extension();
    }

    /** The file may be one of the inputs, so it is replaced only once the new text is whole. */
    void save(String text) throws IOException {
        Path target = Files.exists(path) ? path.toRealPath() : path;
        Path scratch = target.resolveSibling(".slackline-" + UUID.randomUUID());
        boolean gzip = path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
        try {
            try (OutputStream file = Files.newOutputStream(scratch);
                    OutputStream out = gzip ? new GZIPOutputStream(file) : file) {
                out.write(text.getBytes(UTF_8));
            }
            Files.move(scratch, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new IOException("Cannot write " + path + ": " + e.getMessage(), e);
        } finally {
            Files.deleteIfExists(scratch);
        }
    }
}
