package dev.slackline.engines.activity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.Toggling;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.activity.Recording;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.power.Rig;
import dev.slackline.engines.synthetic.SyntheticCell;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProbabilitiesTest {
    private static final String STATE = "set_switching_activity -static_probability %s [get_ports %s]\n";

    private Rig rig = new Rig("module top; endmodule", "");

    private void open(String body, String sdc) {
        rig = new Rig(
                "module top (clk, a, b, c, rn); input clk, a, b, c, rn;\n" + body + "\nendmodule", Rig.CLOCK + sdc);
    }

    private Probabilities probabilities() {
        return rig.analysis.environment().aging().probabilities();
    }

    private double ones(String pin) {
        return probabilities().of(rig.editor.pin(pin));
    }

    @ParameterizedTest
    @CsvSource({"AND2, 0.75", "NAND2, 0.25", "OR2, 0.25", "XOR2, 0.5"})
    void aGateWithEvenInputsIsAtZeroForItsShareOfRows(String gate, double zeros) {
        open(gate + "_X1 g (.A(a), .B(b));", "");
        assertThat(1 - ones("g/Y")).isEqualTo(zeros);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aTreeEqualsTheEnumerationOfItsInputs(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        List<Double> inputs = new ArrayList<>();
        StringBuilder body = new StringBuilder();
        IntPredicate function = grow("root", 3, inputs, body, random);
        List<String> ports =
                IntStream.range(0, inputs.size()).mapToObj(index -> "i" + index).toList();
        rig = new Rig(
                "module top (%1$s); input %1$s; %2$s endmodule".formatted(String.join(", ", ports), body),
                IntStream.range(0, inputs.size())
                        .mapToObj(index -> STATE.formatted(inputs.get(index), ports.get(index)))
                        .collect(Collectors.joining()));
        double expected = IntStream.range(0, 1 << inputs.size())
                .filter(function)
                .mapToDouble(row -> IntStream.range(0, inputs.size())
                        .mapToDouble(bit -> (row >> bit & 1) != 0 ? inputs.get(bit) : 1 - inputs.get(bit))
                        .reduce(1, (a, b) -> a * b))
                .sum();
        assertThat(ones("g_root/Y")).isCloseTo(expected, within(1e-12));
    }

    /** Returns the net's value for each row of the inputs. */
    private IntPredicate grow(String net, int depth, List<Double> inputs, StringBuilder body, Random random) {
        if (depth == 0 || inputs.size() > 8) {
            int bit = inputs.size();
            inputs.add(random.nextDouble());
            body.append("BUF_X1 g_%s (.A(i%s), .Y(%1$s));\n".formatted(net, bit));
            return row -> (row >> bit & 1) != 0;
        }
        SyntheticCell gate = SyntheticCell.GATES.get(random.nextInt(SyntheticCell.GATES.size()));
        Map<String, IntPredicate> operands = new TreeMap<>();
        gate.inputs().forEach(pin -> operands.put(pin, grow(net + pin, depth - 1, inputs, body, random)));
        body.append("%s g_%s (.Y(%2$s)".formatted(gate.name(1), net));
        gate.inputs().forEach(pin -> body.append(", .%s(%s%1$s)".formatted(pin, net)));
        body.append(");\n");
        BoolExpr function = rig.cell(gate.name(1)).pin(gate.inputs().size()).function();
        return row -> function.holds(pin -> operands.get(pin).test(row));
    }

    @Test
    void anExpressionTooWideForATableIsTakenByItsOperands() {
        List<BoolExpr> names = IntStream.range(0, 14)
                .<BoolExpr>mapToObj(index -> new BoolExpr.Variable("" + index))
                .toList();
        Map<BoolExpr.Operator, Double> expected = Map.of(
                BoolExpr.Operator.AND,
                Math.pow(0.9, 14),
                BoolExpr.Operator.OR,
                1 - Math.pow(0.1, 14),
                BoolExpr.Operator.XOR,
                (1 - Math.pow(-0.8, 14)) / 2);
        expected.forEach((operator, ones) -> {
            Formula formula = new Formula(new BoolExpr.Not(new BoolExpr.Gate(operator, names)), 14, Integer::parseInt);
            double[] values = new double[formula.size()];
            Arrays.fill(values, 0.9);
            assertThat(formula.of(values)).isCloseTo(1 - ones, within(1e-12));
        });
    }

    @Test
    void thePapersRegisterBehindAnInverterIsFrozenAtItsHigherProbabilityOfZero() {
        double[] ones = {0.7};
        assertThat(LoopRelaxation.solve(ones, (outputs, data) -> data[0] = 1 - outputs[0])
                        .cardinality())
                .isOne();
        assertThat(1 - ones[0]).isCloseTo(0.7, within(1e-12));
    }

    @Test
    void registersTakeTheirDataAndLoopsTheirSteadyValue() {
        open("""
            DFF_X1 plain (.CK(clk), .D(a), .Q(p)); LATCH_X1 latch (.G(clk), .D(p));
            MUX2_X1 enable (.A(q), .B(a), .S(b), .Y(d)); DFF_X1 seldom (.CK(clk), .D(d), .Q(q));
            NAND2_X1 gate (.A(r), .B(a), .Y(e)); DFF_X1 loop (.CK(clk), .D(e), .Q(r));
            DFF_X1 toggle (.CK(clk), .D(t), .QN(t));""", STATE.formatted(0.2, "a") + STATE.formatted(0.0001, "b"));
        assertThat(ones("plain/QN")).isCloseTo(0.8, within(1e-12));
        assertThat(ones("latch/Q")).isCloseTo(0.2, within(1e-12));
        assertThat(ones("seldom/Q")).isCloseTo(0.2, within(1e-3));
        assertThat(ones("loop/Q")).isCloseTo(1 / 1.2, within(1e-6));
        assertThat(ones("toggle/Q")).isEqualTo(0.5);
        assertThat(probabilities().unsettled()).isZero();
    }

    @Test
    void aLoopThatSwingsIsCountedUntilItIsGone() {
        open("NAND2_X1 gate (.A(q), .B(q), .Y(d)); DFF_X1 r (.CK(clk), .D(d), .Q(q));", "");
        assertThat(ones("r/Q")).isLessThan(0.01);
        assertThat(probabilities().unsettled()).isOne();
        rig.editor.deleteInstance("r");
        rig.editor.deleteInstance("gate");
        assertThat(probabilities().unsettled()).isZero();
    }

    @Test
    void aResetIdlesUnlessItIsStated() {
        open("INV_X1 i (.A(rn), .Y(low)); DFFR_X1 r (.CK(clk), .D(a), .RN(low));", "");
        assertThat(ones("r/Q")).isEqualTo(0.5);
        rig.analysis.readSdc(STATE.formatted(0.25, "rn"));
        assertThat(ones("r/Q")).isEqualTo(0.375);
    }

    @Test
    void clocksConstantsFilesAndBusesCount() {
        rig = new Rig(
                Map.of(),
                "top.v",
                """
            module top (clk, a, e); input clk, a, e; AND2_X1 gated (.A(clk), .B(a)); INV_X1 i (.A(e), .Y(ne));
            TBUF_X1 up (.A(1'b1), .EN(e), .Y(bus)); TBUF_X1 down (.A(1'b0), .EN(ne), .Y(bus)); endmodule""",
                "top.sdc",
                "create_clock -period 1000 -waveform {100 350} clk; set_case_analysis 1 a",
                "run.saif",
                "(SAIFILE (TIMESCALE 1 ns) (DURATION 100) (NET (e (T1 12.5) (TC 4))))");
        assertThat(ones("gated/Y")).isEqualTo(0.25);
        assertThat(ones("down/Y")).isEqualTo(0.125);
    }

    @Test
    void anEditCostsItsConeAndABufferOrASizeNothing() {
        open("""
            NAND2_X1 gate (.A(q), .B(a), .Y(d)); DFF_X1 r (.CK(clk), .D(d), .Q(q));
            NOR2_X1 apart (.A(b), .B(c), .Y(n)); DFF_X1 after (.CK(clk), .D(n));""", "");
        long before = probabilities().evaluations();
        rig.insertBuffer("buffer", "r/D", "d");
        rig.editor.replaceCell("gate", "NAND2_X4");
        assertThat(ones("buffer/Y")).isCloseTo(2 / 3.0, within(1e-6));
        assertThat(probabilities().evaluations()).isEqualTo(before);
        rig.editor.replaceCell("apart", "OR2_X1");
        assertThat(ones("after/Q")).isEqualTo(0.75);
        assertThat(probabilities().evaluations()).isEqualTo(before + 2);
    }

    @Test
    void afterRandomEditsTheyEqualAFreshSolutionAndEveryChangeWasTold() {
        List<String> cells =
                List.of("INV", "BUF", "NAND2", "NOR2", "XOR2", "MUX2", "DFF", "DFFR", "LATCH", "HA", "TBUF");
        for (int seed = 0; seed < Integer.getInteger("seeds", 20); seed++) {
            Random random = new Random(HashCommon.murmurHash3(seed));
            open(
                    IntStream.range(0, 14).mapToObj("wire n%s;"::formatted).collect(Collectors.joining()),
                    STATE.formatted(0.3, "a"));
            Netlist netlist = rig.analysis.design().netlist();
            BitSet told = new BitSet();
            Probabilities kept = solver(told::set);
            double[] before = {};
            for (int step = 0; step < 60; step++) {
                for (int count = random.nextInt(4); count >= 0; count--) {
                    edit(random, rig.cell(cells.get(random.nextInt(cells.size())) + "_X1"), "g" + step + "_" + count);
                }
                told.clear();
                kept.update();
                Probabilities fresh = solver(instance -> {});
                fresh.update();
                double[] now = new double[netlist.pinLimit()];
                for (int pin :
                        IntStream.range(0, now.length).filter(netlist::hasPin).toArray()) {
                    now[pin] = kept.of(pin);
                    assertThat(now[pin]).as("seed %s, step %s", seed, step).isEqualTo(fresh.of(pin));
                    assertThat(told.get(netlist.instance(pin)) || (pin < before.length && before[pin] == now[pin]))
                            .isTrue();
                }
                assertThat(kept.unsettled()).isEqualTo(fresh.unsettled());
                before = now;
            }
        }
    }

    private Probabilities solver(IntConsumer listener) {
        return new Probabilities(
                rig.analysis.design(),
                rig.analysis.timer().constraints(),
                new Recording(List.of(), Map.of(), Map.of()),
                listener);
    }

    private void edit(Random random, Cell cell, String name) {
        Design design = rig.analysis.design();
        Netlist netlist = design.netlist();
        Constraints constraints = rig.analysis.timer().constraints();
        IntConsumer rewire = each -> {
            netlist.disconnect(each);
            netlist.connect(each, random.nextInt(netlist.netLimit()));
        };
        int pin = random.nextInt(netlist.pinLimit());
        int kind = random.nextInt(12);
        if (kind < 3) {
            netlist.pins(netlist.makeInstance(name, cell)).forEach(rewire);
        } else if (kind == 3) {
            design.ties().set(random.nextInt(netlist.netLimit()), random.nextInt(4) == 0 ? random.nextBoolean() : null);
        } else if (kind == 4) {
            design.journal().undoTo(Math.max(0, design.journal().position() - random.nextInt(5)));
        } else if (!netlist.hasPin(pin) || netlist.isPort(netlist.instance(pin))) {
            return;
        } else if (kind < 7) {
            netlist.deleteInstance(netlist.instance(pin));
        } else if (kind == 7) {
            constraints.caseValues.set(pin, random.nextInt(3) == 0 ? random.nextBoolean() : null);
        } else if (kind == 8 && netlist.isDriver(pin)) {
            constraints.pinActivity.set(pin, random.nextBoolean() ? new Toggling(0.1, 0, random.nextDouble()) : null);
        } else if (cell.hasSamePinsAs(netlist.cell(netlist.instance(pin)))) {
            netlist.replaceCell(netlist.instance(pin), cell);
        } else {
            rewire.accept(pin);
        }
    }
}
