package dev.slackline.server.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.ConsoleHandler;
import java.util.logging.FileHandler;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.stream.Stream;

/** Keeps the log off the terminal. Kafka, Vert.x and this server all write to the JDK's logging, through SLF4J. */
public final class Logs {
    private static final long MOST_FILE_BYTES = 16 << 20;
    private static final int FILES_KEPT = 4;

    /** Each Kafka client would list its settings and its every step. Held here, since the JDK forgets a level with its logger. */
    private static final List<Logger> CHATTY = Stream.of("org.apache.kafka.common", "org.apache.kafka.clients")
            .map(Logger::getLogger)
            .toList();

    private Logs() {}

    /** Enough for a client, whose failures reach the user as exceptions. */
    public static void keepOffTerminal() {
        CHATTY.forEach(logger -> logger.setLevel(Level.WARNING));
        Logger root = Logger.getLogger("");
        for (Handler handler : root.getHandlers()) {
            if (handler instanceof ConsoleHandler) {
                root.removeHandler(handler);
            }
        }
    }

    /** Copies the whole process's log to {@code server.0.log} in the folder, until the result is closed. */
    public static AutoCloseable toFolder(Path folder) throws IOException {
        Files.createDirectories(folder);
        String pattern = folder.toString().replace("%", "%%") + "/server.%g.log";
        Handler file = new FileHandler(pattern, MOST_FILE_BYTES, FILES_KEPT, true);
        file.setEncoding(UTF_8.name());
        file.setFormatter(new LineFormat());
        keepOffTerminal();
        Logger root = Logger.getLogger("");
        root.addHandler(file);
        return () -> {
            root.removeHandler(file);
            file.close();
        };
    }

    /** Every further line of an entry is indented, so that no text from a user can pass for an entry. */
    private static final class LineFormat extends SimpleFormatter {
        @Override
        public String format(LogRecord entry) {
            StringWriter text = new StringWriter().append(formatMessage(entry));
            if (entry.getThrown() != null) {
                entry.getThrown().printStackTrace(new PrintWriter(text.append('\n')));
            }
            String body = text.toString().strip().replaceAll("\\R", "\n    ").replaceAll("[\\p{Cc}&&[^\n\t]]", "?");
            return entry.getInstant() + " " + entry.getLevel() + " " + entry.getLoggerName() + ": " + body + "\n";
        }
    }
}
