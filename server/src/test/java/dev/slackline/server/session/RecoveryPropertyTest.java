package dev.slackline.server.session;

import static dev.slackline.server.testing.Sessions.said;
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
import dev.slackline.server.testing.Platforms;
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
        return edits.control(pin -> session.apply(Request.of(new Op.GetPin(pin))) instanceof Event.Applied);
    }

    /** Texts stop compaction, so half the seeds go without. */
    private Request request(Session session, boolean withTexts, boolean withGroups) {
        if (random.nextInt(4) == 0) {
            return Request.of(control(session));
        }
        List<Op> ops =
                new ArrayList<>(varies && random.nextInt(3) == 0 ? List.of(edits.operatingPoint()) : edits.edit());
        ops.removeIf(op -> !withTexts && (op instanceof Op.Sdc || op instanceof Op.Spef));
        ops.replaceAll(op -> op instanceof Op.Move move && random.nextBoolean()
                ? new Op.Move(move.instance(), move.x(), move.y())
                : op);
        if (withGroups && random.nextInt(4) == 0) {
            ops.add(edits.group());
        }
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
            Request request = request(unbroken, seed % 2 == 0, seed % 3 != 2);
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

    @Test
    void groupsAndPlatformsDoNotMakeItGrow() {
        generate(2);
        List<Op> history = new ArrayList<>();
        for (int round = 0; round < 50; round++) {
            Collections.addAll(
                    history,
                    new Op.MakeInstance("b" + round, "BUF_X1"),
                    line("passing" + round, "b" + round, "g2"),
                    new Op.Move("g0", round, 0),
                    line("lasting", "g0", "g1"),
                    new Op.Platform(Platforms.covering(round)),
                    new Op.DropGroup("passing" + round),
                    new Op.DeleteInstance("b" + round));
        }
        List<Op> saved = saveAndRecover(history);

        // The last group could have named the last buffer, so that one stays.
        assertThat(saved).hasSize(5).contains(new Op.Move("g0", 49, 0), line("lasting", "g0", "g1"));
    }

    @Test
    void aGroupFromBeforeACheckpointFreesItsCellsInTime() {
        generate(2);
        List<Op> history = List.of(
                line("first", "g0", "g1"),
                line("emptied", "g6", "g7"),
                new Op.Checkpoint("mark"),
                new Op.DeleteInstance("g6"),
                new Op.DeleteInstance("g7"),
                line("emptied", "g8", "g9"),
                line("first", "g2", "g3"),
                line("second", "g0", "g4"),
                line("first", "g2", "g5"),
                new Op.DropGroup("emptied"));

        assertThat(saveAndRecover(history))
                .containsSubsequence(new Op.DropGroup("first"), line("second", "g0", "g4"))
                .doesNotContain(line("first", "g2", "g3"), line("emptied", "g8", "g9"));
    }

    private static Op line(String name, String... instances) {
        return new Op.SetGroup(name, List.of(instances), "vertical");
    }

    private List<Op> saveAndRecover(List<Op> history) {
        Session session = fresh.get();
        assertThat(session.apply(Request.of(history))).isInstanceOf(Event.Applied.class);
        SessionState saved = session.save(history);
        Session recovered = fresh.get();
        recovered.recover(saved, List.of());
        assertThat(state(recovered)).isEqualTo(state(session));
        return saved.ops();
    }

    /** The order of a written netlist follows internal ids, so its lines are sorted. */
    private List<Object> state(Session session) {
        List<Object> state = new ArrayList<>();
        edits.allPins().forEach(pin -> state.add(said(session.apply(Request.of(new Op.GetPin(pin))))));
        state.add(said(session.apply(Request.of(new Op.GetConditions(), new Op.GetGroups(null)))));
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
