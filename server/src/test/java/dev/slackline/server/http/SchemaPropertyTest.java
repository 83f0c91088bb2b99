package dev.slackline.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The schemas against the codec, which shares no code with the validator. */
class SchemaPropertyTest {
    private static final int SEEDS = Integer.getInteger("seeds", 3);
    private static final JsonNode STRAYS = Spec.parse(
            "[null, true, 7, 0.5, 4294967296, 18446744073709551616, \"get_pin\", [], [null], {}, {\"a\": null}]");

    /** Not from our writer. */
    private static final String APPLIED = """
            {"v": 1, "type": "applied", "session": "s1", "id": "r7", "revision": 8,
             "setup": {"worst_slack": -12.5, "tns": -340.1, "violations": 31}, "hold": {"worst_slack": 4.0, "tns": 0, "violations": 0},
             "changes": [{"pin": "r3/D", "setup": -12.5, "hold": 88.1}],
             "results": [null, {"fall": null,
               "rise": {"arrival": [40.2, 61.0], "slew": [8.1, 9.9], "required": [2.0, 48.5], "slack": [38.2, null]}}]}""";

    private final RequestReader reader = new RequestReader((wrong, names) -> "");

    static IntStream seeds() {
        return IntStream.range(0, SEEDS);
    }

    private static JsonNode tree(byte[] json) {
        return Spec.parse(new String(json, UTF_8));
    }

    private boolean isRead(JsonNode request) {
        try {
            reader.read(request.toString().getBytes(UTF_8));
            return true;
        } catch (BadRequestException e) {
            return false;
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theSchemaRefusesExactlyWhatTheServerCallsMalformed(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        RandomRecords records = new RandomRecords(random);
        List<Boolean> verdicts = new ArrayList<>();
        for (Class<?> op : RandomRecords.recordsOf(Op.class)) {
            JsonNode whole = tree(Json.write(new Request("r", null, 3L, List.of((Op) records.make(op)))));
            assertThat(Spec.REQUEST.faults(whole)).as("%s", whole).isEmpty();
            for (int trial = 0; trial < 6; trial++) {
                JsonNode request = whole.deepCopy();
                damage(request, random, records);
                verdicts.add(isRead(request));
                assertThat(Spec.REQUEST.faults(request).isEmpty())
                        .as("%s", request)
                        .isEqualTo(isRead(request));
            }
        }
        assertThat(verdicts).contains(true, false);
    }

    /** Drops, replaces or adds one value, at any depth. */
    private static void damage(JsonNode node, Random random, RandomRecords records) {
        List<JsonNode> inner =
                node.valueStream().filter(JsonNode::isContainerNode).toList();
        JsonNode stray = STRAYS.get(random.nextInt(STRAYS.size()));
        if (!inner.isEmpty() && random.nextInt(5) > 0) {
            damage(records.pick(inner), random, records);
        } else if (node instanceof ArrayNode array) {
            array.add(stray);
        } else {
            List<String> names = new ArrayList<>(List.of("stray"));
            node.fieldNames().forEachRemaining(names::add);
            if (random.nextInt(3) == 0) {
                ((ObjectNode) node).remove(records.pick(names));
            } else {
                ((ObjectNode) node).set(records.pick(names), stray);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1024, true", "1025, false"})
    void bothLimitTheId(int length, boolean taken) {
        JsonNode request = tree(Json.write(Request.of().withId("x".repeat(length))));
        assertThat(isRead(request)).isEqualTo(taken);
        assertThat(Spec.REQUEST.faults(request).isEmpty()).isEqualTo(taken);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whateverTheWriterIsGivenMeetsTheSchema(int seed) {
        RandomRecords records = new RandomRecords(new Random(HashCommon.murmurHash3(seed)));
        for (int trial = 0; trial < 8; trial++) {
            for (Class<?> type : RandomRecords.recordsOf(Event.class)) {
                JsonNode event = tree(new EventWriter().write((Event) records.make(type)));
                assertThat(Spec.CLOSED_EVENT.faults(event)).as("%s", event).isEmpty();
            }
            for (Class<?> type : RandomRecords.recordsOf(Result.class)) {
                JsonNode result = tree(Json.writeReply(records.make(type)));
                JsonNode schema = Spec.CLOSED_EVENT.at("/$defs/" + type.getSimpleName() + "Result");
                assertThat(Spec.CLOSED_EVENT.faults(schema, result))
                        .as("%s", result)
                        .isEmpty();
            }
        }
    }

    /** A number that is not finite is written as null, so loops and unconstrained pins test what is declared nullable. */
    @ParameterizedTest
    @MethodSource("seeds")
    void tangledDesignsGiveNoNullThatTheSchemaLacks(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        RandomCircuit circuit = new RandomCircuit(random, 6, 16, RandomCircuit.Style.TANGLED);
        RandomEdits edits = new RandomEdits(random, circuit, true);
        String sdc = new RandomConstraints(random, circuit).clocksAndPorts();
        try (Channel session = Sessions.open(Map.of("analysis", "itr"), "top.v", circuit.verilog(), "top.sdc", sdc)) {
            for (int step = 0; step < 8; step++) {
                String cell = circuit.pick(List.copyOf(circuit.connections.keySet()));
                List<String> pins = List.copyOf(circuit.connections.get(cell).keySet());
                for (Request request : List.of(
                        Request.of(edits.edit()),
                        Request.of(edits.query()),
                        Request.of(new Op.ExplainArc(
                                cell + "/" + circuit.pick(pins), cell + "/" + circuit.pick(pins), null)),
                        Request.of(new Op.Check(null), new Op.GetDesignRules(1e9, null)),
                        Request.of(new Op.GetStrongMotions(null, null, null, null)))) {
                    Event event = session.send(request).join();
                    Spec.checkAnswer(tree(Json.write(request)), tree(new EventWriter().write(event)));
                }
            }
        }
    }

    @Test
    void aLaterReleaseMayAddFieldsToAnEvent() {
        JsonNode later = Spec.parse(APPLIED.replace("{", "{\"added\": 1, "));
        assertThat(Spec.EVENT.faults(later)).isEmpty();
        assertThat(Spec.CLOSED_EVENT.faults(later)).isNotEmpty();
        assertThat(Spec.CLOSED_EVENT.faults(Spec.parse(APPLIED))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "v": 1           | "v": 2
            "applied"        | "rejected"
            "id": "r7",      | ''
            "revision": 8    | "revision": 8.5
            "tns": 0         | "tns": null
            worst_slack      | worstSlack
            "changes"        | "warnings"
            [40.2, 61.0]     | [40.2]
            [40.2, 61.0]     | {"early": 40.2, "late": 61.0}
            "fall": null,    | ''
            "fall": null     | "fall": null, "value": null
            [null, {         | [7, {
            """)
    void aWrongEventIsRefused(String right, String wrong) {
        assertThat(Spec.EVENT.faults(Spec.parse(APPLIED.replace(right, wrong)))).isNotEmpty();
    }
}
