package dev.slackline.server.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** What a command did, when run from the project's root. */
record Run(int status, List<String> out, String err) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final int MOST_SECONDS = 120;

    static Run of(Path scratch, Map<String, String> environment, String input, List<String> command)
            throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(scratch, "run");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(ROOT.toFile())
                .redirectInput(Files.writeString(folder.resolve("in"), input).toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        builder.environment().putAll(environment);
        Process process = builder.start();
        try {
            assertThat(process.waitFor(MOST_SECONDS, TimeUnit.SECONDS))
                    .as("%s has ended", command.get(0))
                    .isTrue();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        return new Run(
                process.exitValue(),
                Files.readAllLines(folder.resolve("out")),
                Files.readString(folder.resolve("err")));
    }

    /** Its output, if it ended with this status. */
    List<String> expect(int expected) {
        assertThat(status).as(err).isEqualTo(expected);
        return out;
    }
}
