package dev.slackline.protocol.wire;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/** Kafka's TLS and SASL settings for clients, from a properties file. No message from here quotes a value. */
public final class KafkaSecurity {
    private static final Pattern PASSED_ON =
            Pattern.compile("(security|ssl|sasl)\\.[a-z0-9.]+|client\\.(dns\\.lookup|rack)");

    private KafkaSecurity() {}

    /** Refuses other settings, since some of them would let edits be lost. */
    public static Map<String, String> read(Path file) throws IOException {
        Properties properties = new Properties();
        try (Reader in = Files.newBufferedReader(file)) {
            in.mark(1);
            if (in.read() != '\uFEFF') {
                in.reset();
            }
            properties.load(in);
        } catch (IOException | IllegalArgumentException e) {
            throw new IOException(
                    "Cannot read " + file + " as UTF-8 properties ("
                            + e.getClass().getSimpleName() + "). Check the path and the encoding.",
                    e);
        }
        Map<String, String> settings = new TreeMap<>();
        for (String key : properties.stringPropertyNames()) {
            if (!PASSED_ON.matcher(key).matches()) {
                // A secret that has lost its line's backslash reads as a key.
                String named = key.matches("[a-z]+(\\.[a-z]+)+|acks") ? key : "one of its lines";
                throw new IOException(
                        file + ": " + named
                                + " is no security., ssl. or sasl. setting. Leave it out, or join it to the line before with a backslash.");
            }
            settings.put(key, properties.getProperty(key).strip());
        }
        checkLogin(file, settings.get(SaslConfigs.SASL_JAAS_CONFIG));
        return settings;
    }

    /** Kafka's own complaint would quote the text near the fault. */
    @SuppressWarnings("UnusedException")
    private static void checkLogin(Path file, @Nullable String login) throws IOException {
        try {
            if (login != null) {
                JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(login)));
            }
        } catch (IllegalArgumentException | KafkaException e) {
            throw new IOException(
                    file + ": sasl.jaas.config must read MODULE required NAME=\"VALUE\"... and end with a semicolon.");
        }
    }
}
