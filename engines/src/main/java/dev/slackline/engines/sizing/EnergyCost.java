package dev.slackline.engines.sizing;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.power.Power;
import dev.slackline.engines.timing.Timer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Energy in fJ a cycle. The total is exact. The parts only guide the search, so they are kept until a {@link #refresh}. */
final class EnergyCost implements Cost {
    private record Use(int instance, Cell cell) {}

    private final Power power;
    private final double femtojoulesPerMicrowatt;
    private final Map<Use, Double> cells = new HashMap<>();
    private final double[] loads;

    EnergyCost(Job job, Timer timer) {
        power = job.analysis().power(timer);
        femtojoulesPerMicrowatt = power.period() / 1000;
        loads = new double[timer.design().netlist().pinLimit()];
        refresh();
        List<String> lacking = power.cellsWithoutData();
        if (power.total().sum() == 0) {
            throw new InputException(
                    Refusal.NO_POWER_DATA,
                    "The design draws no power, so there is no energy to save. Give a library with nom_voltage and power tables, or size for area.");
        } else if (!lacking.isEmpty()) {
            job.note(lacking.size() + " of the cells in use lack power data, such as " + lacking.get(0)
                    + ". What they lack counts as 0.");
        }
    }

    @Override
    public void refresh() {
        cells.clear();
        Arrays.fill(loads, Double.NaN);
    }

    @Override
    public double of(int instance, Cell cell) {
        return cells.computeIfAbsent(
                new Use(instance, cell), use -> femtojoulesPerMicrowatt * power.ofCell(instance, cell));
    }

    @Override
    public double perFemtofarad(int driver) {
        if (Double.isNaN(loads[driver])) {
            loads[driver] = femtojoulesPerMicrowatt * power.perFemtofarad(driver);
        }
        return loads[driver];
    }

    @Override
    public double total(double area) {
        return femtojoulesPerMicrowatt * power.total().sum();
    }
}
