package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.server.journal.Entry;
import dev.slackline.server.journal.History;
import dev.slackline.server.journal.Stored;
import dev.slackline.server.testing.Catalogue;
import dev.slackline.server.testing.MixedScript;
import dev.slackline.server.testing.Sessions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every feature in one session, which is lost again and again, and recovered from what a server would have stored. */
class MixedPropertyTest {
    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("firstSeed", 0), Integer.getInteger("seeds", 3));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void answersAsIfNeverLostAndEndsAsAFreshAnalysis(int seed) throws IOException {
        MixedScript script = new MixedScript(seed);
        assertThat(script.done())
                .filteredOn(kind -> kind.startsWith("edited"))
                .hasSizeGreaterThan(Catalogue.METHODS.size() / 2);
        Random random = new Random(seed);
        Session session = script.open();
        History history = History.unpack(Stored.opened(new Entry.Open(List.of(), Map.of())), 1);
        for (MixedScript.Step step : script.steps()) {
            if (random.nextInt(15) == 0) {
                history.compact(session);
            }
            if (random.nextInt(15) == 0 && !step.needsProposal()) {
                history = History.unpack(history.pack(false, null), 1);
                session = script.open();
                history.replayInto(session);
            }
            Session.Answer answer = step.answerIn(session);
            history.add(new Entry.Apply(answer.effects(), null));

            assertThat(Sessions.said(answer.event()))
                    .as("%s", step.request())
                    .isEqualTo(Sessions.said(step.expected()));
        }
    }
}
