package dev.slackline.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.util.stream.Collectors;

/** One call on a socket of its own, for what the JDK's client will not send. */
final class RawCall implements AutoCloseable {
    private final Socket socket;
    private final BufferedReader in;

    /** Sends the head, with the token. */
    RawCall(URI server, String methodAndPath, String... headers) throws IOException {
        socket = new Socket(server.getHost(), server.getPort());
        socket.setSoTimeout(30_000);
        in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        write(methodAndPath + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n");
        write("Authorization: Bearer " + Site.TOKEN + "\r\n");
        for (String header : headers) {
            write(header + "\r\n");
        }
        write("\r\n");
    }

    void write(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    String line() throws IOException {
        return in.readLine();
    }

    String rest() {
        return in.lines().collect(Collectors.joining("\n"));
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
