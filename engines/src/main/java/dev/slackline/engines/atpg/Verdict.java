package dev.slackline.engines.atpg;

import org.jspecify.annotations.Nullable;

/**
 * How a target ended.
 *
 * @param test for one that is detected
 * @param decisions how many values the search tried, second choices included
 */
public record Verdict(Outcome outcome, @Nullable Test test, int backtracks, int decisions) {
    /** With the work of a further search added, and that one's test. */
    Verdict then(Outcome together, Verdict further) {
        return new Verdict(together, further.test, backtracks + further.backtracks, decisions + further.decisions);
    }

    /** The proofs of being undetectable come in order of how much they take. */
    public enum Outcome {
        /** The victim has more slack than the fault takes. */
        SLACK,
        /** The two nets cannot make opposite edges. */
        LOGIC,
        /** Their edges cannot come within the skew. */
        SKEW,
        /** While they make those edges, no path through the victim can be late. */
        NO_LATE_PATH,
        /** The search ruled out every vector pair. */
        EXHAUSTED,
        /** The backtracks ran out. */
        ABORTED,
        /** Simulating its pattern afresh did not bear the search out. */
        UNCONFIRMED,
        DETECTED;

        public boolean isProof() {
            return compareTo(EXHAUSTED) <= 0;
        }
    }

    /**
     * A vector pair, as simulated.
     *
     * @param first a digit for each of the {@link Controls}, like {@code second}
     * @param skew how much later the aggressor is than the victim was before the fault
     * @param slack the endpoint's with the fault; {@code goodSlack} is that without it
     * @param response what the design's observed points come to under the second vector
     * @param pulse whether the endpoint may change more than once
     */
    public record Test(
            int victimEdge,
            String first,
            String second,
            double skew,
            int endpoint,
            double slack,
            double goodSlack,
            String response,
            boolean pulse) {}
}
