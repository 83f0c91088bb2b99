package dev.slackline.engines.power;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.activity.CellFunctions;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPower;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One cell's power data, compiled. */
final class PowerModel {
    private record State(int condition, double microwatts) {}

    /** What one supply leaks in some states, and in the others. */
    private record Rail(List<State> states, double otherwise) {}

    private final Cell cell;
    private final Conditions conditions;
    private final InternalEnergy internal;
    private final List<Rail> rails = new ArrayList<>();

    /** The cell's own leakage, for the states that no rail covers. */
    private final double leakage;

    /** By slot, V²/2: the fJ of a toggle for each fF. */
    private final double[] swings;

    private final boolean complete;
    private final PowerGroup group;
    private double[] chances = new double[0];

    PowerModel(Cell cell, CellFunctions functions) {
        this.cell = cell;
        CellPower power = cell.power();
        conditions = new Conditions(cell, functions);
        internal = new InternalEnergy(cell, functions, conditions);
        power.leakages().stream()
                .collect(Collectors.groupingBy(CellPower.Leakage::rail, TreeMap::new, Collectors.toList()))
                .values()
                .forEach(groups -> rails.add(rail(groups, functions)));
        boolean railsSayAll = power.leakages().stream().anyMatch(each -> each.when() == null);
        leakage = railsSayAll || Double.isNaN(power.leakage()) ? 0 : power.leakage();
        swings = new double[cell.slotCount()];
        boolean supplied = true;
        boolean known = true;
        for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
            double volts = power.supplies().getOrDefault(cell.pin(slot).name(), 0.0);
            swings[slot] = volts * volts / 2;
            supplied &= volts != 0;
            known &= functions.function(slot) != null;
        }
        boolean switches = cell.sinkCount() > 0 && cell.slotCount() > cell.sinkCount();
        boolean leaks = !Double.isNaN(power.leakage()) || !rails.isEmpty();
        complete = supplied && leaks && !(switches && power.energies().isEmpty());
        group = switch (cell.kind()) {
            case CLOCK_GATE -> PowerGroup.CLOCK;
            case FLIP_FLOP, LATCH ->
                known || !cell.behaviour().storage().isEmpty() ? PowerGroup.REGISTERS : PowerGroup.OTHER;
            case COMBINATIONAL ->
                known && cell.slotCount() > cell.sinkCount() ? PowerGroup.COMBINATIONAL : PowerGroup.OTHER;
            case BLACK_BOX, PORT -> PowerGroup.OTHER;
        };
    }

    private Rail rail(List<CellPower.Leakage> groups, CellFunctions functions) {
        List<State> states = new ArrayList<>();
        double otherwise = 0;
        for (CellPower.Leakage each : groups) {
            if (each.when() == null) {
                otherwise = each.microwatts();
            } else {
                states.add(new State(conditions.add(functions.expand(each.when())), each.microwatts()));
            }
        }
        return new Rail(states, otherwise);
    }

    Cell cell() {
        return cell;
    }

    /** Whether the library gives its supply, its leakage and, if it can switch, its internal energy. */
    boolean isComplete() {
        return complete;
    }

    /** Unless a clock passes it. */
    PowerGroup group() {
        return group;
    }

    double swing(int output) {
        return swings[output];
    }

    /** Call this for an instance before {@link #internalEnergy} or {@link #leakage}. */
    void weighStates(PinStates pins) {
        chances = conditions.evaluate(pins.probabilities);
    }

    /** In fJ a cycle. */
    double switchingEnergy(PinStates pins) {
        double energy = 0;
        for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
            energy +=
                    swings[slot] * pins.toggles[slot] * (pins.loads[2 * slot + RISE] + pins.loads[2 * slot + FALL]) / 2;
        }
        return energy;
    }

    /** In fJ a cycle. */
    double internalEnergy(PinStates pins) {
        return internal.perCycle(pins, chances);
    }

    /** In µW. */
    double leakage() {
        double total = 0;
        double uncovered = 1;
        for (int index = 0; index < rails.size(); index++) {
            Rail rail = rails.get(index);
            double covered = 0;
            double sum = 0;
            for (int at = 0; at < rail.states().size(); at++) {
                State state = rail.states().get(at);
                covered += chances[state.condition()];
                sum += chances[state.condition()] * state.microwatts();
            }
            double rest = Math.max(0, 1 - covered);
            total += sum / Math.max(1, covered) + rest * rail.otherwise();
            uncovered = Math.min(uncovered, rest);
        }
        return total + uncovered * leakage;
    }
}
