package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PatternGeneratorTest {
    private static final double SKEW = 35.3;
    private static final double DELAY = 40.25;

    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("firstSeed", 0), Integer.getInteger("seeds", 16));
    }

    /** By victim and aggressor, whether any of all the vector pairs detects the target. */
    private static boolean[][] detectableByBruteForce(SmallCircuit circuit, double due) {
        boolean[][] detectable = new boolean[circuit.nets][circuit.nets];
        List<boolean[]> vectors = IntStream.range(0, 1 << circuit.inputs)
                .mapToObj(circuit::values)
                .toList();
        for (boolean[] before : vectors) {
            for (boolean[] after : vectors) {
                SmallCircuit.Waves good = circuit.simulate(before, after, NONE, 0);
                // Slews can add a little to the fault, but not as much again.
                boolean near =
                        Arrays.stream(circuit.outputs).anyMatch(output -> good.times()[output] > due - 2 * DELAY);
                for (int victim = 0; near && victim < circuit.nets; victim++) {
                    SmallCircuit.Waves faulty =
                            before[victim] == after[victim] ? null : circuit.simulate(before, after, victim, DELAY);
                    for (int aggressor = 0; faulty != null && aggressor < circuit.nets; aggressor++) {
                        detectable[victim][aggressor] |= circuit.detects(good, faulty, aggressor, victim, SKEW, due);
                    }
                }
            }
        }
        return detectable;
    }

    private static int vector(String digits) {
        return Integer.parseInt(new StringBuilder(digits).reverse().toString(), 2);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyVerdictEqualsTryingAllVectorPairs(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        SmallCircuit circuit = new SmallCircuit(random, seed == 0 ? 8 : 4 + seed % 3, 16);
        double due = Math.rint((seed % 2 == 0 ? 0.98 : 0.85)
                        * (1000
                                - circuit.open(1000, Map.of())
                                        .corners()
                                        .slacks()
                                        .worst(LATE)))
                + 0.37;
        boolean[][] detectable = detectableByBruteForce(circuit, due);
        Analysis analysis = circuit.open(due, Map.of("analysis", seed % 4 < 2 ? "static" : "itr"));
        Netlist netlist = analysis.design().netlist();
        IntUnaryOperator number =
                driver -> Integer.parseInt(netlist.netName(netlist.net(driver)).substring(1)) - 100;
        Timer timer = analysis.timer();
        double worst = timer.slacks().worst(LATE);
        Set<Boolean> seen = new HashSet<>();
        for (boolean refines : List.of(true, false)) {
            analysis.corners().refined(timer, refinement -> {
                PatternGenerator generator = new PatternGenerator(timer, refinement);
                List<Target> targets = new Targets(timer).random(refines ? 1000 : 60, seed, Double.POSITIVE_INFINITY);
                List<Verdict> verdicts = generator.run(
                        targets, new PatternGenerator.Effort(SKEW, DELAY, 1_000_000, refines), done -> {});
                for (int index = 0; index < targets.size(); index++) {
                    int victim = number.applyAsInt(targets.get(index).victim());
                    int aggressor = number.applyAsInt(targets.get(index).aggressor());
                    Verdict verdict = verdicts.get(index);
                    assertThat(verdict.outcome())
                            .as("%s on %s", aggressor, victim)
                            .matches(outcome -> detectable[victim][aggressor]
                                    ? outcome == Verdict.Outcome.DETECTED
                                    : outcome.isProof());
                    seen.add(verdict.test() != null);
                    if (verdict.test() != null) {
                        boolean[] before = circuit.values(vector(verdict.test().first()));
                        boolean[] after = circuit.values(vector(verdict.test().second()));
                        SmallCircuit.Waves faulty = circuit.simulate(before, after, victim, DELAY);
                        assertThat(circuit.detects(
                                        circuit.simulate(before, after, NONE, 0), faulty, aggressor, victim, SKEW, due))
                                .isTrue();
                        assertThat(verdict.test().slack())
                                .isCloseTo(
                                        due
                                                - faulty.times()[
                                                        number.applyAsInt(
                                                                verdict.test().endpoint())],
                                        within(0.05));
                    }
                }
                return verdicts;
            });
        }
        assertThat(seen).contains(false);
        assertThat(analysis.corners().slacks().worst(LATE)).isEqualTo(worst);
    }
}
