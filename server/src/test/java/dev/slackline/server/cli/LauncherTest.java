package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a scratch project, with scripts in place of {@code mvn} and {@code java}. */
@Timeout(60)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The launcher needs bash.")
class LauncherTest {
    @TempDir
    Path folder;

    private Path project;

    @BeforeEach
    void layOut() throws IOException {
        project = Files.createDirectories(folder.toRealPath().resolve("my project"));
        for (String module : List.of("protocol", "engines", "server")) {
            Files.createDirectories(project.resolve(module + "/src/main"));
            Files.createFile(project.resolve(module + "/pom.xml"));
        }
        Files.createFile(project.resolve("pom.xml"));
        Files.copy(Path.of("../slackline"), project.resolve("slackline"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.createDirectories(folder.resolve("bin"));
        Files.createSymbolicLink(folder.resolve("bin/link"), Path.of("../my project/slackline"));
        script("java", "printf '%s\\n' \"$@\"; cat");
        script("mvn", "cat; echo noise; echo built >>builds; sleep 0.3; touch server/target/slackline.jar");
    }

    private void script(String name, String body) throws IOException {
        Path file = Files.writeString(folder.resolve("bin").resolve(name), "#!/bin/sh\n" + body + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private Process launch() throws IOException {
        ProcessBuilder builder = new ProcessBuilder(folder.resolve("bin/link").toString(), "run", "a b.v")
                .redirectInput(Files.writeString(Files.createTempFile(folder, "in", ""), "request\n")
                        .toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("JAVA_HOME", folder.toString());
        builder.environment().put("SLACKLINE_JAVA_OPTS", "-Xmx1g -XX:+UseG1GC");
        builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
        return builder.start();
    }

    @Test
    void buildsOnceForTwoLaunchesAndAgainAfterAnEdit() throws Exception {
        for (Process process : List.of(launch(), launch())) {
            assertThat(process.inputReader(UTF_8).lines().toList())
                    .endsWith(
                            "-Xmx1g",
                            "-XX:+UseG1GC",
                            "-jar",
                            project + "/server/target/slackline.jar",
                            "run",
                            "a b.v",
                            "request")
                    .doesNotContain("noise", "-XX:+UseSerialGC");
        }
        assertThat(project.resolve("builds")).hasContent("built");

        Path edited = Files.createFile(project.resolve("engines/src/main/New.java"));
        Files.setLastModifiedTime(edited, FileTime.from(Instant.now().plusSeconds(5)));

        assertThat(launch().waitFor()).isZero();
        assertThat(project.resolve("builds")).hasContent("built\nbuilt");
    }

    @Test
    void aChangedPomClearsTheOldLibraries() throws Exception {
        assertThat(launch().waitFor()).isZero();
        Path old = Files.createFile(
                Files.createDirectories(project.resolve("server/target/lib")).resolve("old.jar"));
        FileTime later = FileTime.from(Instant.now().plusSeconds(60));

        Files.setLastModifiedTime(project.resolve("engines/src/main"), later);
        assertThat(launch().waitFor()).isZero();
        assertThat(old).exists();

        Files.setLastModifiedTime(project.resolve("engines/pom.xml"), later);
        assertThat(launch().waitFor()).isZero();
        assertThat(old).doesNotExist();
    }

    @Test
    void anInstallationRunsItsJarWithTheCheckoutsOptions() throws Exception {
        List<String> checkouts = launch().inputReader(UTF_8).lines().toList();
        Path home = folder.toRealPath().resolve("my home");
        Path script = Files.createDirectories(home.resolve("bin")).resolve("slackline");
        Files.move(project.resolve("slackline"), script);
        Files.delete(folder.resolve("bin/link"));
        Files.createSymbolicLink(folder.resolve("bin/link"), script);
        assertThat(launch().waitFor()).as("with no jar").isEqualTo(1);
        Files.createFile(home.resolve("slackline.jar"));
        Files.createFile(Files.createDirectories(home.resolve("lib")).resolve("slackline-engines.jar"));

        assertThat(launch().inputReader(UTF_8).lines())
                .containsExactlyElementsOf(checkouts.stream()
                        .map(word -> word.replace(project + "/server/target", home.toString()))
                        .toList());
        assertThat(folder.resolve("cache/slackline")).isDirectoryContaining("glob:**/run-*.jsa");
    }

    @Test
    void aFailedBuildRunsNothing() throws Exception {
        script("mvn", "touch server/target/slackline.jar; exit 3");
        for (int attempt = 0; attempt < 2; attempt++) {
            Process process = launch();

            assertThat(process.getInputStream()).isEmpty();
            assertThat(process.waitFor()).isEqualTo(1);
        }
    }
}
