package dev.slackline.engines.job;

import java.util.List;

/**
 * An optimiser. It edits the job's design through the ordinary primitives and leaves it as it would have it. The
 * difference is the proposal, and the design is then put back. The same design and options must give the same edits,
 * whatever ids the edit history has left, so ties are broken by name.
 */
public interface Method {
    /** As users write it, such as {@code legalize}. */
    String name();

    /** One sentence for the help. */
    String summary();

    /** Its own, without those that every job has. */
    List<Option<?>> options();

    /**
     * Must end after a number of steps that its options bound, and tell the job of each.
     *
     * @throws InputException if the design does not suit it
     */
    void run(Job job);
}
