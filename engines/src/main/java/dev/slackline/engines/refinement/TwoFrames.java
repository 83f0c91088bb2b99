package dev.slackline.engines.refinement;

import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.timing.graph.TruthTable;
import java.util.Locale;

/** A signal's value before and after the clock edge: each 0, 1 or {@link TruthTable#X}. */
public record TwoFrames(int first, int second) {
    public static final TwoFrames UNKNOWN = new TwoFrames(TruthTable.X, TruthTable.X);

    private static final String DIGITS = "01x";

    public static TwoFrames parse(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.length() != 2 || DIGITS.indexOf(lower.charAt(0)) < 0 || DIGITS.indexOf(lower.charAt(1)) < 0) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "value must be two of 0, 1 and x, first frame first, such as \"01\" for a rise.");
        }
        return new TwoFrames(DIGITS.indexOf(lower.charAt(0)), DIGITS.indexOf(lower.charAt(1)));
    }

    /** A rise or a fall. */
    public static TwoFrames of(int edge) {
        return edge == RISE ? new TwoFrames(0, 1) : new TwoFrames(1, 0);
    }

    /** With a frame that is unknown taken from the other. */
    public TwoFrames stilled() {
        return new TwoFrames(first == TruthTable.X ? second : first, second == TruthTable.X ? first : second);
    }

    public int in(int frame) {
        return frame == 0 ? first : second;
    }

    @Override
    public String toString() {
        return "" + DIGITS.charAt(first) + DIGITS.charAt(second);
    }

    /** The other's frames where they are known, and otherwise these. */
    TwoFrames with(TwoFrames other) {
        return new TwoFrames(
                other.first == TruthTable.X ? first : other.first,
                other.second == TruthTable.X ? second : other.second);
    }
}
