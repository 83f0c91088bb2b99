package dev.slackline.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.json.Names;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A seeded run of requests that mixes every feature in one session, with the answers of a session that never stopped.
 * That one is held to a fresh analysis, and its folded changes to its endpoints, as the script is made.
 */
public final class MixedScript {
    /**
     * A request and its answer.
     *
     * @param stopAt the step at which its job is cancelled, or -1. Such a job would run for minutes, so a cancel from outside is in time too
     */
    public record Step(Request request, int stopAt, Event expected) {
        /** Whether it needs the proposal of the step before, which no recovery keeps. */
        public boolean needsProposal() {
            return request.ops().stream().anyMatch(Op.Apply.class::isInstance);
        }

        public Session.Answer answerIn(Session session) {
            AtomicInteger left = new AtomicInteger(stopAt);
            return session.answer(request, (stage, done, total) -> stopAt < 0 || left.getAndDecrement() > 0);
        }
    }

    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());
    private static final int STEPS_BETWEEN_JOBS = 14;
    private static final int MOST_TRIES = 2000;
    private static final String ACTIVITY =
            "(SAIFILE (TIMESCALE 1 ns) (DURATION 100) (NET (far_in (T1 50) (TC 10)) (pipe_a_net (T1 30) (TC 20)) (pipe_d_net (T1 80) (TC 4))))";
    private static final Op ENDLESS = new Op.MonteCarlo(100_000, 1, null, null, null, null, null, 10.0, null, null);

    private final int seed;
    private final Random random;
    private final RandomCircuit circuit;
    private final RandomEdits edits;
    private final Unwritten unwritten;
    private final Map<String, String> settings = new HashMap<>();
    private final List<SourceFile> unchanging =
            new ArrayList<>(List.of(RandomCircuit.LIBRARY.liberty(), RandomCircuit.LIBRARY.lef()));
    private final List<SourceFile> files = new ArrayList<>();
    private final Session unbroken;
    private final List<Step> steps = new ArrayList<>();
    private final Set<String> done = new TreeSet<>();
    private final Map<String, PinSlack> folded = new TreeMap<>();
    private final Set<String> everWatched = new HashSet<>();
    private final Map<String, Op> conditions = new HashMap<>();

    public MixedScript(int seed) {
        this.seed = seed;
        random = new Random(HashCommon.murmurHash3(seed + 1));
        circuit = new RandomCircuit(
                random, 4, 12, seed % 2 == 0 ? RandomCircuit.Style.PLAIN : RandomCircuit.Style.TANGLED);
        settings.put("analysis", refines() ? "itr" : "static");
        settings.put("switching", seed % 4 < 2 ? "simultaneous" : "single");
        settings.put(
                "delay_calc",
                List.of("ceff", "elmore", "ceff", "swa_dynamic", "swa_static").get(seed % 5));
        if (seed % 7 < 2) {
            settings.putAll(Sessions.TWO_CORNERS);
            unchanging.add(Sessions.SLOW_LIBRARY);
        }
        unchanging.add(SourceFile.of("run.saif", ACTIVITY));
        edits = new RandomEdits(random, circuit, refines());
        String def = PlacedCircuit.def(circuit, random);
        unwritten = new Unwritten(def);
        files.addAll(unchanging);
        files.add(SourceFile.of("top.def", def));
        files.add(SourceFile.of(
                "top.sdc", new RandomConstraints(random, circuit).clocksAndPorts() + PlacedCircuit.PIPELINE_SDC));
        unbroken = open();
        folded.putAll(endpoints());
        write();
    }

    private boolean refines() {
        return seed % 3 != 2;
    }

    public Session open() {
        return FACTORY.open("mixed", files, settings);
    }

    public List<SourceFile> files() {
        return files;
    }

    public Map<String, String> settings() {
        return settings;
    }

    /** The last asks for everything, and its answer is that of a fresh analysis. */
    public List<Step> steps() {
        return steps;
    }

    /** The operations that applied, and for each method whether it {@code ran}, {@code edited} and was {@code cancelled}. */
    public Set<String> done() {
        return done;
    }

    private void write() {
        List<String> methods = new ArrayList<>(Catalogue.METHODS);
        Collections.shuffle(methods, random);
        List<Op> queries = new ArrayList<>(Catalogue.queries("g3", "n1", "r0"));
        Collections.shuffle(queries, random);
        for (int index = 0; index < methods.size(); index++) {
            IntStream.range(0, STEPS_BETWEEN_JOBS).forEach(step -> anyStep());
            for (int query = index; query < queries.size(); query += methods.size()) {
                // The text of a file follows the order of ids, which a recovery changes.
                if (!(queries.get(query) instanceof Op.GetDesign || queries.get(query) instanceof Op.DeriveLibrary)) {
                    send(queries.get(query));
                }
            }
            run(methods.get(index), (seed + index) % 3);
            if (index % 4 == 3) {
                compareWithFresh();
            }
        }
        Set<String> wanted = Catalogue.lasting();
        if (!refines()) {
            Stream.of(Op.Assign.class, Op.Unassign.class, Op.SetCondition.class, Op.DropCondition.class)
                    .forEach(type -> wanted.remove(Names.snakeCase(type.getSimpleName())));
        }
        wanted.addAll(List.of("refused", "what_if"));
        Catalogue.METHODS.forEach(method -> Collections.addAll(wanted, "ran " + method, "cancelled " + method));
        for (int tries = 0; tries < MOST_TRIES && !done.containsAll(wanted); tries++) {
            catchUp();
        }
        wanted.removeAll(done);
        assertThat(wanted).as("the kinds of step that never applied").isEmpty();
        compareWithFresh();
    }

    private void anyStep() {
        switch (random.nextInt(16)) {
            case 0, 1 -> send(edits.operatingPoint());
            case 2 -> send(edits.dies());
            case 3, 4 -> send(edits.group());
            case 5 -> delays();
            case 6 -> send(new Op.Platform(random.nextInt(4) == 0 ? "" : Platforms.covering(random.nextInt(9))));
            case 7, 8, 9 -> send(control());
            case 10 ->
                send(new Op.WhatIf(List.of(
                        new Op.Alternative(edits.edit()),
                        new Op.Alternative(List.of(edits.operatingPoint(), edits.group(), edits.dies())))));
            case 11 -> refuseHalfWay();
            default -> send(edits.edit(), -1);
        }
    }

    /** With the endpoints unwatched there would be nothing to fold. */
    private Op control() {
        Op op = edits.control(unwritten::hasPin);
        return op instanceof Op.Watch watch && Boolean.FALSE.equals(watch.endpoints()) ? edits.query() : op;
    }

    /** Draws one of each kind, and sends those that have yet to apply, or that such a one may need. */
    private void catchUp() {
        List<List<Op>> drawn = new ArrayList<>(List.of(edits.edit()));
        Stream.of(control(), edits.operatingPoint(), edits.dies(), edits.group())
                .forEach(op -> drawn.add(List.of(op)));
        for (List<Op> ops : drawn) {
            if (ops.stream().anyMatch(op -> !done.contains(Catalogue.name(op)) || isNeeded(op))) {
                send(ops, -1);
            }
        }
        if (!done.contains("sdf")) {
            delays();
        }
        if (!done.contains("refused")) {
            refuseHalfWay();
        }
    }

    private boolean isNeeded(Op op) {
        return (op instanceof Op.Checkpoint && !done.containsAll(List.of("rollback", "drop_checkpoint")))
                || (op instanceof Op.SetGroup && !done.contains("drop_group"))
                || (op instanceof Op.SetCondition && refines() && !done.contains("drop_condition"));
    }

    private void refuseHalfWay() {
        List<Op> ops = new ArrayList<>(edits.edit());
        Collections.addAll(ops, edits.operatingPoint(), new Op.Checkpoint("c0"), new Op.GetEndpoints());
        ops.add(new Op.DeleteNet("no_such_net"));
        if (((Event.Rejected) send(ops, -1)).error().op() == ops.size() - 1) {
            done.add("refused");
        }
    }

    /** SDF for an arc or a wire of one of the worst paths. */
    private void delays() {
        List<Result.Path> paths = ((Result.Paths) ask(unbroken, new Op.GetPaths(40, null, null))).paths();
        List<Result.Stage> stages = circuit.pick(paths).stages();
        int at = random.nextInt(stages.size());
        String[] from = stages.get(Math.max(0, at - 1)).pin().split("/", -1);
        String[] to = stages.get(at).pin().split("/", -1);
        if (at == 0 || from.length < 2 || to.length < 2 || to[0].startsWith("pipe")) {
            return;
        }
        String values = "(%s::%s)".formatted(random.nextInt(20), 20 + random.nextInt(40));
        String entry = from[0].equals(to[0]) && to[1].matches("Y|Q|QN|S|CO")
                ? "(CELLTYPE \"%s\") (INSTANCE %s) (DELAY (ABSOLUTE (IOPATH %s %s %s)))"
                        .formatted(stages.get(at).cell(), to[0], from[1], to[1], values)
                : "(CELLTYPE \"top\") (INSTANCE) (DELAY (ABSOLUTE (INTERCONNECT %s %s %s)))"
                        .formatted(String.join("/", from), String.join("/", to), values);
        send(new Op.Sdf("(DELAYFILE (DIVIDER /) (TIMESCALE 1ps) (CELL " + entry + "))"));
    }

    /** Cancels a method, and then commits it in one of the three ways. Where it is refused, it does what the refusal advises. */
    private void run(String method, int way) {
        Map<String, Object> options = new HashMap<>(Map.of("seed", seed));
        if (method.equals("partition")) {
            send(DieEdits.row(60 + random.nextInt(60)));
        }
        if (method.equals("retiming")) {
            // It works on the worst slack, which only the pipeline's registers are sure to improve.
            send(new Op.Sdc("set_clock_uncertainty -setup 2000 [get_clocks pipe]"));
        }
        Event event = null;
        for (int tries = 0; tries < 4 && !(event instanceof Event.Applied); tries++) {
            List<Op> doomed = List.of(Catalogue.optimize(method, true, options), ENDLESS);
            if (((Event.Rejected) send(doomed, 1 + random.nextInt(12)))
                    .error()
                    .code()
                    .equals("cancelled")) {
                done.add("cancelled " + method);
            } else {
                // On a server, the refusal and the cancel would race.
                steps.remove(steps.size() - 1);
            }
            event = send(Catalogue.optimize(method, way == 0, options));
            if (event instanceof Event.Rejected rejected) {
                remedy(method, rejected.error(), options);
            }
        }
        assertThat(event).as(method).isInstanceOf(Event.Applied.class);
        Result.Proposal proposal =
                (Result.Proposal) ((Event.Applied) event).results().get(0);
        if (way > 0) {
            event = way == 1 ? send(new Op.Apply(proposal.proposal())) : send(List.copyOf(proposal.edits()), -1);
        }
        assertThat(event)
                .as(method)
                .isInstanceOfSatisfying(
                        Event.Applied.class,
                        applied -> assertThat(List.of(applied.setup(), applied.hold()))
                                .containsExactly(
                                        proposal.after().setup(),
                                        proposal.after().hold()));
        if (method.equals("retiming")) {
            send(new Op.Sdc("set_clock_uncertainty -setup 0 [get_clocks pipe]"));
        }
        done.add("ran " + method);
        if (!proposal.edits().isEmpty()) {
            done.add("edited " + method);
        }
    }

    private void remedy(String method, Problem refusal, Map<String, Object> options) {
        boolean onPlatform = method.equals("consolidation");
        switch (refusal.code()) {
            case "has_platform" -> send(new Op.Platform(""));
            case "no_platform" -> send(new Op.Platform(Platforms.covering(2)));
            case "not_legal" ->
                send(Catalogue.optimize(onPlatform ? "platform_placement" : "legalize", true, Map.of()));
            case "nothing_to_retime" -> {
                // Cells with a die or an operating point of their own stay, and so do all but the slowest group.
                send(
                        List.of(
                                DieEdits.NO_DIES,
                                new Op.SetOperatingPoint(null, null, null, null, null, null, null, null, true)),
                        -1);
                options.put("dont_touch", List.of("*r*"));
            }
            default -> throw new AssertionError(method + " was refused: " + refusal);
        }
    }

    private Event send(Op op) {
        return send(List.of(op), -1);
    }

    private Event send(List<Op> ops, int stopAt) {
        Request request = Request.of(ops).withId("m" + steps.size());
        Session.Answer answer = new Step(request, stopAt, null).answerIn(unbroken);
        steps.add(new Step(request, stopAt, answer.event()));
        if (answer.event() instanceof Event.Applied applied) {
            ops.forEach(op -> done.add(Catalogue.name(op)));
            applied.changes().forEach(change -> folded.put(change.pin(), change));
            for (Op op : answer.effects()) {
                unwritten.note(op);
                if (op instanceof Op.Watch watch && watch.pins() != null) {
                    everWatched.addAll(watch.pins());
                } else if (op instanceof Op.SetCondition condition) {
                    conditions.put(condition.name(), condition);
                }
            }
        }
        return answer.event();
    }

    private static Result ask(Session session, Op query) {
        return ((Event.Applied) session.apply(Request.of(query))).results().get(0);
    }

    private Map<String, PinSlack> endpoints() {
        return ((Result.Endpoints) ask(unbroken, new Op.GetEndpoints()))
                .endpoints().stream().collect(Collectors.toMap(PinSlack::pin, slack -> slack));
    }

    private void compareWithFresh() {
        send(new Op.Watch(null, null, 0.0));
        Map<String, PinSlack> endpoints = endpoints();
        Map<String, PinSlack> reported = new TreeMap<>(folded);
        reported.values()
                .removeIf(slack -> (slack.setup() == null && slack.hold() == null)
                        || (everWatched.contains(slack.pin()) && !endpoints.containsKey(slack.pin())));
        assertThat(reported).as("the fold of all changes").isEqualTo(endpoints);

        List<Op> probes = new ArrayList<>(List.of(
                new Op.GetEndpoints(),
                new Op.GetPaths(5, "setup", null),
                new Op.GetPaths(5, "hold", null),
                new Op.GetDesignRules(100.0, null),
                new Op.GetPower(100, null),
                new Op.GetStresses(null, 100, null),
                new Op.GetPlacement(null),
                new Op.GetGroups(null),
                new Op.GetPlatform(null),
                new Op.GetPartition(100.0, null, true, null),
                new Op.GetConditions()));
        edits.allPins().stream().filter(unwritten::hasPin).forEach(pin -> probes.add(new Op.GetPin(pin)));
        // As alternatives, so that one's refusal is an answer too.
        Op all = new Op.WhatIf(
                probes.stream().map(op -> new Op.Alternative(List.of(op))).toList());
        Result.Outcomes ours =
                (Result.Outcomes) ((Event.Applied) send(all)).results().get(0);
        Result.Outcomes theirs = (Result.Outcomes) ask(fresh(), all);
        for (int index = 0; index < probes.size(); index++) {
            assertThat(ours.outcomes().get(index))
                    .as("%s at step %d, against a fresh analysis", probes.get(index), steps.size())
                    .isEqualTo(theirs.outcomes().get(index));
        }
    }

    private Session fresh() {
        List<SourceFile> written = new ArrayList<>(unchanging);
        for (String format : List.of("v", "def", "spef", "sdc")) {
            written.add(
                    SourceFile.of("top." + format, ((Result.FileText) ask(unbroken, new Op.GetDesign(format))).text()));
        }
        List<Op> ops = new ArrayList<>(unwritten.edits());
        ops.addAll(((Result.Partition) ask(unbroken, new Op.GetPartition(null, 0, true, null))).edits());
        ((Result.Conditions) ask(unbroken, new Op.GetConditions()))
                .conditions()
                .forEach(state -> ops.add(conditions.get(state.name())));
        Session fresh = FACTORY.open("fresh", written, settings);
        assertThat(fresh.apply(Request.of(ops))).isInstanceOf(Event.Applied.class);
        return fresh;
    }
}
