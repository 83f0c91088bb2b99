package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TrialMethods;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random edits as a job, on random designs with a history, beside sessions that only ever get ordinary edits. */
class JobPropertyTest {
    private static final SessionFactory FACTORY = new TrialMethods().factory();

    /** Without SPEF, which lists a net's pins in an order that any undone edit may change. */
    private static final Request PROBE =
            Request.of(new Op.GetEndpoints(), new Op.GetDesign("v"), new Op.GetDesign("sdc"));

    private final List<Request> history = new ArrayList<>();
    private List<SourceFile> files;
    private Map<String, String> settings;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 20));
    }

    private void generate(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        RandomCircuit circuit = new RandomCircuit(random, 4, 16, RandomCircuit.Style.TANGLED);
        files = new ArrayList<>(List.of(
                RandomCircuit.LIBRARY.liberty(),
                RandomCircuit.LIBRARY.lef(),
                SourceFile.of("top.v", circuit.verilog()),
                SourceFile.of("top.sdc", new RandomConstraints(random, circuit).clocksAndPorts())));
        settings = seed % 4 == 1 ? Sessions.TWO_CORNERS : Map.of("analysis", seed % 4 == 0 ? "itr" : "static");
        if (seed % 4 == 1) {
            files.add(Sessions.SLOW_LIBRARY);
        }
        RandomEdits edits = new RandomEdits(random, circuit, seed % 4 == 0);
        IntStream.range(0, 15).forEach(step -> history.add(Request.of(edits.edit())));
    }

    private Session open() {
        Session session = FACTORY.open("s", files, settings);
        history.forEach(session::apply);
        return session;
    }

    private static Event.Applied apply(Session session, Request request) {
        Event event = session.apply(request);
        assertThat(event).isInstanceOf(Event.Applied.class);
        return (Event.Applied) event;
    }

    private static Result.Proposal proposalIn(Event event) {
        return (Result.Proposal) ((Event.Applied) event).results().get(0);
    }

    private static Result.Figures figures(Session session) {
        return proposalIn(apply(session, Request.of(new Op.Optimize("custom", false))))
                .before();
    }

    private static List<Object> state(Session session) {
        return List.of(apply(session, PROBE).results(), figures(session));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theEditsGiveThePromisedFiguresHoweverTheyAreMade(int seed) throws IOException {
        generate(seed);
        Session proposer = open();
        long revision = proposer.revision();
        Request propose = Request.of(new Op.Optimize("scramble", null, Map.of("seed", seed)));

        Event.Applied proposed = apply(proposer, propose);
        Result.Proposal proposal = proposalIn(proposed);
        assertThat(proposal.edits()).hasSizeGreaterThan(5);
        assertThat(proposed.changes()).isEmpty();
        assertThat(proposed.warnings()).isEmpty();
        assertThat(proposed.revision()).isEqualTo(revision);
        assertThat(state(proposer)).isEqualTo(state(open()));

        Session plain = open();
        assertThat(figures(plain)).isEqualTo(proposal.before());
        Result.Proposal overTheWire = proposalIn(EventReader.read(new EventWriter().write(proposed), propose));
        Event.Applied sent = apply(plain, Request.of(overTheWire.edits()).onlyAtRevision(overTheWire.revision()));
        assertThat(sent.setup()).isEqualTo(proposal.after().setup());
        assertThat(sent.hold()).isEqualTo(proposal.after().hold());
        assertThat(figures(plain)).isEqualTo(proposal.after());

        assertThat(proposalIn(apply(proposer, propose)))
                .as("the same seed again")
                .isEqualTo(proposal);
        Session direct = open();
        Session.Answer byName = proposer.answer(Request.of(new Op.Apply(proposal.proposal())), Supervisor.ABSENT);
        Session.Answer atOnce =
                direct.answer(Request.of(new Op.Optimize("scramble", true, Map.of("seed", seed))), Supervisor.ABSENT);
        for (Session.Answer answer : List.of(byName, atOnce)) {
            assertThat(answer.effects()).isEqualTo(proposal.edits());
            assertThat(((Event.Applied) answer.event()).changes()).isEqualTo(sent.changes());
            assertThat(((Event.Applied) answer.event()).revision()).isEqualTo(revision + 1);
        }
        assertThat(List.of(state(proposer), state(direct))).containsOnly(state(plain));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aJobThatIsCancelledAtAnyStepLeavesNoTrace(int seed) {
        generate(seed);
        Session session = open();
        Session untouched = open();
        // It has 43 steps, with the runner's own.
        AtomicInteger stepsLeft = new AtomicInteger(Math.floorMod(42 - 11 * seed, 43));

        Session.Answer answer = session.answer(
                Request.of(new Op.MakeNet("first"), new Op.Optimize("scramble", true, Map.of("seed", seed))),
                (stage, done, total) -> stepsLeft.getAndDecrement() > 0);

        assertThat(((Event.Rejected) answer.event()).error().code()).isEqualTo("cancelled");
        assertThat(answer.effects()).isEmpty();
        Request next = Request.of(new Op.MakeNet("first"));
        assertThat(session.apply(next)).isEqualTo(untouched.apply(next));
        assertThat(state(session)).isEqualTo(state(untouched));
    }
}
