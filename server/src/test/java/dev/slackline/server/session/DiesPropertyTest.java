package dev.slackline.server.session;

import static dev.slackline.server.testing.DieEdits.NO_DIES;
import static dev.slackline.server.testing.DieEdits.on;
import static dev.slackline.server.testing.DieEdits.row;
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
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Edits of dies among all the others: against a fresh load, after a rollback, and recovered from a compacted history. */
class DiesPropertyTest {
    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());

    private final Map<String, String> settings = new HashMap<>();
    private RandomEdits edits;

    static IntStream seeds() {
        // At 42 a generated clock loses its pin, while a ripple passes a gate whose inputs race.
        return IntStream.concat(
                        IntStream.range(Integer.getInteger("firstSeed", 0), Integer.getInteger("seeds", 4)),
                        IntStream.of(42))
                .distinct();
    }

    private Session open(Stream<SourceFile> design) {
        Stream<SourceFile> libraries = Stream.concat(
                Stream.of(RandomCircuit.LIBRARY.liberty(), RandomCircuit.LIBRARY.lef()),
                settings.containsKey("corner.slow") ? Stream.of(Sessions.SLOW_LIBRARY) : Stream.empty());
        return FACTORY.open("s", Stream.concat(libraries, design).toList(), settings);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void equalsAFreshLoadRollsBackAndRecovers(int seed) throws IOException {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        RandomCircuit circuit = new RandomCircuit(random, 5, 14, RandomCircuit.Style.TANGLED);
        edits = new RandomEdits(random, circuit, false);
        settings.put("analysis", seed % 3 == 0 ? "itr" : "static");
        settings.put("switching", seed % 4 < 2 ? "single" : "simultaneous");
        settings.putAll(seed % 5 == 1 ? Sessions.TWO_CORNERS : Map.of());
        String sdc = new RandomConstraints(random, circuit).clocksAndPorts()
                + (seed % 2 == 0 ? "" : "set_propagated_clock [get_clocks {a b div}]\nset_timing_derate -late 1.1\n");
        List<SourceFile> files = List.of(SourceFile.of("top.v", circuit.verilog()), SourceFile.of("top.sdc", sdc));
        Session session = open(files.stream());
        History history = History.unpack(Stored.opened(new Entry.Open(List.of(), Map.of())), 1);
        send(
                session,
                history,
                List.of(row(20), on("a", "g*"), on("b", "r*"), on("c", "ck_l*"), new Op.Checkpoint("mark")));
        List<Object> atMark = state(session);
        for (int step = 1; step <= 60; step++) {
            int draw = random.nextInt(30);
            List<Op> ops = new ArrayList<>(random.nextBoolean() ? edits.edit() : List.of(edits.dies()));
            // Texts stop compaction, so most seeds go without.
            ops.removeIf(op -> seed % 3 != 1 && (op instanceof Op.Sdc || op instanceof Op.Spef));
            if (draw == 0) {
                send(session, history, List.of(new Op.Checkpoint("mark")));
                atMark = state(session);
            } else if (draw == 1) {
                send(session, history, List.of(new Op.Rollback("mark")));
                assertThat(state(session)).as("rollback at %d", step).containsExactlyElementsOf(atMark);
            } else if (draw == 2) {
                List<Object> before = state(session);
                session.apply(
                        Request.of(new Op.WhatIf(List.of(new Op.Alternative(List.of(edits.dies(), edits.dies()))))));
                session.apply(Request.of(
                        new Op.Rollback("mark"), edits.dies(), new Op.GetEndpoints(), new Op.DeleteNet("none")));
                assertThat(state(session)).as("trials at %d", step).containsExactlyElementsOf(before);
            } else {
                send(session, history, ops);
                send(session, history, List.of(edits.dies()));
            }
            if (step % 20 == 0) {
                List<Object> state = state(session);
                assertThat(state(freshLoad(session))).as("load at %d", step).containsExactlyElementsOf(state);
                history.compact(session);
                Session recovered = open(files.stream());
                History.unpack(history.pack(false, null), 1).replayInto(recovered);
                assertThat(state(recovered)).as("recovery at %d", step).containsExactlyElementsOf(state);
                session = random.nextBoolean() ? recovered : session;
            }
        }
    }

    @Test
    void whatIsSavedDoesNotGrowWithTheSessionsAge() {
        Session session = open(Stream.of(SourceFile.of("top.v", DiesTest.VERILOG)));
        List<Op> history = new ArrayList<>(List.of(row(1), on("a", "*"), NO_DIES));
        for (int round = 0; round < 50; round++) {
            history.addAll(List.of(
                    row(round),
                    new Op.MakeInstance("b" + round, "BUF_X1"),
                    on("b", "g", "h", "b" + round),
                    new Op.Move("g", round, 0),
                    on("c", "g"),
                    new Op.DeleteInstance("b" + round)));
        }
        assertThat(session.apply(Request.of(history))).isInstanceOf(Event.Applied.class);
        assertThat(session.save(history).ops())
                .containsExactly(NO_DIES, row(49), on("b", "h"), new Op.Move("g", 49, 0), on("c", "g"));
    }

    @Test
    void anInstanceNamedLikeAPatternDoesNotStandInForIt() {
        Session session = open(Stream.of(SourceFile.of("top.v", DiesTest.VERILOG)));
        List<Op> history = List.of(
                row(1),
                on("a", "*"),
                new Op.MakeInstance("x", "BUF_X1"),
                on("c", "x"),
                new Op.MakeInstance("*", "BUF_X1"),
                new Op.DeleteInstance("x"),
                on("b", "*"));
        assertThat(session.apply(Request.of(history))).isInstanceOf(Event.Applied.class);
        assertThat(session.save(history).ops())
                .containsExactly(row(1), on("a", "*"), new Op.MakeInstance("*", "BUF_X1"), on("b", "*"));
    }

    private static void send(Session session, History history, List<Op> ops) {
        if (session.apply(Request.of(ops)) instanceof Event.Applied) {
            history.add(new Entry.Apply(ops, null));
        }
    }

    private static Result ask(Session session, Op query) {
        return ((Event.Applied) session.apply(Request.of(query))).results().get(0);
    }

    private Session freshLoad(Session session) {
        Session fresh = open(Stream.of("v", "def", "spef", "sdc")
                .map(format -> SourceFile.of(
                        "top." + format, ((Result.FileText) ask(session, new Op.GetDesign(format))).text())));
        fresh.apply(Request.of(((Result.Partition) ask(session, new Op.GetPartition(null, 0, true, null))).edits()));
        return fresh;
    }

    private List<Object> state(Session session) {
        Result.Partition partition = (Result.Partition) ask(session, new Op.GetPartition(100.0, null, true, null));
        List<Object> state = new ArrayList<>(List.of(
                partition,
                ask(session, new Op.GetEndpoints()),
                ask(session, new Op.GetPaths(3, "setup", null)),
                ask(session, new Op.GetPaths(3, "hold", null))));
        for (String pin : edits.allPins()) {
            if (session.apply(Request.of(new Op.GetPin(pin))) instanceof Event.Applied found) {
                state.add(Map.entry(pin, found.results().get(0)));
            }
        }
        return state;
    }
}
