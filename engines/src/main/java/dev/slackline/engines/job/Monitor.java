package dev.slackline.engines.job;

import java.util.List;

/** Whoever waits for a job. */
@FunctionalInterface
public interface Monitor {
    Monitor NOBODY = (stage, done, total) -> true;

    /**
     * Called on the job's thread, perhaps thousands of times a second.
     *
     * @param total the most steps that the stage can take; it may end sooner
     * @return false to cancel the job
     */
    boolean proceed(String stage, int done, int total);

    /** Hears a job's whole curve whenever it has grown. */
    default void found(List<CurvePoint> points) {}
}
