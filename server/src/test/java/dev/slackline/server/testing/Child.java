package dev.slackline.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A JVM that a test starts, and ends or pauses by its process id. Its first line of output says that it is ready. */
public final class Child implements AutoCloseable {
    private final ProcessBuilder builder;
    private final Path output;
    private Process process;

    /** Takes options for the JVM, a main class of the tests or the product, and its arguments. */
    public Child(Path folder, String heap, Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xmx" + heap,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        output = Files.createTempFile(folder, "output", ".txt");
        builder = new ProcessBuilder(command)
                .redirectOutput(output.toFile())
                .redirectError(Path.of(output + ".err").toFile());
    }

    public static int freePort() throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }

    /** Returns its first line. */
    public String start() throws Exception {
        process = builder.start();
        String text = Eventually.get(() -> Files.readString(output), seen -> seen.contains("\n") || !process.isAlive());
        assertThat(text).as(Files.readString(Path.of(output + ".err"))).contains("\n");
        return text.lines().findFirst().orElseThrow();
    }

    /** Takes a name such as {@code STOP}. */
    public void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Sends SIGTERM, and waits. */
    public void terminate() throws InterruptedException {
        process.destroy();
        process.waitFor();
    }

    /** Sends SIGKILL, and waits. */
    public void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    @Override
    public void close() {
        kill();
    }
}
