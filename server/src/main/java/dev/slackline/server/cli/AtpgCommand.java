package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "atpg",
        description = "Generates tests for crosstalk delay faults, and says how each target ended.",
        sortOptions = false)
final class AtpgCommand implements Callable<Integer> {
    private static final int USUAL_TARGETS = 100;

    private final Environment environment;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = DesignOptions.FILES_HELP)
    List<Path> files = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = DesignOptions.SETTING_HELP)
    Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--target", arity = "2", paramLabel = "NET", description = "An aggressor and its victim.")
    List<String> named = new ArrayList<>();

    @Option(
            names = "--random-targets",
            paramLabel = "COUNT",
            description = "Draws the targets. The default is 100 of these.")
    @Nullable
    Integer random;

    @Option(
            names = "--coupled-targets",
            paramLabel = "COUNT",
            description = "Takes the most strongly coupled pairs of the SPEF.")
    @Nullable
    Integer coupled;

    @Option(names = "--seed", paramLabel = "NUMBER", description = "For the draw; 1 by default.")
    @Nullable
    Integer seed;

    @Option(names = "--max-slack", paramLabel = "PS", description = "Only victims with less slack than this.")
    @Nullable
    Double maxSlack;

    @Option(
            names = "--skew",
            paramLabel = "PS",
            description = "How close the edges must come; two gate delays by default.")
    @Nullable
    Double skew;

    @Option(
            names = "--added-delay",
            paramLabel = "PS",
            description = "What that costs the victim; one gate delay by default.")
    @Nullable
    Double addedDelay;

    @Option(names = "--backtracks", paramLabel = "COUNT", description = "For each target; 1000 by default.")
    @Nullable
    Integer backtracks;

    @Option(names = "--no-refine", description = "Prunes by static windows alone, for comparison.")
    boolean unrefined;

    @Option(names = "--corner", paramLabel = "NAME", description = "By default the one with the worst setup slack.")
    @Nullable
    String corner;

    @Option(names = "--write", paramLabel = "FILE", description = "Saves the patterns, as .json or .stil.")
    List<Path> outputs = new ArrayList<>();

    AtpgCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException {
        List<OutputFile> targets = outputs.stream()
                .map(path -> new OutputFile(path, List.of("json", "stil")))
                .toList();
        List<Op.Target> pairs = IntStream.range(0, named.size() / 2)
                .mapToObj(index -> new Op.Target(named.get(2 * index), named.get(2 * index + 1)))
                .toList();
        Integer drawn = random == null && coupled == null && pairs.isEmpty() ? Integer.valueOf(USUAL_TARGETS) : random;
        Op generate = new Op.GenerateTests(
                pairs.isEmpty() ? null : pairs,
                drawn,
                coupled,
                seed,
                maxSlack,
                skew,
                addedDelay,
                backtracks,
                !unrefined,
                targets.stream().anyMatch(file -> file.extension().equals("stil")),
                corner);
        try (Channel session = Channels.open(environment, null, DesignInput.of(files, settings))) {
            environment.warn(session.opened().warnings());
            Result.Tests tests = (Result.Tests) ProgressBar.await(environment, session, generate);
            for (OutputFile file : targets) {
                file.save(file.extension().equals("stil") ? requireNonNull(tests.stil()) : json(tests));
            }
            environment.println(text(tests));
            if (targets.isEmpty() && tests.detected() > 0) {
                environment.err().println("The patterns were not saved. Add --write FILE to keep them.");
            }
        }
        return 0;
    }

    private static String json(Result.Tests tests) {
        return new String(
                        Json.writeReply(new Result.Tests(
                                tests.detected(),
                                tests.undetectable(),
                                tests.aborted(),
                                tests.skew(),
                                tests.addedDelay(),
                                tests.inputs(),
                                tests.outputs(),
                                tests.targets(),
                                null)),
                        UTF_8)
                + "\n";
    }

    /** A name must not steer the terminal. */
    private static String text(Result.Tests tests) {
        Stream<String> lines = tests.targets().stream()
                .map(target -> (target.aggressor() + " on " + target.victim() + ": " + ending(target))
                        .replaceAll("\\p{Cc}", "?"));
        return Stream.concat(
                        lines,
                        Stream.of(
                                "",
                                String.format(
                                        Locale.ROOT,
                                        "%d detected, %d undetectable and %d aborted, with a skew of %.1f ps and an added delay of %.1f ps.",
                                        tests.detected(),
                                        tests.undetectable(),
                                        tests.aborted(),
                                        tests.skew(),
                                        tests.addedDelay())))
                .collect(Collectors.joining("\n"));
    }

    private static String ending(Result.TargetOutcome target) {
        Result.Pattern pattern = target.pattern();
        return pattern == null
                ? target.outcome() + " (" + target.code() + ")"
                : String.format(
                        Locale.ROOT,
                        "detected at %s, whose slack goes from %.1f to %.1f ps",
                        pattern.endpoint(),
                        pattern.goodSlack(),
                        pattern.slack());
    }
}
