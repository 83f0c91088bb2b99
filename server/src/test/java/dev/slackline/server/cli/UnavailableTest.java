package dev.slackline.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.server.testing.Invocation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A port, a folder or a server that cannot be had gives one line with the cure, and the status 1. {@code .ci/install} has
 * the cases that need a user who is not root, or a long wait.
 */
@Timeout(120)
class UnavailableTest {
    @TempDir
    Path folder;

    @Test
    void aBusyPortNamesItsOption() throws IOException {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = busy.getLocalPort();

            assertOneLine(serve(folder, port, 0), ":" + port, "choose another --port.");
            assertOneLine(serve(folder, 0, port), "port " + port, "Choose another with --kafka-port.");
        }
    }

    @Test
    void aDataFolderInUseIsNamed() throws IOException {
        try (FileChannel lock =
                FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            assertThat(lock.lock().isValid()).isTrue();

            assertOneLine(serve(folder, 0, 0), "Another server is using " + folder, "another folder with --data.");
        }
    }

    @Test
    void aFileInTheWayOfTheDataIsNamed() throws IOException {
        Path file = Files.createFile(folder.resolve("logs"));

        for (Path data : new Path[] {file, file.resolve("below"), folder}) {
            assertOneLine(serve(data, 0, 0), "Not a directory", "Choose another with --data.");
        }
    }

    @Test
    void aServerOutOfReachIsNamed() throws IOException {
        Path design = Path.of("../examples/counter").toAbsolutePath();
        Path list = Files.writeString(folder.resolve("a.tau2015"), "cells.lib cells.lib a.spef counter.v\n");
        Files.copy(design.resolve("cells.lib"), folder.resolve("cells.lib"));
        Files.copy(design.resolve("counter.v"), folder.resolve("counter.v"));
        Files.createFile(folder.resolve("a.spef"));
        String empty = Files.createFile(folder.resolve("empty")).toString();
        // Bound but not listening, so the port refuses and no one else can take it.
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            String url = "http://127.0.0.1:" + reserved.getLocalPort();
            String[][] commands = {
                {"run", "--server", url, "--session", "cpu"},
                {"run", "--server", url, design + "/cells.lib", design + "/counter.v"},
                {"watch", "--server", url},
                {"tau15", "--server", url, list.toString(), empty, empty, folder + "/out"}
            };
            for (String[] command : commands) {
                assertOneLine(Invocation.of("", command), url, "start one with `slackline serve`.");
            }
        }
    }

    private static Invocation serve(Path data, int port, int kafkaPort) {
        return Invocation.of("", "serve", "--data=" + data, "--port=" + port, "--kafka-port=" + kafkaPort);
    }

    private static void assertOneLine(Invocation run, String subject, String cure) {
        assertThat(run.err().strip())
                .hasLineCount(1)
                .contains(subject)
                .endsWith(cure)
                .doesNotContain("Exception");
        assertThat(run.out()).isEmpty();
        assertThat(run.status()).isEqualTo(1);
    }
}
