package dev.slackline.engines.sizing;

import static dev.slackline.engines.sizing.Circuits.worst;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.geometric.Pruning;
import dev.slackline.engines.geometric.Solver;
import dev.slackline.engines.job.CurvePoint;
import dev.slackline.engines.job.Figures;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.power.Power;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import dev.slackline.engines.timing.check.Slacks;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnergyTest {
    private static double energy(Analysis analysis) {
        Power power = analysis.power(analysis.timer());
        return power.total().sum() * power.period() / 1000;
    }

    private static SourceFile library(String name, double slowness, UnaryOperator<String> change) throws IOException {
        try (InputStream in = new SyntheticLibrary(slowness).liberty().content().open()) {
            return SourceFile.of(
                    name + ".lib",
                    change.apply(new String(in.readAllBytes(), UTF_8)
                            .replace("library (synthetic)", "library (" + name + ")")));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void isWithinTwoPercentOfTryingEveryCombination(int seed) {
        int gates = 5 + seed % 3;
        Analysis analysis = Circuits.random(new Random(HashCommon.murmurHash3(100 + seed)), gates);
        List<double[]> all = new ArrayList<>();
        Circuits.tryAll(analysis, gates, () -> all.add(new double[] {worst(analysis), energy(analysis)}));
        double slack = Slacks.rounded(
                0.7 * all.stream().mapToDouble(each -> each[0]).max().orElseThrow() + 0.3 * all.get(0)[0]);
        double least = all.stream()
                .filter(each -> each[0] >= slack)
                .mapToDouble(each -> each[1])
                .min()
                .orElseThrow();

        Proposal proposal = Circuits.size(analysis, Map.of("objective", "energy", "slack", slack, "effort", 10));

        assertThat(worst(analysis)).isGreaterThanOrEqualTo(slack);
        assertThat(energy(analysis))
                .isBetween(least, 1.02 * least)
                .isCloseTo(proposal.figures().get("repaired_energy"), within(1e-9));
    }

    @Test
    void cellsOfAnotherThresholdGoWhereThereIsSlackAndThoseOfAnotherSupplyNowhere() throws IOException {
        SourceFile frugal =
                library("frugal", 1.3, text -> text.replace("_X", "H_X").replace("\"1nW\"", "\"1pW\""));
        SourceFile low =
                library("low", 1, text -> text.replace("_X", "L_X").replace("nom_voltage : 1.1", "nom_voltage : 0.5"));
        Analysis plain = Circuits.random(new Random(1), 40);
        Analysis mixed = Circuits.random(new Random(1), 40, frugal, low);
        Map<String, ?> options = Map.of("objective", "energy", "slack", worst(plain) + 10);
        Circuits.size(plain, options);
        Circuits.size(mixed, options);

        assertThat(energy(mixed)).isLessThan(energy(plain));
        assertThat(worst(mixed)).isGreaterThanOrEqualTo((Double) options.get("slack"));
        assertThat(IntStream.range(0, 40).mapToObj(gate -> Circuits.cellOf(mixed, "g" + gate)))
                .anyMatch(cell -> cell.contains("H_X"))
                .anyMatch(cell -> !cell.contains("H_X"))
                .noneMatch(cell -> cell.contains("L_X"));
    }

    @Test
    void theCurveFallsAndEachPointsEditsGiveItsFigures() {
        Analysis analysis = Circuits.random(new Random(4), 40);
        double period = 1008
                - Circuits.propose(analysis, "sizing", Map.of("objective", "delay", "effort", 0))
                        .after()
                        .setup()
                        .worstSlack();
        analysis.readSdc("create_clock -name clk -period " + period);
        List<Integer> heard = new ArrayList<>();
        Proposal proposal = new JobRunner(Methods.ALL)
                .run(analysis, "tradeoff", Map.of("point_count", 6, "effort", 6), new Monitor() {
                    @Override
                    public boolean proceed(String stage, int done, int total) {
                        return true;
                    }

                    @Override
                    public void found(List<CurvePoint> points) {
                        heard.add(points.size());
                    }
                });

        List<CurvePoint> points = proposal.points();
        assertThat(heard).hasSizeGreaterThanOrEqualTo(5).startsWith(1).endsWith(points.size());
        assertThat(points.stream().map(CurvePoint::delay).toList()).isSorted().doesNotHaveDuplicates();
        assertThat(points.stream().map(point -> -point.energy()).toList())
                .isSorted()
                .doesNotHaveDuplicates();
        long start = analysis.design().journal().position();
        for (CurvePoint point : points) {
            point.edits().forEach(edit -> edit.applyTo(analysis.editor()));
            assertThat(List.of(worst(analysis), Figures.of(analysis).area()))
                    .containsExactly(point.slack(), point.area());
            assertThat(point.energy()).isCloseTo(energy(analysis), within(1e-9));
            assertThat(point.delay()).isCloseTo(period - point.slack(), within(1e-3));
            analysis.design().journal().undoTo(start);
        }
        assertThat(proposal.after().setup().worstSlack())
                .as("a point is put on the clock")
                .isBetween(0.0, 3.0);
        assertThat(proposal.edits())
                .isEqualTo(
                        points.get(proposal.figures().get("point").intValue()).edits());
    }

    @ParameterizedTest
    @CsvSource({"400, low", "75, high"})
    void aLowerSupplyIsChosenIfItCanMeetTheClock(double period, String supply) throws IOException {
        Analysis analysis = Circuits.open(
                "module top (a, y); input a; output y; INV_X1 u1 (.A(a), .Y(m)); INV_X1 u2 (.A(m), .Y(n)); INV_X1 u3 (.A(n), .Y(y)); endmodule",
                "create_clock -name clk -period " + period + "\n" + Circuits.PORTS + "set_load 30 y",
                Map.of("corner.high", "synthetic.lib", "corner.low", "low.lib"),
                library("low", 2, text -> text.replace("nom_voltage : 1.1", "nom_voltage : 0.7")));

        Proposal proposal = Circuits.propose(
                analysis, "tradeoff", Map.of("corners", List.of("high", "low"), "point_count", 3, "effort", 0));

        assertThat(proposal.points().stream().map(CurvePoint::corner)).contains("high", "low");
        assertThat(proposal.notes()).singleElement().asString().contains("corner " + supply);
    }

    /** Each endpoint's constraint is moved alone, and the program solved again. */
    @Test
    void anEndpointsPriceIsWhatAPicosecondThereSaves() {
        Analysis analysis = Circuits.random(new Random(7), 12);
        double fastest = Circuits.size(analysis, Map.of("objective", "delay"))
                .after()
                .setup()
                .worstSlack();
        analysis.readSdc("create_clock -name clk -period " + (1000 - fastest + 12));
        Sizer sizer = new Sizer(new Job(analysis, Map.of(), Monitor.NOBODY), Objective.ENERGY, null);
        Int2DoubleMap prices = sizer.multipliers(0, Solver.Accuracy.GOOD);

        double total = prices.values().doubleStream().sum();
        assertThat(total).isPositive();
        for (int pin : analysis.corners().slacks().pins()) {
            double[] costs = DoubleStream.of(-0.1, 0.1)
                    .map(ps -> {
                        analysis.readSdc("set_output_delay " + ps + " -clock clk "
                                + analysis.design().netlist().pinName(pin));
                        Model model = new Model(sizer.bench, Goal.of(0));
                        return new Solver(
                                        model.program,
                                        model.program.graph(Pruning.NO_PASS),
                                        100,
                                        Solver.Accuracy.EXACT,
                                        (stage, stages) -> {})
                                .leastCost(model.sizes, 0)
                                .cost();
                    })
                    .toArray();
            analysis.readSdc("set_output_delay 0 -clock clk "
                    + analysis.design().netlist().pinName(pin));
            assertThat(prices.get(pin)).isCloseTo((costs[1] - costs[0]) / 0.2, within(0.02 * total));
        }
    }
}
