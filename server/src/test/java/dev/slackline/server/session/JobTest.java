package dev.slackline.server.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.design.Editor;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.job.Job;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.server.local.LocalChannel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TrialMethods;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class JobTest {
    private static final Op.Optimize PROPOSE = new Op.Optimize("upsize", null, Map.of("cells", "u2"));
    private static final Op.Optimize APPLY = new Op.Optimize("upsize", true, Map.of("cells", List.of("u2")));
    private static final Op.Edit UPSIZED = new Op.ReplaceCell("u2", "INV_X4");

    private final TrialMethods methods = new TrialMethods();
    private Consumer<Job> custom = job -> {};
    private final SessionFactory factory = methods.factory(job -> custom.accept(job));
    private final Session session = factory.open("s", TrialMethods.files(), Map.of());
    private final Channel channel = new LocalChannel(session);

    private Result.Proposal run(Op... ops) {
        return (Result.Proposal) channel.apply(ops).results().get(ops.length - 1);
    }

    private void assertRefused(String code, int op, String hint, Op... ops) {
        Problem problem = Sessions.refusal(channel, ops);
        assertThat(problem.code()).isEqualTo(code);
        assertThat(problem.op()).isEqualTo(op);
        assertThat(problem.message()).contains(hint);
    }

    private static String outcome(CompletableFuture<Event> answer) {
        Event event = answer.join();
        return (event instanceof Event.Rejected rejected ? rejected.error().code() : "applied")
                + (event.duplicate() ? " again" : "");
    }

    @Test
    void theProposalIsTheNetDifferenceInAnOrderThatApplies() {
        custom = job -> {
            Editor editor = job.analysis().editor();
            editor.move("u2", 9, 9, "FS");
            editor.makeInstance("gone", "BUF_X1");
            editor.replaceCell("u2", "INV_X2");
            editor.replaceCell("u2", "INV_X4");
            editor.deleteInstance("u1");
            editor.makeInstance("u1", "INV_X1");
            editor.deleteNet("n");
            editor.makeNet("n");
            editor.connect("u2/A", "n");
            editor.connect("u1/Y", "n");
            editor.disconnect("u2/Y");
            editor.connect("u2/Y", "y");
            editor.disconnect("a");
            editor.move("u2", 4, 1.4, null);
            editor.deleteInstance("gone");
        };

        assertThat(run(new Op.Optimize("custom", false)).edits())
                .containsExactly(
                        new Op.DisconnectPin("a"),
                        new Op.DeleteInstance("u1"),
                        new Op.DeleteNet("n"),
                        new Op.MakeNet("n"),
                        new Op.MakeInstance("u1", "INV_X1"),
                        UPSIZED,
                        new Op.ConnectPin("u1/Y", "n"),
                        new Op.ConnectPin("u2/A", "n"),
                        new Op.Move("u2", 4, 1.4, "FS"));
    }

    @Test
    void figuresAreThoseOfTheLibraryAndThePlacement() throws IOException {
        Result.Proposal unplaced = run(PROPOSE);
        assertThat(unplaced.before().halfPerimeter()).isNull();
        assertThat(unplaced.after().steiner()).isNull();
        assertThat(unplaced.before().area()).isCloseTo(2 * area("INV_X1"), within(1e-9));
        assertThat(unplaced.after().area()).isCloseTo(area("INV_X1") + area("INV_X4"), within(1e-9));

        custom = job -> job.analysis().editor().move("u2", 130, 90, null);
        Result.Proposal moved =
                run(new Op.Move("u1", 0, 0), new Op.Move("u2", 100, 50), new Op.Optimize("custom", false));
        assertThat(moved.after().halfPerimeter() - moved.before().halfPerimeter())
                .isCloseTo(30 + 40, within(1e-9));
        assertThat(moved.after().steiner())
                .as("one net of two pins")
                .isEqualTo(moved.after().halfPerimeter());
        assertThat(moved.revision()).as("with the moves before it").isEqualTo(1);
    }

    private static double area(String cell) throws IOException {
        try (InputStream in = RandomCircuit.LIBRARY.liberty().content().open()) {
            Matcher area = Pattern.compile("cell \\(" + cell + "\\) \\{\\s*area : ([\\d.]+)")
                    .matcher(new String(in.readAllBytes(), UTF_8));
            assertThat(area.find()).isTrue();
            return Double.parseDouble(area.group(1));
        }
    }

    @Test
    void theRevisionRisesOnlyWithEdits() {
        assertThat(run(new Op.Optimize("upsize", true)).edits()).isEmpty();
        channel.apply(new Op.Apply(run(new Op.Optimize("upsize", false)).proposal()));
        assertThat(session.revision()).isZero();

        Result.Proposal applied = run(APPLY);

        assertThat(session.revision()).isOne();
        assertThat(applied)
                .extracting("revision", "applied", "proposal", "notes", "figures")
                .containsExactly(0L, true, null, List.of("Nothing else was tried."), Map.of("effort", 0.0005));
    }

    @Test
    void everyJobOfARequestIsCheckedBeforeTheFirstStarts() {
        assertRefused(
                "unknown_method",
                1,
                "Did you mean upsize? The methods are upsize, grow,",
                APPLY,
                new Op.Optimize("upsise", true));
        assertRefused(
                "unknown_field",
                1,
                "Did you mean cells? The options are cells, effort, quiet, seed.",
                APPLY,
                new Op.Optimize("upsize", true, Map.of("cels", "u1")));
        assertRefused(
                "bad_field",
                1,
                "effort is wrong. Give a number from 0 to 1.",
                APPLY,
                new Op.Optimize("upsize", true, Map.of("effort", 2)));
        assertRefused("bad_field", 0, "seed is wrong", new Op.Optimize("upsize", true, Map.of("seed", 0.5)));
        assertRefused("bad_field", 0, "stale", PROPOSE, UPSIZED);
        assertRefused("bad_field", 0, "stale", PROPOSE, APPLY);
        for (Op op : List.of(PROPOSE, new Op.Apply("0-0"), new Op.Cancel(null))) {
            assertRefused("bad_field", 0, "An alternative", new Op.WhatIf(List.of(new Op.Alternative(List.of(op)))));
        }
        assertRefused("bad_field", 1, "no other operation", UPSIZED, new Op.Cancel(null));

        assertThat(methods.runs).hasValue(0);
        assertThat(session.revision()).isZero();
    }

    @Test
    void aRefusalAfterAJobUndoesItAndKeepsTheEarlierProposal() {
        String held = run(PROPOSE).proposal();

        assertRefused("unknown_pin", 2, "nowhere", APPLY, new Op.Optimize("grow", false), new Op.GetPin("nowhere"));

        assertThat(Sessions.design(channel, "v")).doesNotContain("INV_X4");
        channel.apply(new Op.Apply(held));
        assertThat(Sessions.design(channel, "v")).contains("INV_X4");
    }

    @Test
    void onlyTheLastProposalAppliesAndOnlyToItsRevision() {
        String first = run(new Op.Optimize("grow", false)).proposal();
        String last = run(PROPOSE).proposal();

        assertRefused("unknown_proposal", 0, "only its last", new Op.Apply(first));
        assertRefused("stale_revision", 1, "revision 0", new Op.MakeNet("m"), new Op.Apply(last));
        assertThat(channel.apply(new Op.Apply(last)).revision()).isOne();
        assertRefused("stale_revision", 0, "revision 0", new Op.Apply(last));
    }

    @Test
    void aMethodThatFailsOrOverreachesChangesNothing() {
        Map<String, PinSlack> before = Sessions.endpoints(channel);
        channel.apply(new Op.Move("u1", 0, 0));
        Map<String, Consumer<Job>> faults = Map.of(
                "boom",
                job -> {
                    throw new IllegalStateException("boom");
                },
                "more than the netlist",
                job -> job.analysis().readSdc("set_load 90 y"),
                "place away",
                job -> job.analysis()
                        .design()
                        .placement()
                        .place(job.analysis().editor().instance("u1"), Placement.Location.NOWHERE));

        faults.forEach((hint, fault) -> {
            Consumer<Job> trial = job -> job.analysis().editor().replaceCell("u2", "INV_X4");
            custom = trial.andThen(fault);
            assertThatThrownBy(() -> run(new Op.Optimize("custom", true))).hasMessageContaining(hint);
            assertThat(Sessions.endpoints(channel)).isEqualTo(before);
        });
        assertRefused(
                "unknown_instance", 0, "u3", new Op.Optimize("upsize", true, Map.of("cells", List.of("u2", "u3"))));

        assertThat(channel.apply(new Op.MakeNet("m")).changes()).isEmpty();
        assertThat(Sessions.endpoints(channel)).isEqualTo(before);
    }

    @Test
    void trialsWarnOfNothingButTheRequestsOwnEditsDo() {
        Op[] loop = {new Op.DisconnectPin("u1/A"), new Op.ConnectPin("u1/A", "y")};
        custom = job -> {
            job.analysis().editor().disconnect("u1/A");
            job.analysis().editor().connect("u1/A", "y");
        };

        assertThat(channel.apply(new Op.Checkpoint("open"), new Op.Optimize("custom", false))
                        .warnings())
                .isEmpty();
        assertThat(channel.apply(new Op.Optimize("custom", true)).warnings())
                .singleElement()
                .asString()
                .contains("loop");
        channel.apply(new Op.Rollback("open"));
        assertThat(channel.apply(loop[0], loop[1], PROPOSE).warnings())
                .singleElement()
                .asString()
                .contains("loop");
    }

    @Test
    void aRecoveredSessionHasTheEditsAndTheCheckpointAndRunsNothing() {
        Map<String, PinSlack> before = Sessions.endpoints(channel);
        List<Op> effects = session.answer(
                        Request.of(new Op.Checkpoint("c"), APPLY, new Op.GetEndpoints()), Supervisor.ABSENT)
                .effects();
        String held = run(new Op.Optimize("grow", false)).proposal();
        assertThat(effects).containsExactly(new Op.Checkpoint("c"), UPSIZED);
        methods.runs.set(0);

        Session recovered = factory.open("s", TrialMethods.files(), Map.of());
        recovered.recover(session.save(effects), List.of());

        Channel again = new LocalChannel(recovered);
        assertThat(Sessions.endpoints(again))
                .isEqualTo(Sessions.endpoints(channel))
                .isNotEqualTo(before);
        assertThat(Sessions.refusal(again, new Op.Apply(held)).code()).isEqualTo("unknown_proposal");
        for (Channel each : List.of(channel, again)) {
            assertThat(each.apply(new Op.Rollback("c")).changes()).containsExactlyElementsOf(before.values());
        }
        assertThat(methods.runs).hasValue(0);
    }

    @Test
    void theMethodsAreListedWithTheirDefaults() {
        String json = new String(new EventWriter().write(channel.apply(new Op.GetMethods())), UTF_8);

        assertThat(json.replace('"', '\''))
                .contains(
                        "'results':[[{'name':'upsize','summary':'Does as upsize says.','options':[{'name':'cells','default':[],")
                .contains("{'name':'effort','default':0.0005,'expected':'a number from 0 to 1','help':'Is reported.'}")
                .contains("{'name':'seed','default':1,");
    }

    @Test
    void aCancelStopsTheJobsBeforeItThatItNamesAndNoLaterOne() {
        Request cancel = Request.of(new Op.Cancel(null)).fromClient("c").withId("all");
        Request job = Request.of(new Op.Optimize("grow", true));
        List<CompletableFuture<Event>> answers = new ArrayList<>();

        // All of these are sent while the first job runs.
        CompletableFuture<Event> first = channel.send(Request.of(new Op.Optimize("wait", true)), progress -> {
            if (answers.isEmpty()) {
                Stream.of(
                                job,
                                cancel,
                                job.withId("kept"),
                                Request.of(APPLY).withId("named"),
                                cancel,
                                Request.of(new Op.Cancel("named")),
                                Request.of(new Op.Cancel("named")))
                        .forEach(request -> answers.add(channel.send(request)));
            }
        });

        assertThat(outcome(first)).isEqualTo("cancelled");
        assertThat(answers)
                .extracting(JobTest::outcome)
                .containsExactly(
                        "cancelled", "applied", "applied", "cancelled", "applied again", "applied", "unknown_job");
        assertThat(((Event.Applied) answers.get(1).join()).results()).containsExactly(new Result.Cancelled(2));
        assertThat(session.revision()).isOne();

        answers.clear();
        assertThat(outcome(channel.send(Request.of(APPLY), progress -> answers.add(channel.send(cancel)))))
                .as("a job after a cancel that is sent again")
                .isEqualTo("applied");
        assertThat(answers).extracting(JobTest::outcome).containsOnly("applied again");
    }

    @Test
    void anotherThreadCancelsAJob() throws InterruptedException {
        CompletableFuture<Event> job = CompletableFuture.supplyAsync(
                () -> channel.send(Request.of(new Op.Optimize("wait", true))).join());
        methods.waiting.acquire();

        assertThat(channel.apply(new Op.Cancel(null)).revision()).isZero();
        assertThat(outcome(job)).isEqualTo("cancelled");
    }
}
