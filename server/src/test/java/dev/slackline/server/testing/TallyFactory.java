package dev.slackline.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.server.cli.Environment;
import dev.slackline.server.cli.Main;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionFactory;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;

/** Opens {@link TallySession}s. A file that says {@code damaged} is refused; one that says {@code slow} waits. */
public final class TallyFactory implements SessionFactory {
    public final CountDownLatch slowLoadStarted = new CountDownLatch(1);
    public final CountDownLatch slowLoadMayEnd = new CountDownLatch(1);

    /** Until this, a request that makes the net {@code held} waits. */
    public final CountDownLatch heldRequestMayEnd = new CountDownLatch(1);

    private final Runnable betweenSteps;

    public TallyFactory() {
        this(() -> {});
    }

    /** Takes what happens between two steps of a job. */
    public TallyFactory(Runnable betweenSteps) {
        this.betweenSteps = betweenSteps;
    }

    /** The command line on this stand-in, for tests that need a process of their own. */
    public static void main(String[] args) {
        System.exit(Main.execute(Environment.standard(new TallyFactory()), args));
    }

    /** Starts {@link #main} in a new JVM. */
    public static ProcessBuilder process(String jvmOption, String... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                jvmOption,
                "-cp",
                System.getProperty("java.class.path"),
                TallyFactory.class.getName()));
        command.addAll(List.of(args));
        return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    }

    public static List<DesignFile> design(String text) {
        return List.of(new DesignFile("top.v", () -> new ByteArrayInputStream(text.getBytes(UTF_8))));
    }

    @Override
    public Session open(String name, List<SourceFile> files, Map<String, String> settings) {
        StringBuilder source = new StringBuilder();
        for (SourceFile file : files) {
            try (InputStream in = file.content().open()) {
                String text = new String(in.readAllBytes(), UTF_8);
                if (text.equals("damaged")) {
                    throw InputException.at(file.name(), 1, "damaged.");
                }
                if (text.equals("slow")) {
                    slowLoadStarted.countDown();
                    slowLoadMayEnd.await();
                }
                source.append(file.name().equals(settings.get("min_lib")) ? "min:" : "")
                        .append(text);
            } catch (IOException | InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }
        return new TallySession(name, source.toString(), heldRequestMayEnd, betweenSteps);
    }
}
