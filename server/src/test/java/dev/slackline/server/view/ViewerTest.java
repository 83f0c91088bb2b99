package dev.slackline.server.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TrialMethods;
import it.unimi.dsi.fastutil.HashCommon;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds pictures against what requests say of the same session. */
class ViewerTest {
    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());
    private static final Pattern COMPONENT =
            Pattern.compile("(?m)^\\s*- (\\S+) \\S+ .*?(?:PLACED|FIXED) \\( (-?\\d+) (-?\\d+) \\)");

    private static View everything(boolean hold, String search, String pin, View.Die die) {
        return new View(
                "test",
                hold,
                null,
                true,
                true,
                new View.Endpoints(search, 5),
                new View.Path(pin),
                die,
                pin == null ? List.of() : List.of(pin));
    }

    private static Result ask(Session session, Op.Query query) {
        return ((Event.Applied) session.apply(Request.of(query))).results().get(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
    void looksChangeNoEventAndAgreeWithQueries(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        RandomCircuit circuit = new RandomCircuit(random, 8, 30, RandomCircuit.Style.TANGLED);
        Map<String, String> settings = new HashMap<>(seed % 4 == 1 ? Sessions.TWO_CORNERS : Map.of());
        settings.put("analysis", seed % 3 == 0 ? "itr" : "static");
        List<SourceFile> files = new ArrayList<>(List.of(
                RandomCircuit.LIBRARY.liberty(),
                RandomCircuit.LIBRARY.lef(),
                SourceFile.of("top.v", circuit.verilog()),
                SourceFile.of("top.sdc", new RandomConstraints(random, circuit).clocksAndPorts())));
        files.addAll(seed % 4 == 1 ? List.of(Sessions.SLOW_LIBRARY) : List.of());
        Session seen = FACTORY.open("test", files, settings);
        Session unseen = FACTORY.open("test", files, settings);
        RandomEdits edits = new RandomEdits(random, circuit, seed % 3 == 0);
        for (int step = 0; step < 40; step++) {
            Request request = Request.of(edits.edit());
            assertThat(seen.apply(request)).isEqualTo(unseen.apply(request));

            boolean hold = random.nextBoolean();
            String pin = random.nextBoolean() ? null : circuit.pick(edits.allPins());
            View.Die die =
                    new View.Die(null, 0, random.nextInt(80) - 5, null, random.nextBoolean() ? "dp" : "cp", null);
            Picture picture = seen.draw(everything(hold, step % 2 == 0 ? "" : " R*/d ", pin, die), random::nextBoolean);
            List<PinSlack> all = ((Result.Endpoints) ask(unseen, new Op.GetEndpoints())).endpoints();
            checkEndpoints(
                    picture, all, hold ? PinSlack::hold : PinSlack::setup, step % 2 == 0 ? ".*" : "(?i).*r.*/d.*");
        }
    }

    private static void checkEndpoints(
            Picture picture, List<PinSlack> all, Function<PinSlack, Double> slack, String names) {
        List<PinSlack> checked =
                all.stream().filter(end -> slack.apply(end) != null).toList();
        List<String> matching = checked.stream()
                .filter(end -> end.pin().matches(names))
                .sorted(Comparator.comparing(slack))
                .map(PinSlack::pin)
                .toList();
        assertThat(picture.endpoints().matches()).isEqualTo(matching.size());
        assertThat(picture.endpoints().worst().stream().map(PinSlack::pin))
                .containsExactlyElementsOf(matching.subList(0, Math.min(5, matching.size())));

        Picture.Histogram histogram = picture.histogram();
        assertThat(histogram.counts().stream().mapToInt(count -> count).sum()).isEqualTo(checked.size());
        assertThat(histogram.counts()).hasSizeLessThanOrEqualTo(48);
        for (int bin = 0; bin < histogram.counts().size(); bin++) {
            double from = (histogram.first() + bin) * histogram.width() - 1e-6;
            assertThat(checked.stream().map(slack).filter(value -> value >= from && value < from + histogram.width()))
                    .hasSize(histogram.counts().get(bin));
        }
    }

    /** A browser's copy of the die: x, y and slack by id. */
    private static final class Copy {
        final Map<Integer, float[]> cells = new HashMap<>();
        String name;
        long cursor;

        Picture.Die look(Session session, BooleanSupplier mayGoOn) {
            Picture.Die die = session.draw(
                            everything(false, "", null, new View.Die(name, cursor, null, null, "dp", null)), mayGoOn)
                    .die();
            name = die.copy();
            cursor = die.cursor();
            ByteBuffer words =
                    ByteBuffer.wrap(Base64.getDecoder().decode(die.cells())).order(ByteOrder.LITTLE_ENDIAN);
            for (int at = 0; at < words.limit(); at += DieFeed.CELL_BYTES) {
                int head = words.getInt(at);
                float[] cell = {words.getFloat(at + 4), words.getFloat(at + 8), words.getFloat(at + 20)};
                cells.compute(head / 4, (id, old) -> head % 2 == 1 ? cell : null);
            }
            return die;
        }
    }

    @Test
    void aCopyOfTheDieFollowsEditsAndEndsAsTheWrittenDefAndTheQueriedSlacks() {
        Session session = FACTORY.open("test", new SyntheticDesign(6, 2, 4, 3).files(), Map.of());
        List<String> gates = positions(session).keySet().stream()
                .filter(name -> name.startsWith("g"))
                .toList();
        Random random = new Random(1);
        Copy copy = new Copy();
        session.apply(Request.of(new Op.Checkpoint("start")));
        for (int step = 0; step < 60; step++) {
            String gate = gates.get(random.nextInt(gates.size()));
            session.apply(
                    step == 30
                            ? Request.of(new Op.Rollback("start"))
                            : switch (step % 6) {
                                case 0 -> Request.of(new Op.DeleteInstance(gate));
                                case 1 ->
                                    Request.of(
                                            new Op.MakeInstance("new" + step, "INV_X1"),
                                            new Op.Move("new" + step, step, 1));
                                default ->
                                    Request.of(
                                            new Op.Move(gate, random.nextInt(400) / 10.0, random.nextInt(80) / 10.0));
                            });
            if (random.nextInt(3) > 0) {
                copy.look(session, random::nextBoolean);
            }
        }
        assertThat(copy.look(session, () -> false).stale()).isPositive();
        assertThat(copy.look(session, () -> true).stale()).isZero();
        assertThat(copy.look(session, () -> true).cells())
                .as("nothing more to send")
                .isEmpty();

        Map<String, List<Float>> shown = new HashMap<>();
        copy.cells.forEach((id, cell) -> {
            Picture.Cell chosen = session.draw(
                            everything(false, "", null, new View.Die(copy.name, copy.cursor, id, null, "dp", null)),
                            () -> true)
                    .die()
                    .chosen();
            shown.put(chosen.name(), List.of(cell[0], cell[1]));
            if (chosen.name().startsWith("g")) {
                Result.Pin output = (Result.Pin) ask(session, new Op.GetPin(chosen.name() + "/Y"));
                double slack = Stream.of(output.rise(), output.fall())
                        .filter(edge -> edge != null && edge.slack().late() != null)
                        .mapToDouble(edge -> edge.slack().late())
                        .min()
                        .orElse(Double.NaN);
                assertThat((double) cell[2]).as(chosen.name()).isCloseTo(slack - 0.05, within(0.051));
            }
        });
        assertThat(shown).isEqualTo(positions(session));
    }

    private static Map<String, List<Float>> positions(Session session) {
        String def = ((Result.FileText) ask(session, new Op.GetDesign("def"))).text();
        double units = Double.parseDouble(def.replaceFirst("(?s).*MICRONS (\\d+).*", "$1"));
        Map<String, List<Float>> positions = new TreeMap<>();
        COMPONENT
                .matcher(def.substring(def.indexOf("COMPONENTS"), def.indexOf("END COMPONENTS")))
                .results()
                .forEach(found -> positions.put(
                        found.group(1), List.of((float) (Integer.parseInt(found.group(2)) / units), (float)
                                (Integer.parseInt(found.group(3)) / units))));
        return positions;
    }

    @Test
    void whatIsMissingIsSaidAndSpoilsNoOtherPart() {
        Session unplaced = FACTORY.open("test", TrialMethods.files(), Map.of());
        Picture picture = unplaced.draw(
                everything(false, "", "nobody/D", new View.Die(null, 0, null, null, "dp", null)), () -> true);

        assertThat(picture.problem()).startsWith("No pin nobody/D");
        assertThat(picture.windows().pins())
                .singleElement()
                .extracting(Picture.Window::problem)
                .isEqualTo(picture.problem());
        assertThat(picture.die().problem()).startsWith("Nothing is placed");
        assertThat(picture.endpoints().worst())
                .singleElement()
                .extracting(PinSlack::pin)
                .isEqualTo("y");
    }
}
