package dev.slackline.loadtest.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.client.Credentials;
import dev.slackline.server.cli.Main;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JVM that the load test started in a folder of its own. It is only ever ended through its handle. Thread-safe. */
final class Child implements AutoCloseable {
    private static final Path JDK = Path.of(System.getProperty("java.home"));
    private static final String OUTPUT = "output.log";
    private static final int LINES_SHOWN = 12;

    private final Path folder;
    private final ProcessBuilder builder;
    private Process process;
    private boolean closed;

    /** A server is started by the launcher, where there is one, so that it has the JVM options that users get. */
    Child(Path folder, String heap, Credentials credentials, Class<?> main, List<String> arguments) throws IOException {
        this.folder = Files.createDirectories(folder);
        List<String> options = List.of("-Xmx" + heap, "-Djava.io.tmpdir=.");
        String launcher = System.getProperty("slackline.launcher");
        List<String> words = new ArrayList<>();
        if (main == Main.class && launcher != null) {
            words.add(launcher);
        } else {
            words.add(JDK.resolve("bin/java").toString());
            words.addAll(options);
            words.addAll(List.of("-cp", classPath(), main.getName()));
        }
        words.addAll(arguments);
        builder = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(
                        ProcessBuilder.Redirect.appendTo(folder.resolve(OUTPUT).toFile()));
        builder.environment().merge("SLACKLINE_JAVA_OPTS", String.join(" ", options), (own, more) -> own + " " + more);
        builder.environment().put("SLACKLINE_BUILT", "1");
        builder.environment().put("JAVA_HOME", JDK.toString());
        if (credentials.equals(Credentials.NOTHING)) {
            // These are for a running server, and would lock the driver out of one that it starts.
            builder.environment().keySet().removeAll(List.of(Credentials.TOKEN_VARIABLE, Credentials.KAFKA_VARIABLE));
        }
        builder.environment()
                .computeIfPresent(
                        Credentials.KAFKA_VARIABLE,
                        (name, file) -> file.isEmpty()
                                ? null
                                : Path.of(file).toAbsolutePath().toString());
        process = builder.start();
    }

    private static String classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** Sends SIGKILL and starts the same command again. Returns {@link System#nanoTime} at that start. */
    synchronized long killAndRestart() throws IOException {
        checkAlive();
        if (closed) {
            throw new IOException("The load test is stopping.");
        }
        kill();
        long start = System.nanoTime();
        process = builder.start();
        return start;
    }

    /** Throws if the process has ended by itself. */
    synchronized void checkAlive() throws IOException {
        if (!closed && !process.isAlive()) {
            List<String> lines = output().lines().toList();
            throw new IOException(folder.getFileName() + " ended with status " + process.exitValue()
                    + ". Run with --keep to keep its logs. Its last output:\n"
                    + String.join("\n", lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size())));
        }
    }

    String output() throws IOException {
        return new String(Files.readAllBytes(folder.resolve(OUTPUT)), UTF_8);
    }

    /** Has the JVM collect its whole heap, if it is ready, and returns whether it did. */
    boolean collectGarbage(ServerRoutes routes) throws IOException, InterruptedException {
        // The signal from jcmd would end a process that is still starting, so this very one must have answered.
        Process target = current();
        if (!routes.isReady() || !target.isAlive()) {
            return false;
        }
        Process jcmd = new ProcessBuilder(
                        JDK.resolve("bin/jcmd").toString(),
                        "-J-XX:TieredStopAtLevel=1",
                        Long.toString(target.pid()),
                        "GC.run")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            return jcmd.waitFor(30, TimeUnit.SECONDS) && jcmd.exitValue() == 0;
        } finally {
            jcmd.destroyForcibly();
        }
    }

    private synchronized Process current() {
        return process;
    }

    private void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public synchronized void close() {
        closed = true;
        kill();
    }
}
