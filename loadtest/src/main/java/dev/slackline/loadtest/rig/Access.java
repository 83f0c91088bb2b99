package dev.slackline.loadtest.rig;

import dev.slackline.engines.diagnostic.InputException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;

/** What a running server and its brokers may ask of a client: a bearer token (or empty), and Kafka properties. */
public record Access(String token, Map<String, String> kafka) {
    static final String TOKEN = "SLACKLINE_TOKEN";
    static final String KAFKA_CONFIG = "SLACKLINE_KAFKA_CONFIG";
    static final Access OPEN = new Access("", Map.of());

    public static Access from(Map<String, String> environment) {
        String token = environment.getOrDefault(TOKEN, "").strip();
        if (!token.matches("[ -~]*")) {
            throw new InputException("bad_usage", TOKEN + " has a character that no HTTP header can carry. Check it.");
        }
        String file = environment.getOrDefault(KAFKA_CONFIG, "");
        Properties properties = new Properties();
        if (!file.isEmpty()) {
            try (Reader in = Files.newBufferedReader(Path.of(file))) {
                properties.load(in);
            } catch (IOException | IllegalArgumentException e) {
                throw new InputException(
                        InputException.BAD_FILE,
                        file + ": cannot be read (" + e + "). Set " + KAFKA_CONFIG
                                + " to a file of Kafka client properties.");
            }
        }
        Map<String, String> kafka = new HashMap<>();
        properties.stringPropertyNames().forEach(name -> kafka.put(name, properties.getProperty(name)));
        return new Access(token, kafka);
    }

    /** Leaves the secrets out. */
    @Override
    public String toString() {
        return "Access";
    }
}
