package dev.slackline.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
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
        require(installed, "the program " + program);
    }

    /** Returns a Python that has the module, or skips likewise. The system's packages may be out of the first one's sight. */
    public static String requirePythonWith(String module) throws IOException, InterruptedException {
        for (String directory : System.getenv("PATH").split(File.pathSeparator, -1)) {
            Path python = Path.of(directory, "python3");
            if (Files.isExecutable(python)
                    && new ProcessBuilder(python.toString(), "-c", "import " + module)
                                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                                    .start()
                                    .waitFor()
                            == 0) {
                return python.toString();
            }
        }
        require(false, "a python3 with the module " + module);
        throw new AssertionError();
    }

    private static void require(boolean installed, String what) {
        assertThat(installed || System.getenv("CI") == null)
                .as("%s is installed", what)
                .isTrue();
        Assumptions.assumeTrue(installed, "Needs " + what);
    }
}
