package dev.slackline.engines.power;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.activity.CellFunctions;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPower;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The energy that a cell spends inside. Each edge of an input costs what the tables for the cell's state say. Each edge
 * of an output costs a mean of its tables, weighted by how often each one's input toggles while the output follows it.
 */
final class InternalEnergy {
    /**
     * One table.
     *
     * @param cause the slot whose toggles weigh it
     * @param slew where {@link PinStates#slews} has its slew; for the mean of two edges, {@code otherSlew} differs
     */
    private record Term(Table table, int condition, int cause, int slew, int otherSlew) {}

    /** The tables of one edge of one pin on one rail. */
    private record Transition(int slot, int edge, List<Term> terms) {}

    private record Place(int slot, String rail) {}

    private final Cell cell;
    private final CellFunctions functions;
    private final Conditions conditions;
    private final List<Transition> transitions = new ArrayList<>();
    private final Map<List<String>, List<Arc>> arcs;

    InternalEnergy(Cell cell, CellFunctions functions, Conditions conditions) {
        this.cell = cell;
        this.functions = functions;
        this.conditions = conditions;
        arcs = cell.arcs().stream().collect(Collectors.groupingBy(arc -> List.of(arc.from(), arc.to())));
        Map<Place, List<CellPower.Energy>> places = new LinkedHashMap<>();
        for (CellPower.Energy energy : cell.power().energies()) {
            int driver = energy.related() == null ? -1 : cell.driverSlot(energy.pin());
            int slot = driver >= 0 ? driver : cell.slot(energy.pin());
            if (slot >= 0) {
                places.computeIfAbsent(new Place(slot, energy.rail()), place -> new ArrayList<>())
                        .add(energy);
            }
        }
        places.forEach((place, energies) -> {
            add(place.slot(), RISE, energies);
            add(place.slot(), FALL, energies);
        });
    }

    private void add(int slot, int edge, List<CellPower.Energy> energies) {
        Map<Integer, List<CellPower.Energy>> byCause = energies.stream()
                .filter(energy -> energy.table(edge) != null)
                .collect(Collectors.groupingBy(energy -> cause(slot, energy), TreeMap::new, Collectors.toList()));
        List<Term> terms = new ArrayList<>();
        byCause.forEach((cause, group) -> {
            List<BoolExpr> stated = group.stream()
                    .flatMap(energy -> Stream.ofNullable(energy.when()))
                    .map(functions::expand)
                    .toList();
            for (CellPower.Energy energy : group) {
                BoolExpr when = energy.when() != null
                        ? functions.expand(energy.when())
                        : BoolExpr.all(List.of(follows(slot, cause), new BoolExpr.Not(BoolExpr.any(stated))));
                int edges = causingEdges(slot, edge, cause, energy.when());
                terms.add(new Term(
                        requireNonNull(energy.table(edge)),
                        conditions.add(when),
                        cause,
                        2 * cause + (edges == 1 << FALL ? FALL : RISE),
                        2 * cause + (edges == 1 << RISE ? RISE : FALL)));
            }
        });
        if (!terms.isEmpty()) {
            transitions.add(new Transition(slot, edge, terms));
        }
    }

    private int cause(int slot, CellPower.Energy energy) {
        int related = slot < cell.sinkCount() || energy.related() == null ? -1 : cell.slot(energy.related());
        return related < 0 ? slot : related;
    }

    /** When an output follows an input: the Boolean difference. Always, for a clock or an enable. */
    private BoolExpr follows(int slot, int cause) {
        BoolExpr function = slot == cause ? null : functions.function(slot);
        String input = cell.pin(cause).name();
        if (function == null || !function.names().contains(input)) {
            return BoolExpr.Constant.TRUE;
        }
        BoolExpr flipped = function.substitute(name ->
                name.equals(input) ? new BoolExpr.Not(new BoolExpr.Variable(name)) : new BoolExpr.Variable(name));
        return new BoolExpr.Gate(BoolExpr.Operator.XOR, List.of(function, flipped));
    }

    /** A bit for each edge of the input that the timing arcs let cause an edge; of those with this condition, if any. */
    private int causingEdges(int slot, int edge, int cause, @Nullable BoolExpr when) {
        if (slot == cause) {
            return 1 << edge;
        }
        List<Arc> between =
                arcs.getOrDefault(List.of(cell.pin(cause).name(), cell.pin(slot).name()), List.of());
        boolean conditional = when != null && between.stream().anyMatch(arc -> when.equals(arc.when()));
        int edges = 0;
        for (Arc arc : between) {
            if (arc.table(edge) == null || (conditional && !Objects.equals(when, arc.when()))) {
                continue;
            }
            if (arc.type().launches()) {
                edges |= 1 << (arc.type() == Arc.Type.RISING_EDGE ? RISE : FALL);
            } else {
                edges |= arc.sense() == Arc.Sense.NEGATIVE ? 0 : 1 << edge;
                edges |= arc.sense() == Arc.Sense.POSITIVE ? 0 : 1 << Lane.opposite(edge);
            }
        }
        return edges;
    }

    /** In fJ a cycle. Takes what {@link Conditions#evaluate} gave. */
    double perCycle(PinStates pins, double[] chances) {
        double energy = 0;
        for (int index = 0; index < transitions.size(); index++) {
            Transition transition = transitions.get(index);
            if (pins.toggles[transition.slot()] > 0) {
                energy += pins.toggles[transition.slot()] / 2 * ofEdge(transition, pins, chances);
            }
        }
        return energy;
    }

    private double ofEdge(Transition transition, PinStates pins, double[] chances) {
        boolean isInput = transition.slot() < cell.sinkCount();
        // The rare input whose table has a load means that of the cell's output.
        int loaded = isInput ? Math.min(cell.sinkCount(), cell.slotCount() - 1) : transition.slot();
        double load = pins.loads[2 * loaded + transition.edge()];
        double weighted = 0;
        double weights = 0;
        double plain = 0;
        List<Term> terms = transition.terms();
        for (int index = 0; index < terms.size(); index++) {
            Term term = terms.get(index);
            double weight = chances[term.condition()] * (isInput ? 1 : pins.toggles[term.cause()]);
            double energy = term.table().lookup((pins.slews[term.slew()] + pins.slews[term.otherSlew()]) / 2, load);
            weighted += weight * energy;
            weights += weight;
            plain += energy;
        }
        if (isInput) {
            // A state that no table covers is one in which the output switches, and is paid for there.
            return weighted / Math.max(1, weights);
        }
        return weights > 0 ? weighted / weights : plain / terms.size();
    }
}
