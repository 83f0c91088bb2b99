package dev.slackline.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;

/** Reads a server's metrics. */
public final class Scrape {
    private Scrape() {}

    /** Of a series with no labels. */
    public static double value(URI server, String name) throws IOException {
        try (InputStream in = server.resolve("/metrics").toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(name + " "))
                    .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                    .findFirst()
                    .orElseThrow();
        }
    }
}
