package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.server.journal.Entry;
import dev.slackline.server.journal.History;
import dev.slackline.server.journal.Stored;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A session that is saved and recovered again and again must say just what one that never stopped says. */
class RecoveryPropertyTest {
    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());
    private static final Entry.Open OPEN = new Entry.Open(List.of(), Map.of());

    private Random random;
    private RandomEdits edits;
    private Supplier<Session> fresh;
    private boolean varies;

    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("firstSeed", 0), Integer.getInteger("seeds", 12));
    }

    private void generate(int seed) {
        random = new Random(HashCommon.murmurHash3(seed + 1));
        RandomCircuit circuit = new RandomCircuit(random, 4, 10, RandomCircuit.Style.TANGLED);
        edits = new RandomEdits(random, circuit, seed % 3 == 0);
        varies = seed % 4 >= 2;
        List<SourceFile> files = List.of(
                RandomCircuit.LIBRARY.liberty(),
                RandomCircuit.LIBRARY.lef(),
                SourceFile.of("top.v", circuit.verilog()),
                SourceFile.of("top.sdc", new RandomConstraints(random, circuit).clocksAndPorts()));
        fresh = () -> FACTORY.open("s", files, Map.of("analysis", seed % 3 == 0 ? "itr" : "static"));
    }

    private Op control(Session session) {
        String name = "c" + random.nextInt(3);
        List<String> pins = new ArrayList<>(edits.allPins());
        Collections.shuffle(pins, random);
        String edge = random.nextBoolean() ? "rise" : "fall";
        return switch (random.nextInt(15)) {
            case 9 -> new Op.Watch(null, null, null, random.nextInt(4) > 0, null);
            case 10 ->
                new Op.Watch(null, null, null, true, List.of("widest", "pulse").subList(0, random.nextInt(3)));
            case 11, 12 -> new Op.SetCondition(name, pins.get(0), edge, random.nextInt(100));
            case 13 -> new Op.SetCondition(name, pins.get(0), edge, 20, pins.get(1), "rise");
            case 14 -> new Op.DropCondition(name);
            case 0, 1 -> new Op.Checkpoint(name);
            case 2, 3 -> new Op.Rollback(name);
            case 4, 5 -> new Op.DropCheckpoint(name);
            case 6 ->
                new Op.Watch(
                        null,
                        pins.stream()
                                .filter(pin -> session.apply(Request.of(new Op.GetPin(pin))) instanceof Event.Applied)
                                .limit(12)
                                .toList(),
                        null);
            case 7 -> new Op.Watch(null, null, random.nextBoolean() ? 0 : 20.0);
            default -> new Op.Watch(random.nextInt(4) > 0, null, null);
        };
    }

    /** Texts stop compaction, so half the seeds go without. */
    private Request request(Session session, boolean withTexts) {
        if (random.nextInt(4) == 0) {
            return Request.of(control(session));
        }
        List<Op> ops =
                new ArrayList<>(varies && random.nextInt(3) == 0 ? List.of(edits.operatingPoint()) : edits.edit());
        ops.removeIf(op -> !withTexts && (op instanceof Op.Sdc || op instanceof Op.Spef));
        ops.replaceAll(op -> op instanceof Op.Move move && random.nextBoolean()
                ? new Op.Move(move.instance(), move.x(), move.y())
                : op);
        if (random.nextInt(8) == 0) {
            ops.add(random.nextInt(ops.size() + 1), control(session));
        }
        return Request.of(ops);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aRecoveredSessionGoesOnAsAnUnbrokenOne(int seed) throws IOException {
        generate(seed);
        Session unbroken = fresh.get();
        Session broken = fresh.get();
        History history = History.unpack(Stored.opened(OPEN), 1);
        for (int step = 0; step < 200; step++) {
            Request request = request(unbroken, seed % 2 == 0);
            Event event = unbroken.apply(request);
            assertThat(said(broken.apply(request)))
                    .as("step %d, %s", step, request)
                    .isEqualTo(said(event));
            if (event instanceof Event.Applied) {
                history.add(new Entry.Apply(request.ops(), null));
            }
            if (random.nextInt(20) == 0) {
                history.compact(broken);
            }
            if (random.nextInt(20) == 0) {
                history = History.unpack(history.pack(false, null), 1);
                broken = fresh.get();
                history.replayInto(broken);
                assertThat(state(broken)).as("step %d", step).isEqualTo(state(unbroken));
            }
        }
    }

    @Test
    void whatIsSavedFollowsTheDesignsSizeAndNotTheSessionsAge() {
        generate(3);
        Session session = fresh.get();
        List<Op> history = new ArrayList<>();
        for (int round = 0; round < 500; round++) {
            String buffer = "b" + round;
            List<Op> ops = List.of(
                    new Op.Checkpoint("try"),
                    new Op.Sdc("set_load " + round + " out0"),
                    new Op.Rollback("try"),
                    new Op.MakeInstance(buffer, "BUF_X1"),
                    new Op.MakeNet(buffer),
                    new Op.DisconnectPin("ck_leaf/A"),
                    new Op.ConnectPin("ck_leaf/A", buffer),
                    new Op.ConnectPin(buffer + "/Y", buffer),
                    new Op.Move(buffer, 1, 2),
                    new Op.DeleteInstance(buffer),
                    new Op.DeleteNet(buffer),
                    new Op.ConnectPin("ck_leaf/A", "left"),
                    new Op.Assign("in4", "01"),
                    new Op.SetCondition("late", "out0", "rise", round),
                    new Op.SetCondition("doomed", "out1", "rise", round),
                    new Op.DropCondition("doomed"),
                    new Op.Unassign("in4"),
                    new Op.ReplaceCell("ck_left", "BUF_X" + (1 << round % 3)),
                    new Op.DropCheckpoint("try"));
            assertThat(session.apply(Request.of(ops))).isInstanceOf(Event.Applied.class);
            history.addAll(ops);
        }

        assertThat(session.save(history).ops())
                .containsExactly(
                        new Op.DisconnectPin("ck_leaf/A"),
                        new Op.Unassign("in4"),
                        new Op.ConnectPin("ck_leaf/A", "left"),
                        new Op.ReplaceCell("ck_left", "BUF_X2"),
                        new Op.SetCondition("late", "out0", "rise", 499));
    }

    /** Warnings are left out: some are given only once in a session's time in memory. */
    private static Object said(Event event) {
        return event instanceof Event.Applied applied
                ? List.of(
                        applied.revision(),
                        applied.setup(),
                        applied.hold(),
                        applied.changes(),
                        applied.windows(),
                        applied.conditions(),
                        applied.results())
                : ((Event.Rejected) event).error().code();
    }

    /** The order of a written netlist follows internal ids, so its lines are sorted. */
    private List<Object> state(Session session) {
        List<Object> state = new ArrayList<>();
        edits.allPins().forEach(pin -> state.add(said(session.apply(Request.of(new Op.GetPin(pin))))));
        state.add(said(session.apply(Request.of(new Op.GetConditions()))));
        for (String format : List.of("v", "def", "sdc")) {
            Event written = session.apply(Request.of(new Op.GetDesign(format)));
            state.add(
                    written instanceof Event.Applied applied
                            ? Arrays.stream(((Result.FileText) applied.results().get(0))
                                            .text()
                                            .split("[\\s;{}]+", -1))
                                    .sorted()
                                    .toList()
                            : said(written));
        }
        return state;
    }
}
