package dev.slackline.engines.retiming;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.power.Power;
import dev.slackline.engines.sizing.Objective;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Saves energy step by step, and keeps the clock met, or else the slack that it finds. */
final class EnergySearch {
    /** How much of the slack to spare a step may use, since the graph's delays are only estimates. */
    private static final List<Double> SHARES = List.of(1.0, 0.5, 0.0);

    /** A step must save this share of the energy. Less could be the noise of simulating activity anew. */
    private static final double LEAST_GAIN = 0.001;

    private final Job job;
    private final Analysis analysis;
    private final Retimer retimer;
    private final Logic logic;
    private final int rounds;
    private final double leastSlack;
    private int round;

    EnergySearch(Job job, Retimer retimer, Logic logic, int rounds) {
        this.job = job;
        this.retimer = retimer;
        this.logic = logic;
        this.rounds = rounds;
        analysis = job.analysis();
        leastSlack = Math.min(0, retimer.slack());
    }

    private void tick() {
        job.step("energy", round, rounds);
    }

    /** Takes no sizer to leave the cells as they are. */
    void run(@Nullable Resizing resizing) {
        List<String> lacking = analysis.power(analysis.timer()).cellsWithoutData();
        if (!lacking.isEmpty()) {
            job.note("The library lacks power data for some cells, and what it lacks counts as 0: " + lacking.size()
                    + ", such as " + lacking.get(0) + ".");
        }
        if (resizing != null) {
            saves(() -> resizing.size(Objective.ENERGY, leastSlack), 0);
        }
        boolean gained = true;
        for (round = 0; gained && round < rounds; round++) {
            SynchronousCircuit circuit = retimer.circuit();
            gained = SHARES.stream().anyMatch(share -> saves(() -> step(circuit, share), LEAST_GAIN));
            if (resizing != null) {
                if (gained) {
                    saves(() -> resizing.size(Objective.ENERGY, leastSlack), 0);
                }
                gained |= saves(() -> sizedStep(resizing, true), LEAST_GAIN);
                gained |= saves(() -> sizedStep(resizing, false), LEAST_GAIN);
            }
        }
    }

    /** Makes a change, and undoes it unless it saves a share of the energy and breaks nothing. */
    private boolean saves(Runnable change, double share) {
        Retimer.Mark start = retimer.mark();
        double wanted = (1 - share) * Merit.of(analysis, true).energy();
        change.run();
        if (retimer.slack() >= leastSlack && Merit.of(analysis, true).energy() < wanted && !retimer.breaksRules()) {
            return true;
        }
        retimer.undoTo(start);
        return false;
    }

    private void step(SynchronousCircuit circuit, double share) {
        double spare = share * (retimer.slack() - leastSlack);
        LeastCost.Prices prices = new LeastCost.Prices(registerPrices(circuit), vertex -> 0);
        retimer.step(
                circuit,
                graph -> LeastCost.meeting(graph, LongestPaths.of(graph).period() + spare, prices, this::tick),
                true,
                leastSlack);
    }

    /**
     * Sizing for energy leaves paths with no slack that are cheap to speed up. So this step may be late by a gate, and the
     * next sizing has to win that back.
     */
    private void sizedStep(Resizing resizing, boolean forward) {
        Int2DoubleMap multipliers = resizing.multipliers(Objective.ENERGY, leastSlack);
        SynchronousCircuit circuit = retimer.circuit();
        IntToDoubleFunction ofRegister = registerPrices(circuit);
        double spare = retimer.slack() - leastSlack;
        Retimer.Plan plan = graph -> {
            IntToDoubleFunction ofLag = new Steering(circuit, graph, logic, multipliers).forEnergy(forward);
            LongestPaths paths = LongestPaths.of(graph);
            double gate = IntStream.range(0, graph.size())
                    .filter(vertex -> graph.least(vertex) < graph.most(vertex))
                    .mapToDouble(vertex -> Steering.delay(paths, vertex))
                    .max()
                    .orElse(0);
            return LeastCost.meeting(
                    graph, paths.period() + spare + gate, new LeastCost.Prices(ofRegister, ofLag), this::tick);
        };
        if (retimer.step(circuit, plan, true, Double.NEGATIVE_INFINITY).isPresent()) {
            resizing.size(Objective.ENERGY, leastSlack);
        }
    }

    /** By signal, in fJ a cycle: a line through what the present registers draw, against how often their data toggles. */
    private IntToDoubleFunction registerPrices(SynchronousCircuit circuit) {
        Netlist netlist = logic.netlist();
        Power power = analysis.power(analysis.corners().slowest());
        IntToDoubleFunction load =
                pin -> netlist.cellPin(pin).riseCapacitance() * power.perFemtofarad(logic.driver(pin));
        int[] registers = circuit.signals().stream()
                .flatMap(signal -> signal.registers().stream())
                .mapToInt(Signal.Stop::id)
                .toArray();
        double[] rates = Arrays.stream(registers)
                .mapToDouble(register -> power.activity().toggles(logic.dataPin(register)))
                .toArray();
        double[] draws = Arrays.stream(registers)
                .mapToDouble(register -> Merit.perCycle(
                        power,
                        power.ofCell(register, netlist.cell(register))
                                + load.applyAsDouble(logic.clockPin(register))
                                + load.applyAsDouble(logic.dataPin(register))))
                .toArray();
        double meanRate = Arrays.stream(rates).average().orElse(0);
        double meanDraw = Arrays.stream(draws).average().orElse(0);
        double spread = Arrays.stream(rates)
                .map(rate -> (rate - meanRate) * (rate - meanRate))
                .sum();
        double rise = IntStream.range(0, rates.length)
                .mapToDouble(at -> (rates[at] - meanRate) * draws[at])
                .sum();
        // Registers of one rate tell nothing of the slope, and no register draws less than nothing.
        double slope = spread > 0 ? Math.max(0, Math.min(rise / spread, meanDraw / meanRate)) : 0;
        double[] prices = circuit.signals().stream()
                .mapToDouble(signal -> meanDraw + slope * (power.activity().toggles(signal.driver()) - meanRate))
                .toArray();
        return signal -> prices[signal];
    }
}
