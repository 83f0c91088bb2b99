package dev.slackline.engines.refinement;

import dev.slackline.engines.design.Journal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Applies one pair of vectors after another to the same pins, on top of the assignments that stood at first. Only what
 * differs from the last pair is implied and timed again. The caller undoes the journal at the end.
 */
public final class Stimulus {
    /** Past this many changes the journal is undone, at the price of implying one pair in full. */
    private static final int MOST_CHANGES = 1 << 16;

    private final Refinement refinement;
    private final Journal journal;
    private final long start;
    private final int[] inputs;
    private final List<TwoFrames> standing;

    /** Takes a refinement that is settled, and pins that differ. */
    public Stimulus(Refinement refinement, int[] inputs) {
        this.refinement = refinement;
        this.inputs = inputs.clone();
        journal = refinement.timer().design().journal();
        start = journal.position();
        standing = Arrays.stream(inputs).mapToObj(refinement::value).toList();
    }

    /**
     * Takes the value for each index into the inputs, and settles the refinement.
     *
     * @throws InputException with the code {@code logic_conflict}
     */
    public void apply(IntFunction<TwoFrames> values) {
        if (journal.position() - start > MOST_CHANGES) {
            journal.undoTo(start);
        }
        for (int index = 0; index < inputs.length; index++) {
            refinement.reassign(inputs[index], standing.get(index), values.apply(index));
        }
        refinement.settle();
    }
}
