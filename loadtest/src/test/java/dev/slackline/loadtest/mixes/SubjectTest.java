package dev.slackline.loadtest.mixes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.TimingSessionFactory;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SubjectTest {
    private static final Subject SUBJECT = Subject.generated(500, 1, Map.of());

    private static List<Request> first(int count, Script script) {
        return Stream.generate(script.requests().get()).limit(count).toList();
    }

    @ParameterizedTest
    @EnumSource
    void aSeedDecidesTheRequests(Mix mix) {
        Script script = SUBJECT.script("s", mix, 5);

        assertThat(first(200, script))
                .isEqualTo(first(200, script))
                .isNotEqualTo(first(200, SUBJECT.script("s", mix, 6)));
    }

    /** A refusal costs a server next to nothing, so a mix of them would flatter it. */
    @ParameterizedTest
    @EnumSource
    void mostRequestsEditTheDesign(Mix mix) {
        Script script = SUBJECT.script("s", mix, 5);
        Session session = new TimingSessionFactory(LibraryCache.NONE).open("s", script.files(), script.settings());

        List<String> refusals = first(400, script).stream()
                .map(session::apply)
                .flatMap(event -> event instanceof Event.Rejected rejected
                        ? Stream.of(rejected.error().code())
                        : Stream.empty())
                .toList();

        assertThat(refusals).isSubsetOf("logic_conflict", "unconstrained");
        assertThat(session.revision()).isGreaterThan(200);
    }

    @Test
    void theSizerDoesNotGrowTheDesign() {
        long added = first(100_000, SUBJECT.script("s", Mix.SIZER, 5)).stream()
                .flatMap(request -> request.ops().stream())
                .mapToLong(op -> op instanceof Op.MakeInstance ? 1 : op instanceof Op.DeleteInstance ? -1 : 0)
                .sum();

        assertThat(added).isBetween(0L, 32L);
    }
}
