package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Catalogue;
import dev.slackline.server.testing.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every query and method, in sessions that between them hold every pair of features. Each works, or is refused just as
 * {@code docs/combinations.md} says. {@code -Dpairs=true} gives each feature and each pair a session of its own.
 */
class CombinationsTest {
    /** A row of the page's table. */
    private record Refusal(List<String> names, boolean with, Feature feature, String code) {
        boolean meets(String name, Set<Feature> features) {
            return names.contains(name) && features.contains(feature) == with;
        }
    }

    private static final Pattern ROW = Pattern.compile("\\| (`.*`) \\| (With|Without) `(\\S+)` \\| `(\\w+)` \\|");
    private static final List<Op> QUERIES = Catalogue.queries("g2_1", "n0_1", "r0_1");

    private static String page;
    private static String protocol;
    private static List<Refusal> refusals;

    @BeforeAll
    static void readTheManual() throws IOException {
        Path docs = Files.isDirectory(Path.of("docs")) ? Path.of("docs") : Path.of("../docs");
        page = Files.readString(docs.resolve("combinations.md"));
        protocol = Files.readString(docs.resolve("protocol.md"));
        refusals = ROW.matcher(page)
                .results()
                .map(row -> new Refusal(
                        List.of(row.group(1).replace("`", "").split(", ", -1)),
                        row.group(2).equals("With"),
                        Stream.of(Feature.values())
                                .filter(feature -> feature.word().equals(row.group(3)))
                                .findAny()
                                .orElseThrow(),
                        row.group(4)))
                .toList();
    }

    /** A feature that causes refusals joins only the sessions made for its own pairs, so that it hides nothing. */
    static List<Set<Feature>> sessions() {
        List<Set<Feature>> sessions = new ArrayList<>(List.of(EnumSet.noneOf(Feature.class)));
        for (Feature first : Feature.values()) {
            for (Feature second : EnumSet.range(first, Feature.UNCONSTRAINED)) {
                if (!first.goesWith(second)) {
                    continue;
                }
                if (Boolean.getBoolean("pairs")) {
                    sessions.add(EnumSet.of(first, second));
                } else if (!covers(sessions, first, second)) {
                    sessions.add(grown(EnumSet.of(first, second), sessions));
                }
            }
        }
        return sessions;
    }

    private static Set<Feature> grown(Set<Feature> features, List<Set<Feature>> earlier) {
        for (Feature next : Feature.values()) {
            if (!refuses(next)
                    && features.stream().allMatch(next::goesWith)
                    && !features.stream().allMatch(other -> covers(earlier, next, other))) {
                features.add(next);
            }
        }
        return features;
    }

    private static boolean covers(List<Set<Feature>> sessions, Feature one, Feature other) {
        return sessions.stream()
                .anyMatch(session -> session.contains(one)
                        && session.contains(other)
                        && session.stream().noneMatch(third -> third != one && third != other && refuses(third)));
    }

    private static boolean refuses(Feature feature) {
        return refusals.stream().anyMatch(row -> row.with() && row.feature() == feature);
    }

    @Test
    void thePageNamesEveryFeatureAndOnlyRealOperationsAndCodes() {
        assertThat(Feature.values()).allSatisfy(feature -> assertThat(page).contains("`" + feature.word() + "`"));
        List<String> names = new ArrayList<>(Catalogue.METHODS);
        QUERIES.forEach(query -> names.add(Catalogue.name(query)));
        assertThat(refusals).isNotEmpty().allSatisfy(row -> {
            assertThat(names).containsAll(row.names());
            assertThat(protocol.substring(protocol.indexOf("## Error codes"))).contains("`" + row.code() + "`");
        });
        assertThat(catchThrowableOfType(
                                InputException.class, () -> Feature.open(EnumSet.of(Feature.CORNERS, Feature.MIN_MAX)))
                        .code())
                .isEqualTo("bad_setting");
    }

    @ParameterizedTest
    @MethodSource("sessions")
    void everythingWorksOrIsRefusedAsThePageSays(Set<Feature> features) throws IOException {
        Channel session = Feature.open(features);
        session.apply(new Op.Checkpoint("start"));
        List<Result> start = state(session);
        SoftAssertions softly = new SoftAssertions();
        for (Op query : QUERIES) {
            check(
                    softly,
                    Catalogue.name(query),
                    features,
                    session.send(Request.of(query)).join());
            assertThat(state(session)).as("after %s", query).isEqualTo(start);
        }
        for (String method : Catalogue.METHODS) {
            Event event = session.send(Request.of(Catalogue.optimize(method, false, Map.of())))
                    .join();
            check(softly, method, features, event);
            assertThat(state(session)).as("after %s", method).isEqualTo(start);
            if (event instanceof Event.Applied applied) {
                commit(session, (Result.Proposal) applied.results().get(0), features);
                session.apply(new Op.Rollback("start"));
            }
        }
        softly.assertAll();
    }

    private static void check(SoftAssertions softly, String name, Set<Feature> features, Event event) {
        List<String> codes = refusals.stream()
                .filter(row -> row.meets(name, features))
                .map(Refusal::code)
                .toList();
        if (event instanceof Event.Rejected rejected) {
            softly.assertThat(codes)
                    .as("%s: %s", name, rejected.error())
                    .contains(rejected.error().code());
            softly.assertThat(rejected.error().message())
                    .as("a reason, then a cure")
                    .matches(".+[.:] .+\\.");
        } else {
            softly.assertThat(codes).as("%s applied", name).isEmpty();
        }
    }

    private static void commit(Channel session, Result.Proposal proposal, Set<Feature> features) {
        int illegal = illegalCells(session, features);
        Event.Applied applied = session.apply(new Op.Apply(proposal.proposal()));
        assertThat(List.of(applied.setup(), applied.hold()))
                .as(proposal.method())
                .containsExactly(proposal.after().setup(), proposal.after().hold());
        if (proposal.after().steiner() != null) {
            Result.Placement placement = Sessions.ask(session, new Op.GetPlacement(0), Result.Placement.class);
            assertThat(List.of(placement.halfPerimeter(), placement.steiner()))
                    .containsExactly(
                            proposal.after().halfPerimeter(), proposal.after().steiner());
        }
        assertThat(illegalCells(session, features)).as(proposal.method()).isLessThanOrEqualTo(illegal);
    }

    private static int illegalCells(Channel session, Set<Feature> features) {
        if (features.contains(Feature.PLATFORM)) {
            return Sessions.ask(session, new Op.GetPlatform(0), Result.Platform.class)
                    .illegalCount();
        }
        return features.contains(Feature.UNPLACED)
                ? 0
                : Sessions.ask(session, new Op.GetPlacement(0), Result.Placement.class)
                        .illegalCount();
    }

    private static List<Result> state(Channel session) {
        return session.apply(
                        new Op.GetEndpoints(),
                        new Op.GetPin("g2_1/Y"),
                        new Op.GetDesign("v"),
                        new Op.GetDesign("sdc"),
                        new Op.GetGroups(null),
                        new Op.GetOperatingPoint("g2_1", null),
                        new Op.GetPartition(null, 0, true, null))
                .results();
    }
}
