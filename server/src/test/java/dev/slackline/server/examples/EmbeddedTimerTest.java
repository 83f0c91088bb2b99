package dev.slackline.server.examples;

import static dev.slackline.engines.embed.Check.HOLD;
import static dev.slackline.engines.embed.Check.SETUP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.embed.Check;
import dev.slackline.engines.embed.Checkpoint;
import dev.slackline.engines.embed.Edge;
import dev.slackline.engines.embed.Endpoint;
import dev.slackline.engines.embed.JobReport;
import dev.slackline.engines.embed.PinTimes;
import dev.slackline.engines.embed.RefusedException;
import dev.slackline.engines.embed.TimedDesign;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Gives the embedded timer and a session the same files and edits. They must agree to the bit, and refuse alike. */
class EmbeddedTimerTest {
    private static final int REQUESTS = 50;

    @TempDir
    Path folder;

    private final Map<String, PinSlack> folded = new TreeMap<>();
    private Channel session;
    private TimedDesign design;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 12));
    }

    private void open(List<SourceFile> sources, Map<String, String> settings) throws IOException {
        List<Path> paths = new ArrayList<>();
        for (SourceFile source : sources) {
            paths.add(folder.resolve(source.name()));
            try (InputStream in = source.content().open()) {
                Files.copy(in, folder.resolve(source.name()));
            }
        }
        session = Sessions.open(settings, paths.stream().map(SourceFile::of).toList());
        design = TimedDesign.open(paths, settings);
        assertThat(design.takeWarnings()).isEqualTo(session.opened().warnings());
        folded.putAll(Sessions.endpoints(session));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void agreesAfterRandomEdits(int seed) throws IOException {
        Random random = new Random(HashCommon.murmurHash3(seed));
        RandomCircuit circuit = new RandomCircuit(random, 8, 30, RandomCircuit.Style.TANGLED);
        List<SourceFile> sources = new ArrayList<>(List.of(
                RandomCircuit.LIBRARY.liberty(),
                RandomCircuit.LIBRARY.lef(),
                SourceFile.of("top.v", circuit.verilog()),
                SourceFile.of("top.sdc", new RandomConstraints(random, circuit).clocksAndPorts())));
        Map<String, String> settings = new HashMap<>(Map.of("analysis", seed % 2 == 0 ? "itr" : "static"));
        if (seed % 3 == 1) {
            sources.add(Sessions.SLOW_LIBRARY);
            Sessions.TWO_CORNERS.forEach(
                    (corner, file) -> settings.put(corner, folder.resolve(file).toString()));
        }
        open(sources, settings);
        RandomEdits edits = new RandomEdits(random, circuit, seed % 4 != 3);
        session.apply(new Op.Checkpoint("mark"));
        Checkpoint mark = design.checkpoint();
        int refusals = 0;
        for (int request = 0; request < REQUESTS; request++) {
            int draw = random.nextInt(16);
            if (draw == 0) {
                session.apply(new Op.Checkpoint("mark"));
                mark.close();
                mark = design.checkpoint();
            } else if (draw == 1) {
                session.apply(new Op.Rollback("mark"));
                mark.rollback();
            } else {
                List<Op> ops = new ArrayList<>(edits.edit());
                if (draw < 4) {
                    ops.add(new Op.Sdc("set_load 7 [all_outputs]\nno_such_command"));
                }
                refusals += sendToBoth(ops) ? 0 : 1;
            }
            // Some edits pile up with no query between them.
            if (random.nextBoolean()) {
                assertSameSlacks();
                assertSamePin(circuit.pick(
                        design.circuit().pinsOf(circuit.pick(design.circuit().instances()))));
            }
        }
        assertThat(refusals).isBetween(1, REQUESTS - 10);
        assertSameSlacks();
        for (Check check : Check.values()) {
            assertSamePaths(check);
        }
        for (String format : List.of("v", "sdc", "spef", "sdf")) {
            assertThat(design.export(format)).isEqualTo(Sessions.design(session, format));
        }
    }

    @Test
    void optimisesAndAnnotatesAsASessionDoes() throws IOException {
        open(new SyntheticDesign(16, 2, 6, 3).files(), Map.of());
        Map<String, Object> options = Map.of("paper_only", true, "wire_budget_percent", 2.5);
        Result.Proposal proposal = (Result.Proposal) session.apply(new Op.Optimize("pyramids", true, options))
                .results()
                .get(0);
        JobReport report = design.optimize("pyramids", options);
        assertThat(report.editCount()).isPositive().isEqualTo(proposal.edits().size());
        assertThat(report.figures()).isEqualTo(proposal.figures());
        assertThat(report.notes()).isEqualTo(proposal.notes());
        assertThat(design.export("def")).isEqualTo(Sessions.design(session, "def"));
        assertSameSlacks();

        String delays = design.export("sdf");
        assertThat(sendToBoth(List.of(
                        new Op.Move("g1_1", 60, 0),
                        new Op.Sdf(delays),
                        new Op.SetOperatingPoint(1.0, 85.0),
                        new Op.Csv("instance,vdd\ng1_1,0.9"),
                        new Op.SetAge(10, 50.0))))
                .isTrue();
        assertSameSlacks();
    }

    /** Returns whether they were applied. */
    private boolean sendToBoth(List<Op> ops) {
        Event answer = session.send(Request.of(ops)).join();
        try {
            if (ops.size() == 1) {
                perform(ops.get(0));
            } else {
                design.atomically(() -> ops.forEach(this::perform));
            }
        } catch (RefusedException refusal) {
            assertThat(answer).isInstanceOfSatisfying(Event.Rejected.class, rejected -> {
                assertThat(refusal.code()).isEqualTo(rejected.error().code());
                assertThat(refusal).hasMessage(rejected.error().message());
            });
            return false;
        }
        assertThat(answer).isInstanceOf(Event.Applied.class);
        return true;
    }

    private void perform(Op op) {
        if (op instanceof Op.ReplaceCell edit) {
            design.replaceCell(edit.instance(), edit.cell());
        } else if (op instanceof Op.MakeInstance edit) {
            design.makeInstance(edit.instance(), edit.cell());
        } else if (op instanceof Op.DeleteInstance edit) {
            design.deleteInstance(edit.instance());
        } else if (op instanceof Op.MakeNet edit) {
            design.makeNet(edit.net());
        } else if (op instanceof Op.DeleteNet edit) {
            design.deleteNet(edit.net());
        } else if (op instanceof Op.ConnectPin edit) {
            design.connectPin(edit.pin(), edit.net());
        } else if (op instanceof Op.DisconnectPin edit) {
            design.disconnectPin(edit.pin());
        } else if (op instanceof Op.Move edit && edit.orientation() == null) {
            design.move(edit.instance(), edit.x(), edit.y());
        } else if (op instanceof Op.Move edit) {
            design.move(edit.instance(), edit.x(), edit.y(), edit.orientation());
        } else if (op instanceof Op.Sdc edit) {
            design.sdc(edit.text());
        } else if (op instanceof Op.Spef edit) {
            design.spef(edit.text());
        } else if (op instanceof Op.Sdf edit) {
            design.sdf(edit.text());
        } else if (op instanceof Op.SetOperatingPoint edit) {
            design.setOperatingPoint(Map.of("vdd", edit.vdd(), "temperature", edit.temperature()));
        } else if (op instanceof Op.Csv edit) {
            design.csv(edit.text());
        } else if (op instanceof Op.SetAge edit) {
            design.setAge(edit.years(), edit.shiftMv());
        } else if (op instanceof Op.Assign edit) {
            design.assign(edit.pin(), edit.value());
        } else {
            design.unassign(((Op.Unassign) op).pin());
        }
    }

    private void assertSameSlacks() {
        Event.Applied now = session.apply(new Op.GetEndpoints());
        List<PinSlack> endpoints = ((Result.Endpoints) now.results().get(0)).endpoints();
        assertThat(List.of(summary(SETUP), summary(HOLD))).containsExactly(now.setup(), now.hold());
        assertThat(design.timing().endpoints())
                .map(EmbeddedTimerTest::onTheWire)
                .isEqualTo(endpoints);
        for (Endpoint endpoint : design.timing().takeChanges()) {
            PinSlack change = onTheWire(endpoint);
            PinSlack present = change.setup() == null && change.hold() == null ? null : change;
            assertThat(present).as("a change").isNotEqualTo(folded.get(change.pin()));
            folded.compute(change.pin(), (pin, old) -> present);
        }
        assertThat(List.copyOf(folded.values())).as("the fold of all changes").isEqualTo(endpoints);
    }

    private void assertSamePin(String pin) {
        Result.Pin expected = Sessions.pin(session, pin);
        PinTimes times = design.timing().pin(pin);
        assertThat(edge(times, Edge.RISE)).as(pin).isEqualTo(expected.rise());
        assertThat(edge(times, Edge.FALL)).as(pin).isEqualTo(expected.fall());
        if (expected.value() != null) {
            assertThat(design.timing().value(pin)).isEqualTo(expected.value());
        }
    }

    private void assertSamePaths(Check check) {
        List<Result.Path> expected = Sessions.ask(session, new Op.GetPaths(5, word(check), null), Result.Paths.class)
                .paths();
        assertThat(design.timing().worstPaths(check, 5)).zipSatisfy(expected, (path, theirs) -> {
            assertThat(path.slack()).isEqualTo(theirs.slack());
            assertThat(path.stages())
                    .map(stage -> new Result.Stage(
                            stage.pin(),
                            stage.instance().map(design.circuit()::cellOf).orElse(null),
                            word(stage.edge()),
                            orNull(stage.load()),
                            stage.slew(),
                            stage.delay(),
                            stage.arrival()))
                    .isEqualTo(theirs.stages());
        });
    }

    private Summary summary(Check check) {
        return new Summary(
                orNull(design.timing().worstSlack(check)),
                design.timing().tns(check),
                design.timing().violations(check));
    }

    private static Result.Edge edge(PinTimes times, Edge edge) {
        return !times.canSwitch(edge)
                ? null
                : new Result.Edge(
                        window(times::arrival, edge),
                        window(times::slew, edge),
                        window(times::required, edge),
                        window(times::slack, edge));
    }

    private static Result.Window window(BiFunction<Check, Edge, Double> time, Edge edge) {
        return new Result.Window(orNull(time.apply(HOLD, edge)), orNull(time.apply(SETUP, edge)));
    }

    private static PinSlack onTheWire(Endpoint endpoint) {
        return new PinSlack(endpoint.pin(), orNull(endpoint.slack(SETUP)), orNull(endpoint.slack(HOLD)));
    }

    private static Double orNull(double value) {
        return Double.isNaN(value) ? null : value;
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
