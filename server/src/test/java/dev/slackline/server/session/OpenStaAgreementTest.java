package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.OpenSta;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomCircuit.Style;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomConstraints.Family;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded designs and constraints against Debian's OpenSTA. {@code docs/timing.md} lists where that differs. */
class OpenStaAgreementTest {
    private static final int SEEDS = Integer.getInteger("seeds", 60);
    private static final double TOLERANCE_PS = 0.03;
    private static final List<Family> NOT_FOR_LATCHES =
            List.of(Family.DERATE, Family.GROUPS, Family.PATH_DELAY, Family.MULTICYCLE);

    /** The families that would bring out one of the known differences if they came after another. */
    private static final Map<Family, List<Family>> CLASHES = Map.of(
            Family.DERATE, List.of(Family.LATENCY, Family.PATH_DELAY, Family.FALSE_PATH, Family.DRIVE),
            Family.LATENCY, List.of(Family.PROPAGATED, Family.PATH_DELAY),
            Family.PATH_DELAY, List.of(Family.PROPAGATED, Family.SOURCE_LATENCY, Family.UNCERTAINTY, Family.GATING));

    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("firstSeed", 0), SEEDS);
    }

    private static Map<String, String> files(int seed, List<Family> families) {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        RandomCircuit circuit = new RandomCircuit(
                random, 8, 30, Collections.disjoint(families, NOT_FOR_LATCHES) ? Style.PLAIN : Style.NO_LATCHES);
        RandomConstraints constraints = new RandomConstraints(random, circuit);
        StringBuilder sdc = new StringBuilder(constraints.clocksAndPorts());
        // That version credits an ideal clock with the spread of delays that it does not have.
        if (families.contains(Family.DERATE)) {
            sdc.append("set_propagated_clock [get_clocks {a b div}]\n");
        }
        for (Family family : families) {
            sdc.append(constraints.command(family)).append(constraints.command(family));
        }
        // It credits a generated clock with its master's spread even where a stated latency has replaced that path.
        String text = families.contains(Family.DERATE)
                ? sdc.toString().replaceAll("set_clock_latency -source .* div]\n", "")
                : sdc.toString();
        return Map.of("top.v", circuit.verilog(), "top.sdc", text);
    }

    private static boolean clash(Family a, Family b) {
        return CLASHES.getOrDefault(a, List.of()).contains(b);
    }

    private static Channel open(Map<String, String> files) {
        return Sessions.open(Map.of(), "top.v", files.get("top.v"), "top.sdc", files.get("top.sdc"));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyEndpointAgrees(int seed) throws Exception {
        List<Family> all = new ArrayList<>(List.of(Family.values()));
        List<Family> chosen = new ArrayList<>(List.of(all.remove(seed % all.size())));
        Collections.shuffle(all, new Random(seed));
        for (Family next : all) {
            if (chosen.size() < 4 && chosen.stream().noneMatch(family -> clash(family, next) || clash(next, family))) {
                chosen.add(next);
            }
        }
        Map<String, String> files = files(seed, chosen);
        Map<String, PinSlack> ours = Sessions.endpoints(open(files));
        Map<String, PinSlack> theirs = OpenSta.endpoints(folder, files);
        // Under a delay limit with no -to, OpenSTA also ends a path at any pin that leads nowhere.
        theirs.keySet()
                .removeIf(pin -> !ours.containsKey(pin)
                        && !pin.matches("out\\d|.*/(D|RN)")
                        && files.get("top.sdc").matches("(?s).*set_m.._delay.*"));

        assertThat(OpenSta.differences(ours, theirs, TOLERANCE_PS))
                .as(files.get("top.sdc"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void theWorstPathsToAnEndpointAgree(int seed) throws Exception {
        Map<String, String> files = files(seed, List.of(Family.DERATE));
        Channel session = open(files);
        String end = Sessions.endpoints(session).values().stream()
                .filter(slack -> slack.setup() != null && slack.pin().matches("r\\d/D"))
                .min(Comparator.comparing(PinSlack::setup))
                .orElseThrow()
                .pin();
        List<Double> theirs = OpenSta.run(folder, files, """
                        foreach end [find_timing_paths -to %s -path_delay max -group_count 8 -endpoint_count 8] {
                          puts "= [$end slack]"
                        }""".formatted(end)).stream()
                .map(words -> Double.parseDouble(words.get(0)) * 1e12)
                .sorted()
                .limit(8)
                .toList();
        List<Result.Path> ours = Sessions.ask(session, new Op.GetPaths(8, "setup", end), Result.Paths.class)
                .paths();

        assertThat(ours)
                .isNotEmpty()
                .zipSatisfy(theirs, (path, slack) -> assertThat(path.slack()).isCloseTo(slack, within(TOLERANCE_PS)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void slacksInsideTheLogicAgree(int seed) throws Exception {
        Map<String, String> files = new HashMap<>(files(seed, List.of(Family.DERATE, Family.MULTICYCLE)));
        // That version would time this input from 0 if it had no delay.
        files.merge("top.sdc", "set_input_delay 0 -clock a [get_ports in4]\n", String::concat);
        List<List<String>> theirs = OpenSta.run(folder, files, """
                foreach pin [get_pins g*/*] {
                  foreach end [find_timing_paths -through $pin -path_delay max] { puts "= [get_full_name $pin] [$end slack]" }
                }""");
        Map<String, Double> worst = new TreeMap<>();
        theirs.forEach(words -> worst.merge(words.get(0), Double.parseDouble(words.get(1)) * 1e12, Math::min));
        Channel session = open(files);

        assertThat(worst).isNotEmpty().allSatisfy((name, slack) -> {
            Result.Pin pin = Sessions.pin(session, name);
            double ours = Stream.of(pin.rise(), pin.fall())
                    .map(edge -> edge.slack().late())
                    .filter(Objects::nonNull)
                    .min(Double::compare)
                    .orElseThrow();
            assertThat(ours).as(name).isCloseTo(slack, within(TOLERANCE_PS));
        });
    }
}
