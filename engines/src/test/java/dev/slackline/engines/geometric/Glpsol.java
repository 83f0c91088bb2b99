package dev.slackline.engines.geometric;

import java.util.Arrays;
import org.junit.jupiter.api.Assumptions;
import java.io.File;
import java.nio.file.Files;
import java.io.IOException;
import java.nio.file.Path;
import dev.slackline.engines.programs.Programs;
import static org.assertj.core.api.Assertions.assertThat;

/** An independent solver of linear programs. */
public final class Glpsol {
    private Glpsol() {}

    /** Skips the test without the program, except where the variable CI is set. */
    public static double optimum(String lp) throws IOException, InterruptedException {
        boolean installed = Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1)).anyMatch(folder -> Files.isExecutable(Path.of(folder, "glpsol")));
        Assumptions.assumeTrue(installed || System.getenv("CI") != null, "Needs the program glpsol");
        try (Programs programs = Programs.inNewFolder()) {
            programs.write("in.lp", lp);
            String log = programs.run("glpsol", "--lp", "in.lp", "-o", "out.txt");
            assertThat(log).contains("OPTIMAL");
            return Double.parseDouble(Files.readString(programs.folder().resolve("out.txt")).replaceFirst("(?s).*delay = (\\S+).*", "$1"));
        }
    }
}
