package dev.slackline.protocol.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slackline.protocol.ConditionState;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinChange;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventCodecTest {
    private static final Summary SETUP = new Summary(-12.5, -340.1, 31);
    private static final Summary HOLD = new Summary(null, 0, 0);
    private static final Result.Window WINDOW = new Result.Window(40.2, null);
    private static final Result.Pin PIN = new Result.Pin(null, new Result.Edge(WINDOW, WINDOW, WINDOW, WINDOW), null);
    private static final String STATE = "'revision':8,'setup':{'worst_slack':-12.5,'tns':-340.1,'violations':31},"
            + "'hold':{'worst_slack':null,'tns':0,'violations':0}";

    private final EventWriter writer = new EventWriter();

    private static Event.Applied applied(Result... results) {
        List<PinSlack> changes = List.of(new PinSlack("r3/D", -12.5, null));
        return new Event.Applied("s1", "r7", 8, SETUP, HOLD, List.of(), changes, Arrays.asList(results), List.of());
    }

    private String text(Event event) {
        return new String(writer.write(event), UTF_8).replace('"', '\'');
    }

    @Test
    void writesTheDocumentedForms() {
        assertThat(text(applied(null, PIN, new Result.Endpoints(List.of(new PinSlack("q", 1.23456, -0.0001))))))
                .isEqualTo("{'v':1,'type':'applied','session':'s1','id':'r7'," + STATE
                        + ",'changes':[{'pin':'r3/D','setup':-12.5,'hold':null}],'results':[null,{'rise':{"
                        + "'arrival':[40.2,null],'slew':[40.2,null],'required':[40.2,null],'slack':[40.2,null]},"
                        + "'fall':null},[{'pin':'q','setup':1.235,'hold':0}]]}");
        assertThat(text(new Event.Rejected("s1", null, 8L, new Problem("unknown_cell", 0, "No\ncell"))))
                .isEqualTo("{'v':1,'type':'rejected','session':'s1','id':null,'revision':8,"
                        + "'error':{'code':'unknown_cell','op':0,'message':'No\\ncell'}}");
        assertThat(text(new Event.Opened("s1", null, 8, SETUP, HOLD, List.of(), List.of("w"))))
                .isEqualTo("{'v':1,'type':'opened','session':'s1','id':null," + STATE + ",'warnings':['w']}");
        assertThat(text(new Event.Closed("s1", "x"))).isEqualTo("{'v':1,'type':'closed','session':'s1','id':'x'}");
    }

    @Test
    void whatATestGeneratorHearsIsWrittenAndReadBack() throws Exception {
        Result.Pin timing = new Result.Pin("x0", null, new Result.Edge(WINDOW, WINDOW, WINDOW, WINDOW, WINDOW), true);
        List<ConditionState> states = List.of(new ConditionState("far", false), new ConditionState("gone", null));
        Result simulation = new Result.Simulation(
                List.of("y"), List.of(List.of(new Result.Sample("01", WINDOW, 1.5, null, false))));
        Event event = new Event.Applied(
                "s1",
                "r7",
                8,
                SETUP,
                HOLD,
                List.of(),
                List.of(),
                List.of(new PinChange("a", timing), new PinChange("b", null)),
                states,
                List.of(new Result.Conditions(states), simulation),
                List.of(),
                false);
        String conditions = "[{'name':'far','possible':false},{'name':'gone','possible':null}]";

        assertThat(text(event))
                .endsWith("'changes':[],'windows':[{'pin':'a','timing':{'value':'x0','rise':null,'fall':{"
                        + "'arrival':[40.2,null],'slew':[40.2,null],'required':[40.2,null],'slack':[40.2,null],"
                        + "'widest':[40.2,null]},'pulse':true}},{'pin':'b','timing':null}],'conditions':" + conditions
                        + ",'results':[" + conditions + ",{'pins':['y'],'pairs':[[{'value':'01','arrival':[40.2,null],"
                        + "'setup':1.5,'hold':null,'pulse':false}]]}]}");
        Request request = Request.of(new Op.GetConditions(), new Op.Simulate(List.of(), List.of(), null, null));
        assertThat(EventReader.read(writer.write(event), request)).isEqualTo(event);
    }

    @Test
    void coordinatesKeepSixDecimalsAndAMoveCarriesItsName() {
        double x = 1.23456789;
        Result region =
                new Result.OptimalRegion("dp", List.of(new Result.Point(x, 1e-6)), x, 1e21, new Op.Move("u", x, 2));

        assertThat(text(applied(region)))
                .contains("{'model':'dp','region':[{'x':1.234568,'y':0.000001}],'slack':1.235,"
                        + "'predicted_slack':1000000000000000000000,"
                        + "'move':{'op':'move','instance':'u','x':1.234568,'y':2,'orientation':null}}");
    }

    @Test
    void resultsAreTypedByTheirRequestAndUntypedWithoutIt() throws Exception {
        Result.Stage stage = new Result.Stage("u/Z", "INV", "rise", null, 1, 2, 3);
        Result.Path path = new Result.Path(
                "setup",
                "output",
                1,
                2,
                Double.NaN,
                4,
                5,
                6,
                7,
                "multicycle",
                "slow",
                "clk",
                null,
                List.of(),
                List.of(stage),
                List.of());
        Event event = applied(
                null,
                new Result.Endpoints(List.of(new PinSlack("q", 1.0, null))),
                new Result.Paths(List.of(path)),
                new Result.FileText("module m;\n"),
                new Result.OptimalRegion(
                        "dp", List.of(new Result.Point(0.000001, 2)), 1, 2, new Op.Move("u", 1.000001, 2)),
                new Result.Outcomes(List.of(
                        new Result.Outcome(
                                SETUP, HOLD, Arrays.asList(null, new Result.Pin("01", PIN.rise(), null)), null),
                        new Result.Outcome(null, null, List.of(), new Problem("c", 0, "m")))));
        Op.Alternative alternative = new Op.Alternative(List.of(new Op.MakeNet("n"), new Op.GetPin("p")));
        Request request = Request.of(
                new Op.MakeNet("n"),
                new Op.GetEndpoints(),
                new Op.GetPaths(null, null, null),
                new Op.GetDesign("v"),
                new Op.GetOptimalRegion("u", null),
                new Op.WhatIf(List.of(alternative, alternative)));
        byte[] json = writer.write(event);

        assertThat(EventReader.read(json, request)).isEqualTo(event);
        Event.Applied untyped = (Event.Applied) EventReader.read(json, null);
        assertThat(untyped.results().get(3)).isEqualTo(new Result.Untyped(Map.of("text", "module m;\n")));
        assertThat(writer.write(untyped)).isEqualTo(json);
    }

    @Test
    void readsPastNewFieldsButNotANewVersion() throws Exception {
        String closed = "{\"v\":1,\"type\":\"closed\",\"session\":\"s\",\"id\":null,\"why\":[1]}";

        assertThat(EventReader.read(closed.getBytes(UTF_8), null)).isEqualTo(new Event.Closed("s", null));
        assertThat(EventReader.isKnown(closed.replace("closed", "forecast").getBytes(UTF_8)))
                .isFalse();
        assertThatThrownBy(() -> EventReader.read(closed.replace(":1,", ":2,").getBytes(UTF_8), null))
                .hasMessageContaining("version 2");
    }

    @Test
    void numbersAgreeWithDecimalArithmetic() throws Exception {
        Random random = new Random(3);
        for (int round = 0; round < 20_000; round++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(12) - 6);
            for (int places : new int[] {3, 6}) {
                BigDecimal exact = new BigDecimal(value).setScale(places, RoundingMode.HALF_UP);
                assertThat(decimal(value, places))
                        .isEqualTo(exact.stripTrailingZeros().toPlainString());
            }
        }
        assertThat(decimal(-0.0, 3)).isEqualTo("0");
        assertThat(decimal(-0.9996, 3)).isEqualTo("-1");
        assertThat(decimal(-9e12, 3)).isEqualTo("-9000000000000");
        assertThat(decimal(Double.NEGATIVE_INFINITY, 3)).isEqualTo("null");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "\"", "\\\n", "é€😀"})
    void largeEventsGoInPartsThatFitAndJoin(String filler) throws Exception {
        List<Result> results = List.of(new Result.FileText(filler.repeat(1_000_000)));
        Event event = new Event.Applied(
                "€".repeat(200),
                "\1".repeat(1024),
                8,
                SETUP,
                HOLD,
                List.of(new Event.Corner("slow", SETUP, HOLD)),
                List.of(),
                results,
                List.of());
        byte[] json = writer.write(event);
        List<byte[]> parts = Parts.split(event.session(), event.id(), json);

        StringBuilder texts = new StringBuilder();
        Parts.Joiner joiner = new Parts.Joiner();
        for (int i = 0; i < parts.size(); i++) {
            assertThat(parts.get(i).length).isLessThanOrEqualTo(900_000);
            String strict =
                    UTF_8.newDecoder().decode(ByteBuffer.wrap(parts.get(i))).toString();
            JsonNode part = new ObjectMapper().readTree(strict);
            assertThat(part.get("type").asText()).isEqualTo("part");
            assertThat(part.get("index").asInt()).isEqualTo(i);
            assertThat(part.get("count").asInt()).isEqualTo(parts.size());
            texts.append(part.get("text").asText());
            assertThat(Arrays.equals(joiner.add(parts.get(i)).orElse(null), json))
                    .isEqualTo(i == parts.size() - 1);
        }
        assertThat(Arrays.equals(texts.toString().getBytes(UTF_8), json)).isTrue();
        assertThat(text(new Event.Closed("s", null))).startsWith("{'v':1,'type':'closed'");
    }

    private static String decimal(double value, int places) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (JsonGenerator out = Streams.FACTORY.createGenerator(text)) {
            Decimals.write(out, value, places, new char[Decimals.SCRATCH_CHARS]);
        }
        return text.toString(UTF_8);
    }
}
