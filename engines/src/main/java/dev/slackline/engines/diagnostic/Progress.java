package dev.slackline.engines.diagnostic;

/** Hears how far long work has come, on the thread that asked for it. It may throw to stop the work. */
@FunctionalInterface
public interface Progress {
    Progress NOBODY = (stage, done, total) -> {};

    /** Takes the most steps that the stage can take; it may end sooner. */
    void step(String stage, int done, int total);
}
