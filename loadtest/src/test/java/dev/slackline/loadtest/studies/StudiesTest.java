package dev.slackline.loadtest.studies;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class StudiesTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(String... arguments) {
        return Studies.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(arguments);
    }

    @Test
    void everyStudyHasHelp() {
        assertThat(Studies.commandLine().getSubcommands().keySet()).isNotEmpty().allSatisfy(study -> {
            assertThat(run(study, "-h")).isZero();
            assertThat(out.toString()).contains("Usage: loadtest/run " + study);
        });
    }

    @Test
    void aMissingFileIsNamedWithNoStackTrace() {
        assertThat(run("global", "missing.lib", "missing.v")).isEqualTo(2);
        assertThat(err.toString()).contains("missing.").hasLineCount(1);
    }

    @Test
    void withNoStudyItListsThem() {
        assertThat(run()).isEqualTo(2);
        assertThat(err.toString()).contains("partitioning", "speed");
    }
}
