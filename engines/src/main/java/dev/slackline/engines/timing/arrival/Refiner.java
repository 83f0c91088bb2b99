package dev.slackline.engines.timing.arrival;

import dev.slackline.engines.timing.graph.Rivals;

/** Narrows the static analysis of each vertex by what is known of the signals' logic values. */
public interface Refiner {
    /**
     * Takes the place of the static delay calculation.
     *
     * @param out gets a delay and a slew for each lane of each edge that can still cause it, and the window
     */
    void refine(int vertex, Refined out);

    /** Whether a pin can make an edge at all. */
    boolean canMake(int pin, int edge);

    /** Where a refiner puts its answer. */
    interface Refined {
        /** Widens an edge's bounds, which start absent. The delay is the cell's, not derated. */
        void offer(int edgeIndex, int lane, double delay);

        /**
         * After all the offers for an output edge, lets its rivals shorten each other's early delays. Returns the least
         * slew that they can give at any skew, or infinity.
         */
        double race(int edge, Rivals rivals);

        /** Sets an output lane's slew, which starts at 0. */
        void setSlew(int lane, double slew);

        /** No data arrives before an early limit or after a late one. With {@link Lane#absent}, none arrives at all. */
        void limit(int lane, double time);
    }
}
