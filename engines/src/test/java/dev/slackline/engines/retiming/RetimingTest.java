package dev.slackline.engines.retiming;

import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;
import static dev.slackline.engines.retiming.Netlists.PORT_DELAYS;
import static dev.slackline.engines.retiming.Netlists.chain;
import static dev.slackline.engines.retiming.Netlists.clock;
import static dev.slackline.engines.retiming.Netlists.flop;
import static dev.slackline.engines.retiming.Netlists.open;
import static dev.slackline.engines.retiming.Netlists.retime;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.DontTouch;
import dev.slackline.engines.job.Edit;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.placement.TestFloor;
import dev.slackline.engines.retiming.Waves.Value;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import dev.slackline.engines.timing.report.DesignRules;
import dev.slackline.engines.timing.report.PinTiming;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RetimingTest {
    private static final String SDC = clock(300) + PORT_DELAYS;
    private static final int CYCLES = 16;

    /** A register, twelve buffers, and three registers. */
    private static List<String> lopsided() {
        List<String> lines = new ArrayList<>(chain("g", 12, "a", "b"));
        lines.addAll(
                List.of(flop("r0", "in", "a"), flop("r1", "b", "c"), flop("r2", "c", "d"), flop("r3", "d", "out")));
        return lines;
    }

    /** Two registers and eight buffers before a loop. */
    private static List<String> accumulator() {
        List<String> lines = new ArrayList<>(chain("g", 8, "b", "c"));
        lines.addAll(List.of(
                flop("r0", "in", "a"), flop("r1", "a", "b"), "XOR2_X1 add A=c B=out Y=d", flop("sum", "d", "out")));
        return lines;
    }

    /** Buffers and {@code cuts} registers in any order: the best, by timing every one. */
    private static double leastPeriodOfChain(int buffers, int cuts) {
        double least = Double.POSITIVE_INFINITY;
        for (int places = 0; places < 1 << (buffers + cuts); places++) {
            if (Integer.bitCount(places) == cuts) {
                List<String> lines = new ArrayList<>();
                for (int at = 0; at < buffers + cuts; at++) {
                    String from = at == 0 ? "in" : "n" + at;
                    String to = at == buffers + cuts - 1 ? "out" : "n" + (at + 1);
                    lines.add(
                            (places >> at & 1) != 0
                                    ? flop("r" + at, from, to)
                                    : chain("g" + at, 1, from, to).get(0));
                }
                least = Math.min(
                        least, 300 - open(lines, SDC).corners().slacks().worst(LATE));
            }
        }
        return least;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            clk2 | create_clock -name slow -period 6000 [get_ports clk2]
            clk  | set_multicycle_path 20 -from far0 -to far1; set_multicycle_path -hold 19 -from far0 -to far1
            """)
    void aLongerPathThatHasTimeToSpareHidesNoGain(String clockPort, String constraint) {
        List<String> lines = new ArrayList<>(lopsided());
        lines.addAll(chain("slow", 40, "x", "y"));
        lines.add("DFF_X1 far0 CK=" + clockPort + " D=in2 Q=x");
        lines.add("DFF_X1 far1 CK=" + clockPort + " D=y");
        Map<String, Double> alone = retime(open(lopsided(), SDC), Map.of()).figures();
        Analysis beside = open(lines, SDC.replace("in*", "in") + constraint);
        assertThat(retime(beside, Map.of()).figures().get("period_after"))
                .isEqualTo(alone.get("period_after"))
                .isLessThan(alone.get("period_before") / 2);
    }

    @Test
    void aChainIsCutWhereTheTimerLikesItBest() {
        List<String> lines = new ArrayList<>(chain("g", 8, "in", "a"));
        lines.addAll(List.of(flop("r1", "a", "b"), flop("r2", "b", "out")));
        Proposal proposal = retime(open(lines, SDC), Map.of());
        assertThat(proposal.figures().get("period_after")).isCloseTo(leastPeriodOfChain(8, 2), within(1.0));
        assertThat(proposal.figures())
                .containsEntry("period_before", 300 - proposal.before().setup().worstSlack())
                .containsEntry("period_after", 300 - proposal.after().setup().worstSlack())
                .containsEntry("registers_before", 2.0)
                .containsEntry("registers_after", 2.0);
    }

    @Test
    void outputsAreKnownInTheSameCyclesAndEqual() {
        int changed = 0;
        for (int seed = 0; seed < 70; seed++) {
            Analysis analysis = open(Netlists.random(new Random(seed), seed % 3 > 0), clock(500) + PORT_DELAYS);
            Waves before = new Waves(analysis);
            Map<String, ?> options = Map.of("warm_up", seed % 2 * 2, "objective", seed % 5 < 2 ? "energy" : "period");
            Optional<Proposal> proposal = unlessRefused(analysis, options);
            Waves after = new Waves(analysis);
            assertThat(after.ports()).isEqualTo(before.ports());
            assertThat(after.fromUnknown(CYCLES)).as("seed %d", seed).isEqualTo(before.fromUnknown(CYCLES));
            changed += proposal.filter(made -> !made.edits().isEmpty()).isPresent() ? 1 : 0;
        }
        assertThat(changed).isGreaterThan(20);
    }

    private static Optional<Proposal> unlessRefused(Analysis analysis, Map<String, ?> options) {
        try {
            return Optional.of(retime(analysis, options));
        } catch (InputException refusal) {
            assertThat(refusal.code()).isEqualTo("nothing_to_retime");
            return Optional.empty();
        }
    }

    /** Each output also feeds an accumulator here, so that every gate feeds a loop and nothing is excused while a pipeline fills. */
    @Test
    void afterItsWarmUpTheDesignActsAsTheOldOneDoesFromSomeState() {
        int needed = 0;
        // The last has two registers side by side, and a gate that could be moved from one to the other.
        for (int seed :
                IntStream.concat(IntStream.range(0, 45), IntStream.of(316)).toArray()) {
            List<String> lines = new ArrayList<>(Netlists.random(new Random(seed), seed % 2 == 0));
            Waves before = new Waves(open(lines, SDC));
            List<String> outputs = lines.stream()
                    .flatMap(line -> Pattern.compile("out\\w+").matcher(line).results())
                    .map(MatchResult::group)
                    .distinct()
                    .toList();
            outputs.forEach(port -> lines.addAll(List.of(
                    "XOR2_X1 sum_" + port + " A=" + port + " B=q_" + port + " Y=d_" + port,
                    flop("held_" + port, "d_" + port, "q_" + port))));
            Analysis analysis = open(lines, SDC + "set_dont_touch [get_cells held_*]");
            int allowed = seed % 3;
            int warmUp = unlessRefused(analysis, Map.of("warm_up", allowed))
                    .map(proposal -> proposal.figures().get("warm_up").intValue())
                    .orElse(0);
            assertThat(warmUp).isBetween(0, allowed);
            assertThat(actsLike(new Waves(analysis), before, warmUp))
                    .as("seed %d", seed)
                    .isTrue();
            needed += warmUp > 0 && !actsLike(new Waves(analysis), before, 0) ? 1 : 0;
        }
        assertThat(needed).as("designs that differ before their warm-up").isPositive();
    }

    /** The old design's lanes hold all its states, and the new one's 64 random ones. All see the same inputs. */
    private static boolean actsLike(Waves after, Waves before, int warmUp) {
        IntFunction<LongSupplier> stimuli = cycle -> {
            Random bits = new Random(new SplittableRandom(cycle).nextLong());
            return () -> bits.nextBoolean() ? -1 : 0;
        };
        SplittableRandom random = new SplittableRandom(1);
        List<List<Value>> got = after.run(register -> Value.of(random.nextLong()), 0, CYCLES, stimuli)
                .subList(warmUp, CYCLES);
        List<List<Value>> allowed = before.run(
                register -> Value.of(LongStream.range(0, 64)
                        .map(state -> (state >> register & 1) << state)
                        .sum()),
                warmUp,
                CYCLES,
                stimuli);
        return lanes(allowed).containsAll(lanes(got));
    }

    private static Set<List<Long>> lanes(List<List<Value>> waves) {
        return IntStream.range(0, 64)
                .mapToObj(lane -> waves.stream()
                        .flatMap(List::stream)
                        .map(value -> value.one() >> lane & 1)
                        .toList())
                .collect(Collectors.toSet());
    }

    @Test
    void registersMoveForwardBeforeALoopOnlyWithAWarmUp() {
        Proposal safe = retime(open(accumulator(), SDC), Map.of("dont_touch", "sum"));
        assertThat(safe.edits()).isEmpty();
        assertThat(safe.notes()).anyMatch(note -> note.contains("warm_up"));
        Proposal bold = retime(open(accumulator(), SDC), Map.of("dont_touch", "sum", "warm_up", 5));
        assertThat(bold.figures().get("period_after"))
                .isLessThan(0.7 * bold.figures().get("period_before"));
        assertThat(bold.figures().get("warm_up")).isBetween(1.0, 2.0);
    }

    /** Four registers before a tree of gates do what one after it does, if the clock leaves time for that. */
    @ParameterizedTest
    @CsvSource({"600, 2", "155, 5"})
    void energyIsSavedAsFarAsTheClockAllows(int period, double registers) {
        List<String> lines = new ArrayList<>();
        for (int bit = 0; bit < 4; bit++) {
            lines.addAll(chain("g" + bit + "_", 5, "in" + bit, "a" + bit));
            lines.add(flop("r" + bit, "a" + bit, "b" + bit));
        }
        lines.addAll(List.of(
                "XOR2_X1 x0 A=b0 B=b1 Y=c0",
                "XOR2_X1 x1 A=b2 B=b3 Y=c1",
                "XOR2_X1 x2 A=c0 B=c1 Y=d",
                flop("r", "d", "out")));
        Analysis analysis = open(lines, clock(period) + PORT_DELAYS);
        Proposal proposal = retime(analysis, Map.of("objective", "energy", "dont_touch", "r"));
        assertThat(proposal.figures()).containsEntry("registers_after", registers);
        assertThat(proposal.after().setup().worstSlack()).isNotNegative();
        assertThat(proposal.figures().get("energy_after"))
                .isCloseTo(analysis.power(analysis.timer()).total().sum() * period / 1000, within(1e-9));
    }

    @Test
    void aClockIsMetBeforeEnergyIsSaved() {
        Proposal met = retime(
                open(lopsided(), clock(200) + PORT_DELAYS),
                Map.of("objective", "energy", "size", true, "sizing_effort", 0));
        assertThat(met.before().setup().worstSlack()).isNegative();
        assertThat(met.after().setup().worstSlack()).isNotNegative();
        Proposal missed = retime(open(lopsided(), clock(90) + PORT_DELAYS), Map.of("objective", "energy"));
        assertThat(missed.notes()).anyMatch(note -> note.contains("not met"));
    }

    @Test
    void theOrderOfTheNetlistChangesNothing() {
        for (int seed = 0; seed < 8; seed++) {
            List<String> lines = new ArrayList<>(Netlists.random(new Random(seed), seed % 2 == 0));
            Map<String, ?> options = Map.of(
                    "warm_up",
                    1,
                    "objective",
                    seed % 3 == 0 ? "energy" : "period",
                    "size",
                    seed < 2,
                    "sizing_effort",
                    0);
            Optional<Proposal> first = unlessRefused(open(lines, SDC), options);
            Collections.shuffle(lines, new Random(seed));
            assertThat(unlessRefused(open(lines, SDC), options))
                    .as("seed %d", seed)
                    .isEqualTo(first);
        }
    }

    @Test
    void newNamesAvoidThoseInUse() {
        Edit.MakeInstance made = retime(open(lopsided(), SDC), Map.of()).edits().stream()
                .filter(Edit.MakeInstance.class::isInstance)
                .map(Edit.MakeInstance.class::cast)
                .findFirst()
                .orElseThrow();
        assertThat(made.instance()).matches("g\\d+_retimed_reg1");
        List<String> lines = lopsided();
        lines.add("BUF_X1 other A=in2 Y=" + made.instance());
        assertThat(retime(open(lines, SDC), Map.of()).edits())
                .contains(new Edit.MakeInstance(made.instance().replace("reg1", "reg2"), made.cell()));
    }

    @Test
    void aGateThatIsNotToBeTouchedKeepsItsNets() {
        Proposal proposal = retime(open(lopsided(), SDC + "set_dont_touch [get_cells g1]"), Map.of("dont_touch", "g9"));
        assertThat(proposal.edits())
                .isNotEmpty()
                .noneMatch(edit -> edit.toString().matches(".*=g[19]/.*"));
    }

    @Test
    void twoPortsWithTheSameValuesKeepARegisterEach() {
        List<String> lines = new ArrayList<>(chain("g", 8, "in", "a"));
        lines.addAll(List.of(flop("r0", "a", "b"), flop("r1", "b", "out1"), flop("r2", "b", "out2")));
        for (String objective : List.of("period", "energy")) {
            Analysis analysis = open(lines, SDC);
            Waves before = new Waves(analysis);
            retime(analysis, Map.of("objective", objective));
            assertThat(new Waves(analysis).fromUnknown(CYCLES)).isEqualTo(before.fromUnknown(CYCLES));
        }
    }

    @Test
    void noHoldCheckBreaks() {
        // The best place for a register is straight after the input, which changes too early for one.
        List<String> lines = new ArrayList<>(chain("g", 6, "in", "a"));
        lines.addAll(List.of(flop("r1", "a", "b"), flop("r2", "b", "out")));
        String late = SDC + "set_input_delay -max 150 -clock clk [get_ports in]\n";
        Proposal free = retime(open(lines, late), Map.of());
        Proposal held = retime(open(lines, late + "set_input_delay -min 0 -clock clk [get_ports in]"), Map.of());
        assertThat(held.after().hold().violations()).isZero();
        assertThat(held.figures().get("period_after"))
                .isStrictlyBetween(
                        free.figures().get("period_after"), held.figures().get("period_before"));
    }

    @Test
    void theSlowestCornerSetsThePeriod() {
        SourceFile slow =
                new SourceFile("slow.lib", new SyntheticLibrary(1.5).liberty().content());
        Map<String, String> corners = Map.of("corner.fast", "synthetic.lib", "corner.slow", "slow.lib");
        Proposal both = retime(open(lopsided(), SDC, corners, slow), Map.of());
        Proposal fast = retime(open(lopsided(), SDC), Map.of());
        assertThat(both.figures().get("period_after") / fast.figures().get("period_after"))
                .isBetween(1.35, 1.65);
    }

    @Test
    void losingANetsParasiticsIsNoGain() {
        // With no wires this is the best place for the register. Moving it would only delete the slow net.
        List<String> lines = new ArrayList<>(chain("g", 4, "in", "a"));
        lines.addAll(List.of(flop("r", "a", "b"), "BUF_X1 h A=b Y=out"));
        Analysis analysis = open(lines, SDC);
        analysis.readSpef("""
                *SPEF "IEEE 1481-1998"
                *DIVIDER /
                *DELIMITER :
                *C_UNIT 1 FF
                *R_UNIT 1 KOHM
                *D_NET a 50
                *CONN
                *I g3:Y O
                *I r:D I
                *CAP
                1 r:D 50
                *RES
                1 g3:Y r:D 0.1
                *END
                """);
        assertThat(analysis.corners().slacks().worst(LATE))
                .isLessThan(open(lines, SDC).corners().slacks().worst(LATE) - 100);
        assertThat(retime(analysis, Map.of()).edits()).isEmpty();
    }

    @Test
    void noLoadLimitBreaks() {
        // One register before the inverters would do for all, but the design allows no driver that many.
        List<String> lines = new ArrayList<>(List.of(flop("r0", "in", "a"), flop("r1", "in", "b")));
        IntStream.range(0, 6).forEach(at -> lines.add("INV_X1 g" + at + " A=" + (at < 3 ? "a" : "b") + " Y=out" + at));
        Map<String, ?> options = Map.of("objective", "energy");
        assertThat(retime(open(lines, SDC), options).figures()).containsEntry("registers_after", 1.0);
        Analysis limited = open(lines, SDC + "set_max_capacitance 4 [current_design]");
        assertThat(retime(limited, options).figures()).containsEntry("registers_after", 2.0);
        assertThat(DesignRules.below(limited.timer(), 0)).isEmpty();
    }

    @Test
    void aStepIsPricedByTheStageThatGainsAGateLessTheOneThatLosesIt() {
        List<String> lines = new ArrayList<>(chain("g", 3, "in", "a"));
        lines.add(flop("r", "a", "b"));
        lines.addAll(chain("h", 3, "b", "out"));
        Analysis analysis = open(lines, SDC);
        Survey survey = new Survey(analysis, new DontTouch(analysis, List.of()), true);
        SynchronousCircuit circuit = new SynchronousCircuit(analysis.timer(), survey);
        ToIntFunction<String> pin = analysis.editor()::pin;
        Int2DoubleOpenHashMap multipliers = new Int2DoubleOpenHashMap(
                new int[] {pin.applyAsInt("r/D"), pin.applyAsInt("out")}, new double[] {2, 0.5});
        ToDoubleFunction<String> arrival = name ->
                PinTiming.of(analysis.timer(), pin.applyAsInt(name)).arrival().get(Lane.of(LATE, RISE));
        for (String gate : List.of("g1", "h1")) {
            // Either way a lag of 1 takes the gate from the dear first stage to the cheap second.
            double delay = arrival.applyAsDouble(gate + "/Y") - arrival.applyAsDouble(gate + "/A");
            IntToDoubleFunction prices =
                    new Steering(circuit, circuit.graph(), survey.logic(), multipliers).forEnergy(gate.equals("h1"));
            assertThat(prices.applyAsDouble(circuit.vertex(pin.applyAsInt(gate + "/Y"))))
                    .isCloseTo(delay * (0.5 - 2), within(1e-6));
        }
        RetimingGraph graph = circuit.graph();
        new Steering(circuit, graph, survey.logic(), multipliers).forPeriod();
        assertThat(Stream.of("g1/Y", "g2/Y", "out").map(name -> graph.emphasis(circuit.vertex(pin.applyAsInt(name)))))
                .containsExactly(1.0, 3.0, 1.5);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPlacedDesignIsLeftLegal(boolean size) {
        TestFloor floor = new TestFloor(4, 70);
        List<String> lines = lopsided().stream()
                .map(line -> line.replace("CK=clk", "CK=" + (line.contains("r0") ? "left" : "right")))
                .collect(Collectors.toCollection(ArrayList::new));
        lines.addAll(List.of("BUF_X2 c0 A=clk Y=left", "BUF_X2 c1 A=clk Y=right"));
        for (int at = 0; at < lines.size(); at++) {
            String[] words = lines.get(at).split("[ =]", -1);
            floor.cell(
                    words[1],
                    words[0],
                    at / 4 * 2400,
                    at % 4 * TestFloor.ROW,
                    Arrays.copyOfRange(words, 2, words.length));
            for (int site = 6; site < 12; site++) {
                floor.cell(
                        "fill" + at + "_" + site,
                        "FILL1",
                        at / 4 * 2400 + site * TestFloor.SITE,
                        at % 4 * TestFloor.ROW);
            }
        }
        floor.port("clk", "INPUT", 0, 0);
        floor.port("in", "INPUT", 0, 1000);
        floor.port("out", "OUTPUT", 14_000, 1000);
        Analysis analysis = floor.open(SDC + "set_propagated_clock clk\nset_input_delay 60 -clock clk [get_ports in]");
        Waves before = new Waves(analysis);
        Proposal proposal = retime(analysis, Map.of("size", size, "sizing_effort", 0));
        assertThat(proposal.figures().get("period_after"))
                .isLessThan(0.6 * proposal.figures().get("period_before"));
        assertThat(TestFloor.illegalByBruteForce(analysis, 4, 70)).isEmpty();
        assertThat(new Waves(analysis).fromUnknown(CYCLES)).isEqualTo(before.fromUnknown(CYCLES));
    }

    @Test
    void theJobsOwnCheckCatchesEachWrongWire() {
        Analysis analysis = open(accumulator(), SDC);
        Netlist netlist = analysis.design().netlist();
        Survey survey = new Survey(analysis, new DontTouch(analysis, List.of()), true);
        Machine before = new Machine(analysis.timer(), survey);
        Retimer retimer = new Retimer(analysis, survey, null, 2);
        SynchronousCircuit circuit = retimer.circuit();
        retimer.apply(circuit, LeastPeriod.of(retimer.graph(circuit), () -> {}), false);
        Function<Map<String, Integer>, Optional<String>> check = lags ->
                Equivalence.difference(before, new Machine(analysis.timer(), survey), lags, 2, new SplittableRandom(1));
        assertThat(retimer.lags()).isNotEmpty();
        assertThat(check.apply(retimer.lags())).isEmpty();

        Retimer.Mark right = retimer.mark();
        for (int register :
                survey.logic().where(survey::isFreeRegister).stream().toArray()) {
            int q = netlist.findPin(register, "Q");
            int from = netlist.net(netlist.findPin(register, "D"));
            int to = netlist.net(q);
            List<Runnable> faults = List.of(
                    () -> Arrays.stream(survey.logic().sinks(q).toArray()).forEach(sink -> move(netlist, sink, from)),
                    () -> {
                        netlist.disconnect(q);
                        netlist.connect(netlist.findPin(register, "QN"), to);
                    },
                    () -> move(netlist, netlist.findPin(register, "CK"), netlist.findNet("in")));
            for (Runnable fault : faults) {
                fault.run();
                assertThat(check.apply(retimer.lags())).isPresent();
                retimer.undoTo(right);
            }
        }
    }

    private static void move(Netlist netlist, int pin, int net) {
        netlist.disconnect(pin);
        netlist.connect(pin, net);
    }
}
