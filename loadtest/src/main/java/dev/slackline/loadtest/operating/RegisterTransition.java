package dev.slackline.loadtest.operating;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** From a flip-flop's clock to the output that follows its data. A first pulse of the clock stores the opposite value. */
record RegisterTransition(Cell cell, Arc arc, String data, int edge) implements Transition {
    /** The setup time is the data's lead at which the delay has grown by this factor. */
    private static final double PUSH_OUT = 1.1;

    private static final double SETUP_RESOLUTION_PS = 0.25;

    /** So many of the library's delays let the cell come to rest, at the slowest operating point too. */
    private static final double REST = 3;

    /** Both edges. Throws an {@link InputException} unless the cell is a plain flip-flop. */
    static List<RegisterTransition> of(Cell cell) {
        Optional<Arc> launch = first(cell, Arc.Type.RISING_EDGE);
        Optional<Arc> setup = first(cell, Arc.Type.SETUP_RISING);
        if (cell.kind() != Cell.Kind.FLIP_FLOP || cell.sinkCount() != 2 || launch.isEmpty() || setup.isEmpty()) {
            throw new InputException(
                    Refusal.BAD_USAGE,
                    cell.name()
                            + " is no flip-flop with only a rising clock and a data input. Give another as --register.");
        }
        return List.of(
                new RegisterTransition(cell, launch.get(), setup.get().to(), RISE),
                new RegisterTransition(cell, launch.get(), setup.get().to(), FALL));
    }

    private static Optional<Arc> first(Cell cell, Arc.Type type) {
        return cell.arcs().stream().filter(arc -> arc.type() == type).findFirst();
    }

    @Override
    public int inputEdge() {
        return RISE;
    }

    @Override
    public MeasuredEdge simulate(Simulator simulator, Conditions conditions) {
        return new Cycle(simulator, conditions, conditions.slew()).unhurried();
    }

    /** In ps, by bisection. The slew of the conditions is the clock's. */
    double setup(Simulator simulator, Conditions conditions, double dataSlew) {
        Cycle cycle = new Cycle(simulator, conditions, dataSlew);
        double longestDelay = PUSH_OUT * cycle.unhurried().delay();
        double enough = cycle.longestLead;
        double tooShort = -cycle.longestLead;
        while (enough - tooShort > SETUP_RESOLUTION_PS) {
            double lead = (enough + tooShort) / 2;
            if (cycle.captures(lead, longestDelay)) {
                enough = lead;
            } else {
                tooShort = lead;
            }
        }
        return (enough + tooShort) / 2;
    }

    @Override
    public String toString() {
        return cell.name() + ", " + arc.to() + (edge == RISE ? " rising" : " falling") + " from " + arc.from();
    }

    /** The clock's first pulse and its next rise, with the data's edge somewhere after the pulse. */
    private final class Cycle {
        private final Simulator simulator;
        private final Conditions conditions;
        private final double rest;
        private final double step;
        private final Deck.Edge firstRise;
        private final Deck.Edge fall;
        private final Deck.Edge rise;
        private final double dataSlew;

        /** From the start of the data's edge to its middle. */
        private final double dataHalf;

        private final double clockMiddle;
        private final double longestLead;

        Cycle(Simulator simulator, Conditions conditions, double dataSlew) {
            this.simulator = simulator;
            this.conditions = conditions;
            this.dataSlew = dataSlew;
            Deck deck = new Deck(simulator, cell, conditions);
            rest = REST * roughDelay(conditions.load());
            step = roughDelay(0) / 25;
            Deck.Edge change = new Deck.Edge(edge, 0, dataSlew);
            dataHalf = deck.middle(change);
            firstRise = new Deck.Edge(RISE, step, step);
            fall = new Deck.Edge(FALL, rest, step);
            double earliest = rest + roughDelay(0);
            rise = new Deck.Edge(RISE, earliest + deck.ramp(change) + REST * roughDelay(0), conditions.slew());
            clockMiddle = deck.middle(rise);
            longestLead = clockMiddle - earliest - dataHalf;
        }

        MeasuredEdge unhurried() {
            return deck(longestLead).time(rise, edge, rise.start(), step, 2 * clockMiddle + 10 * rest);
        }

        boolean captures(double lead, double longestDelay) {
            return deck(lead).hasMade(edge, step, clockMiddle + longestDelay);
        }

        private Deck deck(double lead) {
            Deck deck = new Deck(simulator, cell, conditions);
            deck.drive("clock", firstRise, fall, rise);
            deck.drive("data", new Deck.Edge(edge, clockMiddle - lead - dataHalf, dataSlew));
            Map<String, String> nodes = new HashMap<>();
            cell.pinNames().forEach(pin -> nodes.put(pin, "open_" + pin));
            nodes.keySet().retainAll(cell.terminals().signals().keySet());
            nodes.putAll(Map.of(arc.from(), "clock", data, "data", arc.to(), "output"));
            deck.connect(nodes);
            return deck;
        }
    }
}
