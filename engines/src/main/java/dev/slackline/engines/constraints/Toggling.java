package dev.slackline.engines.constraints;

/**
 * How busy a signal is.
 *
 * @param toggles rises and falls together, in {@code span}
 * @param span in ps, or {@link #CYCLE}
 * @param probability the share of the time at 1
 */
public record Toggling(double toggles, double span, double probability) {
    /** The span that is one cycle of the fastest clock, whatever that is. */
    public static final double CYCLE = 0;

    /** Of an input that nothing describes. */
    public static final Toggling DEFAULT = new Toggling(0.1, CYCLE, 0.5);

    public double perCycle(double period) {
        return span == CYCLE ? toggles : toggles * period / span;
    }
}
