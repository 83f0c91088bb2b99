package dev.slackline.loadtest.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.load.LibraryCache;
import dev.slackline.loadtest.mixes.Mix;
import dev.slackline.loadtest.mixes.Script;
import dev.slackline.loadtest.mixes.Subject;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The check, on a true stream of events with one fault put into it. */
class VerdictTest {
    private static final int REQUESTS = 40;
    private static final int ENDPOINTS = REQUESTS + 1;
    private static final int CLOSED = REQUESTS + 2;
    private static final SessionFactory SESSIONS = new TimingSessionFactory(new LibraryCache());
    private static final Script SCRIPT = Subject.generated(500, 1, Map.of()).script("s", Mix.SIZER, 7);
    private static final List<Heard> TRUTH = truth();

    private record Heard(int number, String text) {
        Heard(int number, byte[] event) {
            this(number, new String(event, UTF_8));
        }

        byte[] event() {
            return text.getBytes(UTF_8);
        }
    }

    private static List<Heard> truth() {
        Session session = SESSIONS.open("s", SCRIPT.files(), SCRIPT.settings());
        EventWriter writer = new EventWriter();
        Supplier<Request> requests = SCRIPT.requests().get();
        List<Heard> events = new ArrayList<>(List.of(new Heard(0, writer.write(session.describe("0")))));
        for (int number = 1; number <= ENDPOINTS; number++) {
            Request request = number == ENDPOINTS ? Request.of(new Op.GetEndpoints()) : requests.get();
            events.add(new Heard(number, writer.write(session.apply(request.withId("" + number)))));
        }
        String closed = "{\"v\":1,\"type\":\"closed\",\"session\":\"s\",\"id\":\"42\"}";
        events.add(new Heard(CLOSED, closed));
        return events;
    }

    private static Verdict after(Consumer<List<Heard>> fault) {
        List<Heard> events = new ArrayList<>(TRUTH);
        fault.accept(events);
        Transcript transcript = new Transcript();
        for (Heard heard : events) {
            if (transcript.add(heard.number(), heard.event()) > 0 && heard.number() == ENDPOINTS) {
                transcript.markEndpoints();
            }
        }
        return Verdict.of("s", transcript, REQUESTS, () -> new Replay(SCRIPT, SESSIONS));
    }

    private static Consumer<List<Heard>> flipBit(int number, int place) {
        return events -> {
            byte[] event = events.get(number).event();
            event[place % event.length] ^= 1;
            events.set(number, new Heard(number, event));
        };
    }

    @Example
    void theTrueEventsPass() {
        assertThat(after(events -> {})).isEqualTo(new Verdict(43, 0, 0, 0, 0, List.of()));
    }

    @Property(tries = 12, seed = "1")
    void aDroppedEventIsLost(@ForAll @IntRange(max = CLOSED) int number) {
        Verdict verdict = after(events -> events.remove(number));

        assertThat(verdict.isClean()).isFalse();
        assertThat(List.of(verdict.lost(), verdict.repeated())).containsExactly(1L, 0L);
    }

    @Property(tries = 12, seed = "2")
    void anEventThatComesAgainIsRepeated(
            @ForAll @IntRange(max = CLOSED) int number, @ForAll @IntRange(min = 1, max = 9) int delay) {
        Verdict verdict = after(events -> events.add(Math.min(number + delay, events.size()), events.get(number)));

        assertThat(verdict.isClean()).isFalse();
        assertThat(List.of(verdict.lost(), verdict.repeated(), verdict.different()))
                .containsExactly(0L, 1L, 0L);
    }

    @Property(tries = 12, seed = "3")
    void oneChangedBitIsDifferent(@ForAll @IntRange(max = CLOSED) int number, @ForAll @IntRange(max = 999) int place) {
        Verdict verdict = after(flipBit(number, place));

        assertThat(verdict.isClean()).isFalse();
        assertThat(List.of(verdict.lost(), verdict.repeated(), verdict.different()))
                .containsExactly(0L, 0L, 1L);
    }

    @Property(tries = 6, seed = "4")
    void swappedEventsFail(@ForAll @IntRange(max = ENDPOINTS) int number) {
        Verdict verdict = after(events -> Collections.swap(events, number, number + 1));

        assertThat(List.of(verdict.lost(), verdict.repeated())).containsExactly(1L, 1L);
    }

    @Example
    void aDifferenceIsPlaced() {
        assertThat(after(flipBit(0, 30)).faults()).containsExactly("s: event 0 is not the local replay's.");
        assertThat(after(flipBit(11, 30)).faults())
                .containsExactly("s: one of events 8 to 15 is not the local replay's.");
        assertThat(after(flipBit(ENDPOINTS, 300)).faults())
                .containsExactly(
                        "s: one of events 32 to 42 is not the local replay's.",
                        "s: the final endpoints are not the local replay's.");
    }
}
