package dev.slackline.engines.timing.graph;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The plug-in through which a timer learns each instance's {@link Variation}. It must be a pure function of the design. */
public interface Variations {
    /** Null for an instance that is as its library has it. */
    @Nullable
    Variation of(int instance);

    /** The listener gets each instance whose variation may have changed. */
    void addListener(IntConsumer listener);

    /** Tells the listeners of any change that is found only by working through the edits so far. */
    void settle();
}
