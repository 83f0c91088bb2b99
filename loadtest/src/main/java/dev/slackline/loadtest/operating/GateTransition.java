package dev.slackline.loadtest.operating;

import dev.slackline.engines.characterize.ArcState;
import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;

/** Through a gate, whose other inputs stay on its rails. */
record GateTransition(ArcState state) implements Transition {
    private static final double START_PS = 5;

    @Override
    public Cell cell() {
        return state.cell();
    }

    @Override
    public Arc arc() {
        Arc.Sense sense = state.inverts() ? Arc.Sense.NEGATIVE : Arc.Sense.POSITIVE;
        return cell().arcs().stream()
                .filter(arc -> arc.from().equals(state.input()) && arc.sense() == sense && arc.table(edge()) != null)
                .findFirst()
                .orElseThrow(
                        () -> new InputException(Refusal.BAD_USAGE, state + " has no unate arc. Leave the cell out."));
    }

    @Override
    public int inputEdge() {
        return state.inverts() ? edge() ^ 1 : edge();
    }

    @Override
    public int edge() {
        return state.edge();
    }

    @Override
    public MeasuredEdge simulate(Simulator simulator, Conditions conditions) {
        Deck deck = new Deck(simulator, cell(), conditions);
        Deck.Edge input = new Deck.Edge(inputEdge(), START_PS, conditions.slew());
        deck.drive("input", input);
        deck.connect(state.nodes("input", "output"));
        double span = deck.ramp(input) + 3 * roughDelay(conditions.load());
        return deck.time(input, edge(), 0, span / 200, 30 * span);
    }

    @Override
    public String toString() {
        return state.toString();
    }
}
