package dev.slackline.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.json.Names;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.testing.Sessions;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** One real session does all that the protocol has, and its traffic is held to the four documents. */
abstract class TrafficCases {
    private static final String SCRIPT = "traffic/requests.txt";
    private static final String SESSION = "traffic";
    private static final int PARTITION = Cluster.partitionOf(SESSION);

    private final Site site;
    private final Set<String> applied = new HashSet<>();
    private final Set<String> resultsWithContent = new HashSet<>();

    TrafficCases(Site site) {
        this.site = site;
    }

    @Test
    void everyOperationResultEventAndRouteMeetsTheDocuments() throws Exception {
        List<SourceFile> files = new ArrayList<>(new SyntheticDesign(4, 1, 4, 1).files());
        files.add(Sessions.SLOW_LIBRARY);
        ObjectNode open = site.upload(files);
        open.putPOJO(
                "settings",
                Spec.JSON.<ObjectNode>valueToTree(Sessions.TWO_CORNERS).put("analysis", "itr"));
        assertThat(send(Route.OPEN_SESSION, open.toString()).outcome()).isEqualTo("200 opened");

        playScript();
        cancelAJob();
        receiveParts();
        useEveryHeader();
        assertThat(applied)
                .as("the operations in %s", SCRIPT)
                .containsExactlyInAnyOrderElementsOf(Names.recordsOf(Op.class).keySet());
        assertThat(resultsWithContent)
                .as("the results, other than empty lists, that %s brings about", SCRIPT)
                .containsExactlyInAnyOrderElementsOf(
                        Spec.EVENT.at("/$defs/Result").findValuesAsText("$ref"));

        for (Route route : Route.values()) {
            if (route.method().name().equals("GET")) {
                assertThat(site.call(route, SESSION, "").status())
                        .as("%s", route)
                        .isEqualTo(200);
            }
        }
        assertThat(site.call(Route.CLOSE_SESSION, SESSION, "").outcome()).isEqualTo("200 closed");
        assertThat(Route.values()).allMatch(site.served::contains);

        assertThat(messagesOn("edits")).containsExactlyInAnyOrder("request", "open", "attach", "close");
        assertThat(messagesOn("events"))
                .contains("part")
                .containsAll(Names.recordsOf(Event.class).keySet());
    }

    private void playScript() throws IOException {
        String proposal = "";
        try (InputStream in = getClass().getResourceAsStream("/" + SCRIPT)) {
            for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
                if (!line.startsWith("#") && !line.isBlank()) {
                    JsonNode event = apply(line.replace("PROPOSAL", proposal));
                    proposal = event.at("/results/0/proposal").asText(proposal);
                }
            }
        }
    }

    private void cancelAJob() throws Exception {
        CompletableFuture<Site.Reply> job = site.start(Route.SEND_REQUEST, SESSION, """
                {"id": "long", "ops": [{"op": "optimize", "method": "wait"}]}""");
        site.awaitProgress(SESSION, "long");
        assertThat(apply("{\"op\": \"cancel\", \"job\": \"long\"}")
                        .at("/results/0/jobs")
                        .asInt())
                .isEqualTo(1);
        assertThat(job.join().outcome()).isEqualTo("422 cancelled");
    }

    private void receiveParts() {
        String query = "{\"op\": \"get_design\", \"format\": \"sdf\"}";
        JsonNode one = apply(query).at("/results/0");
        int copies = 1 + 1_000_000 / one.toString().length();
        assertThat(apply(String.join(",", Collections.nCopies(copies, query))).get("results"))
                .hasSize(copies)
                .containsOnly(one);
    }

    private void useEveryHeader() throws Exception {
        for (int copy = 0; copy < 2; copy++) {
            site.foreign.send(
                    Topics.EDITS,
                    PARTITION,
                    SESSION,
                    "{\"id\": \"twice\", \"ops\": []}",
                    Topics.CLIENT_HEADER,
                    "tool",
                    Topics.RESENT_HEADER,
                    "0");
        }
        site.foreign.send(Topics.EDITS, PARTITION, SESSION, "{\"id\": \"here\"}", Topics.COMMAND_HEADER, "attach");
        assertThat(site.foreign.eventsUntil(SESSION, "here")).anyMatch(Event::duplicate);
    }

    private Site.Reply send(Route route, String body) {
        JsonNode schema = Site.operation(route).at("/requestBody/content/application~1json/schema");
        assertThat(Spec.OPEN_API.faults(schema, Spec.parse(body))).isEmpty();
        return site.call(route, SESSION, body);
    }

    private JsonNode apply(String ops) {
        JsonNode request = Spec.parse("{\"ops\": [" + ops + "]}");
        assertThat(Spec.REQUEST.faults(request)).as("%s", ops).isEmpty();
        Site.Reply reply = send(Route.SEND_REQUEST, request.toString());
        assertThat(reply.status()).as("%s gave %s", ops, reply.text()).isEqualTo(200);
        JsonNode event = reply.json();
        Spec.checkAnswer(request, event);
        for (int index = 0; index < request.get("ops").size(); index++) {
            String op = request.get("ops").get(index).get("op").asText();
            applied.add(op);
            if (!event.get("results").get(index).isEmpty()) {
                resultsWithContent.add(Spec.EVENT
                        .at("/$defs/ResultByOp/properties/" + op + "/$ref")
                        .asText());
            }
        }
        return event;
    }

    /** Reads the session's records from a channel's topic. Each must be exactly one of the channel's messages. */
    private Set<String> messagesOn(String name) throws IOException {
        JsonNode channel = Spec.ASYNC_API.at("/channels/" + name);
        Set<String> seen = new HashSet<>();
        for (ConsumerRecord<byte[], byte[]> record :
                site.foreign.records(channel.get("address").asText(), PARTITION, SESSION)) {
            ObjectNode headers = Spec.JSON.createObjectNode();
            record.headers().forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
            JsonNode key = headers.textNode(new String(record.key(), UTF_8));
            JsonNode value = Spec.JSON.readTree(record.value());
            List<String> fits = new ArrayList<>();
            channel.get("messages").forEachEntry((kind, message) -> {
                if (fits(message.get("headers"), headers)
                        && fits(message.at("/bindings/kafka/key"), key)
                        && fits(message.get("payload"), value)) {
                    fits.add(kind);
                }
            });
            assertThat(fits)
                    .as("%s at %d, with %s", name, record.offset(), headers)
                    .hasSize(1);
            assertThat(name.equals("events") ? Spec.CLOSED_EVENT.faults(value) : requestFaults(fits.get(0), value))
                    .isEmpty();
            seen.addAll(fits);
        }
        return seen;
    }

    private static List<String> requestFaults(String kind, JsonNode value) {
        String definition = switch (kind) {
            case "request" -> "Request";
            case "open" -> "OpenCommand";
            default -> "PlainCommand";
        };
        return Spec.REQUEST.faults(Spec.REQUEST.at("/$defs/" + definition), value);
    }

    private static boolean fits(JsonNode schema, JsonNode value) {
        return Spec.ASYNC_API.faults(schema, value).isEmpty();
    }
}
