package dev.slackline.protocol.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.slackline.protocol.AnsweredBy;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestReaderTest {
    private final RequestReader reader =
            new RequestReader((wrong, names) -> wrong.equals("cel") ? " Did you mean cell?" : "");

    /** The tests write JSON with single quotes. */
    private static byte[] json(String text) {
        return text.replace('\'', '"').getBytes(UTF_8);
    }

    @Test
    void readsFieldsInAnyOrder() throws Exception {
        Request request = reader.read(json("""
                {'ops': [{'op': 'replace_cell', 'instance': 'u12', 'cell': 'NAND2_X4'},
                         {'y': 2, 'x': 1.5e1, 'op': 'move', 'instance': 'µ', 'orientation': null},
                         {'alternatives': [{'ops': [{'pin': 'a', 'op': 'get_pin'}]}], 'op': 'what_if'}],
                 'if_revision': 5000000000, 'id': 'r7'}"""));

        assertThat(request)
                .isEqualTo(Request.of(
                                new Op.ReplaceCell("u12", "NAND2_X4"),
                                new Op.Move("µ", 15, 2),
                                new Op.WhatIf(List.of(new Op.Alternative(List.of(new Op.GetPin("a"))))))
                        .withId("r7")
                        .onlyAtRevision(5_000_000_000L));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            this is not JSON                                              | bad_json        |   |   | Not valid JSON
            ``                                                            | bad_json        |   |   | empty
            [1]                                                           | bad_json        |   |   | Not a JSON object
            null                                                          | bad_json        |   |   | Not a JSON object
            {'id':'a','ops':[]} {}                                        | bad_json        |   | a | More text
            {'id':'a','ops':[]} x                                         | bad_json        |   | a | Not valid JSON
            {'id':'a','ops':[{'op':'make_net'                             | bad_json        |   | a | end-of-input
            {'id':'a','ops':[{'op':'move','x':NaN}]}                      | bad_json        |   | a | NaN
            {'id':'a'}                                                    | missing_field   |   | a | 'ops'
            {'id':7,'ops':[]}                                             | bad_field       |   | 7 | a string, not 7
            {'ops':{},'id':'a'}                                           | bad_field       |   | a | a list, not an object
            {'ops':null}                                                  | bad_field       |   |   | not null
            {'ops':[],'ops':[]}                                           | duplicate_field |   |   | 'ops'
            {'ops':[],'opz':1,'id':'a'}                                   | unknown_field   |   | a | id, client, if_revision, ops
            {'ops':[],'if_revision':1.5}                                  | bad_field       |   |   | whole number
            {'ops':[],'if_revision':99999999999999999999}                 | bad_field       |   |   | 64 bits
            {'ops':[{'op':'get_endpoints'},null],'id':'a'}                | bad_field       | 1 | a | ops[1]
            {'ops':[{'op':null}]}                                         | bad_field       | 0 |   | 'op'
            {'ops':[{}]}                                                  | missing_field   | 0 |   | 'op'
            {'ops':[{'op':'fly'}],'id':'a'}                               | unknown_op      | 0 | a | replace_cell
            {'ops':[{'op':'make_net','op':'make_net'}]}                   | duplicate_field | 0 |   | 'op'
            {'ops':[{'net':'n','op':'make_net','op':'make_net'}]}         | duplicate_field | 0 |   | 'op'
            {'ops':[{'net':'n','op':'make_net','net':'m'}]}               | duplicate_field | 0 |   | 'net'
            {'ops':[{'op':'replace_cell','instance':'u'}]}                | missing_field   | 0 |   | 'cell'
            {'ops':[{'op':'replace_cell','cel':'X'}]}                     | unknown_field   | 0 |   | Did you mean cell?
            {'ops':[{'op':'move','instance':'u','x':1e999,'y':0}]}        | bad_field       | 0 |   | finite
            {'ops':[{'x':1e999,'op':'move','instance':'u','y':0}]}        | bad_field       | 0 |   | finite
            {'ops':[{'op':'move','instance':'u','x':'1','y':0}]}          | bad_field       | 0 |   | not the string
            {'ops':[{'op':'get_paths','count':5000000000}]}               | bad_field       | 0 |   | 32 bits
            {'ops':[{'op':'optimize','method':'m','seed':null,'seed':2}]} | duplicate_field | 0 |   | 'seed'
            {'ops':[{'op':'optimize','method':'m','op':'optimize'}]}      | duplicate_field | 0 |   | 'op'
            {'ops':[{'op':'optimize','method':'m','budget':1e999}]}       | bad_field       | 0 |   | finite
            {'ops':[{'op':'optimize','method':'m','cells':['a',null]}]}   | bad_field       | 0 |   | ops[0].cells[1]
            {'ops':[{'op':'optimize','method':'m','apply':'yes'}]}        | bad_field       | 0 |   | true or false
            {'ops':[{'op':'optimize','seed':1}]}                          | missing_field   | 0 |   | 'method'
            {'ops':[{'op':'watch','pins':['a',1]}]}                       | bad_field       | 0 |   | ops[0].pins[1]
            {'ops':[{'op':'what_if','alternatives':[{'ops':[]},{'ops':[{'op':'get_endpoints'},{}]}]}]} | missing_field | 0 | | ops[0].alternatives[1].ops[1]
            """)
    void saysWhatIsWrong(String text, String code, Integer op, String id, String hint) {
        BadRequestException refusal = catchThrowableOfType(BadRequestException.class, () -> reader.read(json(text)));

        assertThat(refusal.problem().code()).isEqualTo(code);
        assertThat(refusal.problem().op()).isEqualTo(op);
        assertThat(refusal.id()).isEqualTo(id);
        assertThat(refusal.problem().message())
                .contains(hint.replace('\'', '"'))
                .doesNotContain("Feature", "Source:");
    }

    @Test
    void aMethodsOptionsStandBesideItsName() throws Exception {
        Request request = reader.read(
                json(
                        "{'ops':[{'seed':7,'options':['a'],'op':'optimize','budget':0.5,'method':'m','passes':null,'apply':true}]}"));

        assertThat(request.ops())
                .containsExactly(new Op.Optimize("m", true, Map.of("seed", 7, "budget", 0.5, "options", List.of("a"))));
        assertThat(Json.write(request))
                .isEqualTo(json(
                        "{'ops':[{'op':'optimize','method':'m','apply':true,'budget':0.5,'options':['a'],'seed':7}]}"));
    }

    @Test
    void refusesAnIdTooLongToEcho() {
        byte[] request = json("{'ops':[],'id':'" + "x".repeat(1025) + "'}");

        assertThatThrownBy(() -> reader.read(request)).hasMessageContaining("at most 1024");
    }

    @Test
    void refusesNestingThatWouldExhaustTheStack() {
        byte[] request = json("{'ops':[" + "{'op':'what_if','alternatives':[{'ops':[".repeat(50_000));

        assertThatThrownBy(() -> reader.read(request)).isInstanceOf(BadRequestException.class);
    }

    @Test
    void damagedRequestsAreReadOrRefusedButNeverThrow() {
        byte[] good = json("{'id':'é','ops':[{'x':1.5,'op':'move','instance':'u','y':2},{'op':'watch','pins':['a']}]}");
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 20_000; round++) {
            byte[] damaged =
                    Arrays.copyOf(good, random.nextInt(8) == 0 ? 1 + random.nextInt(good.length) : good.length);
            damaged[random.nextInt(damaged.length)] =
                    random.nextBoolean() ? (byte) random.nextInt() : good[random.nextInt(good.length)];
            try {
                reader.read(damaged);
            } catch (BadRequestException e) {
                byte[] event = new EventWriter().write(new Event.Rejected("s", e.id(), null, e.problem()));
                assertThat(event).doesNotContain('\n');
                refused++;
            }
        }
        assertThat(refused).isBetween(15_000, 19_999);
    }

    /** Databind writes and the streaming reader reads, so each checks the other, for every operation there is. */
    @Test
    void everyOperationSurvivesTheWireAndTheJournal() throws Exception {
        Random random = new Random(2);
        for (int round = 0; round < 50; round++) {
            for (Class<?> type : Names.OPS.values()) {
                Request request = Request.of((Op) randomRecord(type, random));
                byte[] json = Json.write(request);

                assertThat(reader.read(json)).isEqualTo(request);
                assertThat(Json.readWhole(json, Request.class)).isEqualTo(request);
            }
        }
    }

    @Test
    void everyQueryNamesItsResult() {
        assertThat(Names.recordsOf(Op.Query.class).values())
                .isNotEmpty()
                .allMatch(query -> query.isAnnotationPresent(AnsweredBy.class));
    }

    private static Object randomRecord(Class<?> type, Random random) {
        Shape shape = Shape.of(type);
        return shape.create(Arrays.stream(shape.fields)
                .map(field -> field.optional() && random.nextBoolean() ? null : randomValue(field.type(), random))
                .toArray());
    }

    private static Object randomValue(Shape.ValueType type, Random random) {
        return switch (type.kind()) {
            case TEXT ->
                new String(
                        random.ints(4, 0, random.nextBoolean() ? 128 : 0x20000).toArray(), 0, 4);
            case NUMBER -> random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20);
            case INT -> random.nextInt();
            case LONG -> random.nextLong();
            case FLAG -> random.nextBoolean();
            case LIST ->
                Stream.generate(() -> randomValue(type.element(), random))
                        .limit(random.nextInt(3))
                        .toList();
            case MAP -> Map.of("key", randomValue(type.element(), random));
            case OP -> new Op.GetPin("p" + random.nextInt());
            case RECORD -> randomRecord(type.javaClass(), random);
            case ANY ->
                List.of(
                                true,
                                random.nextInt(),
                                1L << 40,
                                random.nextGaussian(),
                                "text",
                                List.of("a", 1),
                                Map.of("k", 0.5))
                        .get(random.nextInt(7));
        };
    }
}
