package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Mixes every edit, query, refusal and rollback on random designs. The session must stay equal, to the bit, to one that
 * loads its written files: that has other ids, no history, and nothing cached.
 */
class IncrementalPropertyTest {
    private static final int SEEDS = Integer.getInteger("seeds", 40);
    private static final int REQUESTS = 60;
    private static final int REQUESTS_BETWEEN_LOADS = 12;

    private Random random;
    private RandomEdits edits;
    private Map<String, String> settings;
    private String[] activityFile;
    private Channel session;
    private Map<String, PinSlack> folded;
    private List<Op> assignments = List.of();

    /** The ages and operating points so far, each with the names that it set and that still stand. */
    private List<Op> points = List.of();

    static IntStream seeds() {
        // At 92 an output gets a signal that only generated clocks use.
        return IntStream.concat(IntStream.range(Integer.getInteger("firstSeed", 0), SEEDS), IntStream.of(92))
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void staysEqualToAFreshLoad(int seed) {
        random = new Random(HashCommon.murmurHash3(seed));
        RandomCircuit circuit = new RandomCircuit(random, 8, 30, RandomCircuit.Style.TANGLED);
        RandomConstraints constraints = new RandomConstraints(random, circuit);
        String sdc = constraints.clocksAndPorts()
                + (seed % 2 == 0 ? "" : "set_propagated_clock [get_clocks {a b div}]\nset_timing_derate -late 1.1\n");
        settings = new HashMap<>(
                Map.of("analysis", seed % 3 == 0 ? "itr" : "static", "delay_calc", seed % 5 == 0 ? "elmore" : "ceff"));
        settings.put("switching", seed % 4 < 2 ? "single" : "simultaneous");
        if (seed % 7 == 1) {
            settings.putAll(Sessions.TWO_CORNERS);
        }
        edits = new RandomEdits(random, circuit, seed % 3 == 0);
        activityFile = seed % 3 == 1 ? new String[] {"run.saif", saif(circuit)} : new String[0];
        session = open(Stream.of("top.v", circuit.verilog(), "top.sdc", sdc));
        folded = Sessions.endpoints(session);
        session.apply(new Op.Checkpoint("mark"));
        List<Object> atMark = state(session);
        List<Op> assignedAtMark = assignments;
        List<Op> pointsAtMark = points;
        for (int request = 1; request <= REQUESTS; request++) {
            int draw = random.nextInt(20);
            if (draw == 0) {
                session.apply(new Op.Checkpoint("mark"));
                atMark = state(session);
                assignedAtMark = assignments;
                pointsAtMark = points;
            } else if (draw == 1) {
                send(List.of(new Op.Rollback("mark")));
                assignments = assignedAtMark;
                points = pointsAtMark;
                assertThat(state(session)).as("after a rollback").containsExactlyElementsOf(atMark);
            } else if (draw == 2) {
                refuseHalfWay();
            } else if (draw < 7 && seed % 5 >= 3) {
                send(List.of(edits.operatingPoint()));
            } else {
                send(Stream.of(
                                edits.edit(),
                                random.nextBoolean() ? List.of(edits.query()) : List.<Op>of(),
                                random.nextInt(4) == 0 ? List.<Op>of(new Op.GetPower(null, null)) : List.<Op>of(),
                                random.nextBoolean() ? edits.edit() : List.<Op>of())
                        .flatMap(List::stream)
                        .toList());
            }
            assertThat(folded).as("the fold of all changes").isEqualTo(Sessions.endpoints(session));
            if (request % REQUESTS_BETWEEN_LOADS == 0) {
                assertSame(state(session), state(freshLoad()), "request " + request);
            }
        }
    }

    /** It covers half of the nets, and one that an edit may make. A port's net may be written under another name. */
    private static String saif(RandomCircuit circuit) {
        return Stream.concat(
                        Stream.of("eco1n"),
                        circuit.connections.values().stream().flatMap(pins -> pins.values().stream()))
                .filter(net -> net.equals("eco1n") || (net.hashCode() % 2 == 0 && !net.matches("(in|out|clk)\\d")))
                .map(net -> "(" + net + " (T1 30) (TC " + Math.floorMod(net.hashCode(), 50) + "))")
                .collect(Collectors.joining(" ", "(SAIFILE (TIMESCALE 1 ns) (DURATION 100) (NET ", "))"));
    }

    private Channel open(Stream<String> namesAndTexts) {
        return Sessions.open(
                settings, Stream.concat(namesAndTexts, Stream.of(activityFile)).toArray(String[]::new));
    }

    private void send(List<Op> ops) {
        if (!(session.send(Request.of(ops)).join() instanceof Event.Applied applied)) {
            return;
        }

        for (PinSlack change : applied.changes()) {
            folded.compute(change.pin(), (pin, old) -> change.setup() == null && change.hold() == null ? null : change);
        }
        List<Op> kept = new ArrayList<>(assignments);
        for (Op op : ops) {
            if (op instanceof Op.Assign) {
                kept.add(op);
            } else if (op instanceof Op.Unassign gone) {
                kept.removeIf(each -> ((Op.Assign) each).pin().equals(gone.pin()));
            } else if (op instanceof Op.DeleteInstance gone) {
                kept.removeIf(each -> ((Op.Assign) each).pin().startsWith(gone.instance() + "/"));
            }
        }
        assignments = kept;
        ops.forEach(this::notePoints);
    }

    private void notePoints(Op op) {
        if (op instanceof Op.Csv csv) {
            String[] row = csv.text().lines().toList().get(1).split(",", -1);
            notePoints(new Op.SetOperatingPoint(
                    Double.valueOf(row[1]), null, null, null, null, null, List.of(row[0]), null, null));
        } else if (op instanceof Op.SetAge) {
            points = Stream.concat(points.stream(), Stream.of(op)).toList();
        } else if (op instanceof Op.SetOperatingPoint set) {
            boolean pattern = List.of("*1*").equals(set.instances());
            points = Stream.concat(
                            points.stream(),
                            Stream.of(pattern ? named(set, standing().filter(name -> name.contains("1"))) : set))
                    .toList();
        } else if (op instanceof Op.DeleteInstance gone) {
            points = points.stream()
                    .map(each -> each instanceof Op.SetOperatingPoint set && set.instances() != null
                            ? named(set, set.instances().stream().filter(name -> !name.equals(gone.instance())))
                            : each)
                    .filter(each -> !(each instanceof Op.SetOperatingPoint set
                            && List.of().equals(set.instances())))
                    .toList();
        }
    }

    private Stream<String> standing() {
        return edits.allPins().stream()
                .filter(pin -> pin.contains("/")
                        && session.send(Request.of(new Op.GetPin(pin))).join() instanceof Event.Applied)
                .map(pin -> pin.substring(0, pin.lastIndexOf('/')))
                .distinct();
    }

    private static Op.SetOperatingPoint named(Op.SetOperatingPoint set, Stream<String> instances) {
        return new Op.SetOperatingPoint(
                set.vdd(),
                set.vss(),
                set.temperature(),
                set.vtnMv(),
                set.vtpMv(),
                set.length(),
                instances.toList(),
                null,
                set.reset());
    }

    private void refuseHalfWay() {
        List<Object> before = state(session);
        List<Op> ops = new ArrayList<>(edits.edit());
        ops.add(random.nextBoolean() ? new Op.Rollback("mark") : new Op.Checkpoint("mark"));
        ops.addAll(edits.edit());
        Collections.addAll(ops, new Op.GetEndpoints(), new Op.DeleteNet("no_such_net"));
        assertThat(session.send(Request.of(ops)).join()).isInstanceOf(Event.Rejected.class);
        assertThat(state(session)).as("after a refusal").containsExactlyElementsOf(before);
    }

    private Channel freshLoad() {
        Channel fresh = open(Stream.of("v", "def", "spef", "sdc")
                .flatMap(format -> Stream.of("top." + format, Sessions.design(session, format))));

        fresh.apply(Request.of(points));
        fresh.apply(Request.of(assignments));
        return fresh;
    }

    private List<Object> state(Channel of) {
        Event.Applied all = of.apply(
                new Op.GetEndpoints(),
                new Op.GetPaths(10, "setup", null),
                new Op.GetPaths(10, "hold", null),
                new Op.Check(null),
                new Op.GetDesignRules(100.0, null),
                new Op.GetPower(100, null),
                new Op.GetStresses(null, 100, null));
        List<Object> state = new ArrayList<>(((Result.Endpoints) all.results().get(0)).endpoints());
        for (String pin : edits.allPins()) {
            if (of.send(Request.of(new Op.GetPin(pin))).join() instanceof Event.Applied found) {
                state.add(Map.entry(pin, found.results().get(0)));
            }
        }

        Collections.addAll(
                state,
                all.setup(),
                all.hold(),
                all.corners(),
                all.results().get(3),
                all.results().get(4),
                all.results().get(5),
                all.results().get(6));
        for (int check = 1; check <= 2; check++) {
            List<Result.Path> paths = ((Result.Paths) all.results().get(check)).paths();
            state.addAll(paths);
            assertThat(paths.stream().map(Result.Path::slack).toList()).isSorted();
            assertThat(paths.isEmpty() ? null : paths.get(0).slack())
                    .isEqualTo((check == 1 ? all.setup() : all.hold()).worstSlack());
        }
        return state;
    }

    private static void assertSame(List<Object> incremental, List<Object> fresh, String when) {
        for (int index = 0; index < Math.min(incremental.size(), fresh.size()); index++) {
            assertThat(incremental.get(index)).as(when).isEqualTo(fresh.get(index));
        }
        assertThat(incremental).as(when).hasSameSizeAs(fresh);
    }
}
