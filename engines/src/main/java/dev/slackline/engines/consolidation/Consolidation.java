package dev.slackline.engines.consolidation;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.platform.Draw;
import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Faults;
import java.util.List;

/** PASAP as a refinement of a legal placement: spines, tiles, the count of columns, and then their assignment. */
public final class Consolidation implements Method {
    private static final Option<Double> BUDGET = Option.amount(
            "wire_budget_percent", 15, 0, 1_000_000, "The percent by which the half-perimeter length may grow.");
    private static final Option<Double> FLOOR = Option.amount(
            "slack",
            0,
            -1_000_000_000,
            1_000_000_000,
            "The least worst setup slack in ps. A design that starts below it gets no worse.");
    private static final Option<Integer> ROUNDS = Option.count("rounds", 2, 1, 20, "How often the stages run.");

    @Override
    public String name() {
        return "consolidation";
    }

    @Override
    public String summary() {
        return "Empties a platform's spines, tiles and columns, to save leakage and clock power.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(BUDGET, FLOOR, ROUNDS);
    }

    @Override
    public void run(Job job) {
        Analysis analysis = job.analysis();
        Fabric fabric = analysis.fabric();
        List<Faults.Fault> faults = Faults.of(analysis.design(), fabric);
        if (!faults.isEmpty()) {
            throw new InputException(
                    "not_legal",
                    "Cells break the platform's rules, " + faults.size() + " in all. The first is "
                            + faults.get(0).instance() + ": " + faults.get(0).code()
                            + ". Run platform_placement first.");
        }
        Board board = new Board(analysis.design(), fabric);
        for (int cell = 0; cell < board.cells(); cell++) {
            board.put(cell, fabric.site(board.instance(cell)));
        }
        board.keep();
        Draw before = fabric.draw();
        Referee referee = new Referee(analysis, board, job.get(BUDGET), job.get(FLOOR));
        Stages stages = new Stages(job, board, referee);
        for (int round = 1; round <= job.get(ROUNDS); round++) {
            stages.run(round);
        }
        Draw after = fabric.draw();
        report(job, "_before", before);
        report(job, "", after);
        job.report("leakage_saved_percent", saved(before.leakage(), after.leakage()));
        job.report("clock_power_saved_percent", saved(before.clockPower(), after.clockPower()));
        job.report("refused_by_budget", referee.overBudget());
        job.report("refused_by_slack", referee.belowFloor());
    }

    private static double saved(double before, double after) {
        return before == 0 ? 0 : 100 * (1 - after / before);
    }

    static void report(Job job, String suffix, Draw draw) {
        job.report("spines" + suffix, draw.spines());
        job.report("tiles" + suffix, draw.tiles());
        job.report("columns" + suffix, draw.columns());
        job.report("leakage" + suffix, draw.leakage());
        job.report("clock_power" + suffix, draw.clockPower());
    }
}
