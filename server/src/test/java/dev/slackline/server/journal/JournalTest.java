package dev.slackline.server.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.server.cluster.Cluster;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
    private static final String OPEN =
            "{'type':'open','v':1,'files':[{'name':'a.v','sha256':'00'}],'settings':{'top':'a'}}";
    private static final String APPLY =
            "{'type':'apply','v':1,'ops':[{'op':'move','instance':'u','x':0.123456789,'y':2.0}]}";
    private static final String CLOSE = "{'type':'close','v':1}";
    private static final String PROGRESS = "{'type':'progress','v':1,'next':4,'ahead':{'b':6}}";

    private final Journal journal = new Journal();
    private long offset;

    private void add(String key, String json) {
        journal.add(new ConsumerRecord<>(
                Cluster.JOURNAL,
                3,
                offset++,
                key == null ? null : key.getBytes(UTF_8),
                json.replace('\'', '"').getBytes(UTF_8)));
    }

    @ParameterizedTest
    @ValueSource(strings = {OPEN, APPLY, CLOSE, PROGRESS, "{'type':'long_apply','v':1,'parts':2}"})
    void theStoredFormIsStable(String stored) throws IOException {
        String json = stored.replace('\'', '"');

        assertThat(new String(Entry.decode(json.getBytes(UTF_8)).encode(), UTF_8))
                .isEqualTo(json);
    }

    @Test
    void foldsIntoTheOpenSessions() throws IOException {
        add("a", OPEN);
        add("b", OPEN);
        add("a", APPLY);
        add("b", APPLY);
        add("b", CLOSE);
        add(null, PROGRESS);

        assertThat(journal.sessions()).containsOnlyKeys("a");
        assertThat(journal.sessions().get("a").entries())
                .containsExactly(
                        new Entry.Open(List.of(new Lifecycle.StoredFile("a.v", "00")), Map.of("top", "a")),
                        new Entry.Apply(List.of(new Op.Move("u", 0.123456789, 2)), null));
        assertThat(journal.progress()).isEqualTo(new Entry.Progress(4, Map.of("b", 6L)));
    }

    @Test
    void aNewerRecordTakesDownItsOwnSessionOnly() throws IOException {
        add("a", OPEN);
        add("b", OPEN);
        add("a", "{'type':'snapshot','v':2}");
        add("a", APPLY);

        assertThat(journal.sessions().get("a").damage()).contains("offset 2 of slackline.journal-3", "version 2");
        assertThat(journal.sessions().get("b").damage()).isNull();
    }

    @Test
    void aSnapshotTakesThePlaceOfWhatWasTrimmedBeforeIt() throws IOException {
        add("a", APPLY);
        assertThat(journal.sessions().get("a").damage()).contains("opened its session is gone");
        for (Entry entry : snapshot()) {
            add("a", new String(entry.encode(), UTF_8));
        }
        add("a", APPLY);

        assertThat(journal.sessions().get("a").since()).hasSize(1);
        assertThat(History.unpack(journal.sessions().get("a"), 4).receipts().find(7))
                .isEqualTo(new Receipt(7, 8, 9, 10));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'type':'apply','v':1}",
                "{'type':'apply','v':1,'ops':[{'op':'move','instance':'u','x':1}]}",
                "{'type':'apply','v':1,'ops':[null]}",
                "{'type':'dance','v':1}",
                "{'type':'snapshot','v':1,'files':[],'settings':{},'parts':1,'asleep':false}",
                "null",
                ""
            })
    void aDamagedRecordIsNamed(String damaged) throws IOException {
        add("a", OPEN);
        add("a", damaged);

        assertThatThrownBy(() -> History.unpack(journal.sessions().get("a"), 4))
                .hasMessageContaining("offset 1 of slackline.journal-3");
    }

    @Test
    void longEffectsComeBackWholeOrNotAtAll() throws IOException {
        Random random = new Random(1);
        Entry.Apply apply = new Entry.Apply(
                IntStream.range(0, 40_000)
                        .<Op>mapToObj(cell -> new Op.Move("u" + cell, random.nextDouble(), random.nextDouble()))
                        .toList(),
                new Receipt(7, 8, 9, 10));
        List<Entry> pieces = apply.inPieces();
        add("whole", OPEN);
        add("torn", OPEN);
        for (Entry piece : pieces) {
            add("whole", new String(piece.encode(), UTF_8));
        }
        for (Entry piece : pieces.subList(1, pieces.size())) {
            add("torn", new String(piece.encode(), UTF_8));
        }

        assertThat(pieces).hasSize(3).allMatch(piece -> piece.encode().length < 1 << 20);
        assertThat(journal.sessions().get("whole").since().equals(List.of(apply)))
                .isTrue();
        assertThat(journal.sessions().get("whole").entries().subList(1, 4).equals(pieces))
                .isTrue();
        assertThat(journal.sessions().get("torn").damage()).contains("1 of its 2 parts");
        assertThat(journal.snapshotBytes()).isZero();
    }

    @Test
    void aDamagedSnapshotIsRefused() throws IOException {
        for (Entry entry : snapshot()) {
            add("a", new String(entry.encode(), UTF_8).replaceFirst("(\"data\":\".{40}).{4}", "$1AAAA"));
        }

        assertThatThrownBy(() -> History.unpack(journal.sessions().get("a"), 4))
                .hasMessageContaining("snapshot in slackline.journal is damaged");
    }

    @Test
    void receiptsAreForgottenOldestFirstAlsoUnderASmallerWindow() throws IOException {
        History history = History.unpack(Stored.opened(new Entry.Open(List.of(), Map.of())), 4);
        IntStream.range(0, 10)
                .forEach(key -> history.add(new Entry.Apply(List.of(), new Receipt(key, 0, 100 + key, 0))));
        Receipts smaller = History.unpack(history.pack(false, null), 3).receipts();

        assertThat(IntStream.range(0, 10).filter(key -> history.receipts().find(key) != null))
                .containsExactly(6, 7, 8, 9);
        assertThat(IntStream.range(0, 10).filter(key -> smaller.find(key) != null))
                .containsExactly(7, 8, 9);
        assertThat(smaller.forgottenThrough()).isEqualTo(106);
    }

    private static List<Entry> snapshot() throws IOException {
        History history = History.unpack(Stored.opened(new Entry.Open(List.of(), Map.of())), 4);
        history.add(new Entry.Apply(List.of(new Op.MakeNet("n")), new Receipt(7, 8, 9, 10)));
        return history.pack(true, null).entries();
    }

    @Test
    void damagedProgressIsNotGuessedAtUnlessALaterOneTakesItsPlace() throws IOException {
        add(null, "{'type':'progress','v':1,'ahead':{}}");
        assertThatThrownBy(journal::checkProgress).hasMessageContaining("offset 0");

        add(null, PROGRESS);
        journal.checkProgress();
        assertThat(journal.progressOffset()).isEqualTo(1);
    }
}
