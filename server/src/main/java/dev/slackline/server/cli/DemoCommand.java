package dev.slackline.server.cli;

import dev.slackline.server.demo.Demo;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Streams a placer's and a test generator's edits through an embedded Kafka broker.")
@Examples("slackline demo --once")
final class DemoCommand implements Callable<Integer> {
    private final Environment environment;

    @Option(names = "--once", description = "Exits at the end of the stream, instead of serving on.")
    boolean once;

    DemoCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Demo demo =
                new Demo(environment.sessions(), new PrintStream(environment.out(), true, StandardCharsets.UTF_8))) {
            Runtime.getRuntime().addShutdownHook(new Thread(demo::close));
            demo.play();
            if (!once) {
                demo.serveOn();
            }
        }
        return 0;
    }
}
