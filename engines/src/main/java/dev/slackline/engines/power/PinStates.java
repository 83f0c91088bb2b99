package dev.slackline.engines.power;

import dev.slackline.engines.design.Columns;

/** What one instance's power depends on, by slot. One object serves all instances in turn. */
final class PinStates {
    /** In a cycle. Drivers of one net share its toggles evenly. */
    double[] toggles = new double[0];

    double[] probabilities = new double[0];

    /** In ps, by slot and edge. */
    double[] slews = new double[0];

    /** In fF, by slot and edge. */
    double[] loads = new double[0];

    void fit(int slots) {
        toggles = Columns.fit(toggles, slots);
        probabilities = Columns.fit(probabilities, slots);
        slews = Columns.fit(slews, 2 * slots);
        loads = Columns.fit(loads, 2 * slots);
    }
}
