package dev.slackline.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.load.LibraryCache;
import dev.slackline.server.cli.Environment;
import dev.slackline.server.cli.Main;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;

/** What a command did, when run in this process, by default on {@link TallySession}s. */
public record Invocation(int status, List<String> out, String err) {
    public static Invocation of(String input, String... args) {
        return of(new ByteArrayInputStream(input.getBytes(UTF_8)), new ByteArrayOutputStream(), args);
    }

    public static Invocation of(InputStream in, ByteArrayOutputStream out, String... args) {
        return on(new TallyFactory(), in, out, args);
    }

    /** On the real timer. */
    public static Invocation timed(String input, String... args) {
        return on(
                new TimingSessionFactory(LibraryCache.NONE),
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new ByteArrayOutputStream(),
                args);
    }

    public static Invocation on(SessionFactory sessions, InputStream in, ByteArrayOutputStream out, String... args) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.execute(new Environment(sessions, in, out, new PrintStream(err, true, UTF_8)), args);
        return new Invocation(status, out.toString(UTF_8).lines().toList(), err.toString(UTF_8));
    }
}
