package dev.slackline.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Assumptions;

/** Outside programs that tests compare with. */
public final class Programs {
    private Programs() {}

    /** Skips the test without the program, except where the variable CI is set. */
    public static void require(String program) {
        boolean installed = Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
        assertThat(installed || System.getenv("CI") == null)
                .as("%s is installed", program)
                .isTrue();
        Assumptions.assumeTrue(installed, "Needs the program " + program);
    }
}
