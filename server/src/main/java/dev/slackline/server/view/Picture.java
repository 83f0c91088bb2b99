package dev.slackline.server.view;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Fine;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a design that a {@link View} asked for, all of one revision.
 *
 * @param warnings from reading the files
 * @param problem why the path that was asked for is missing
 */
public record Picture(
        long revision,
        Summary setup,
        Summary hold,
        List<Event.Corner> corners,
        List<String> warnings,
        Result.@Nullable Methods methods,
        @Nullable Histogram histogram,
        @Nullable Ranking endpoints,
        @Nullable Route path,
        @Nullable String problem,
        @Nullable Die die,
        @Nullable Windows windows) {

    /** {@code counts[i]} slacks are at least {@code (first + i) * width}, and less than a width more. */
    public record Histogram(double width, long first, List<Integer> counts) {}

    /** The worst of {@code matches} endpoints. */
    public record Ranking(int matches, List<PinSlack> worst) {}

    /** A path, and where each of its stages is; null where that is not placed. */
    public record Route(Result.Path timing, List<Result.@Nullable Point> points) {}

    /** In µm. */
    public record Box(
            @Fine double x,
            @Fine double y,
            @Fine double width,
            @Fine double height) {}

    /**
     * Changes to the browser's copy of the die. One with another {@code copy} must start from nothing.
     *
     * @param cells as {@link DieFeed} packs them, in base 64
     * @param more whether changes are left for the next frame
     * @param stale the share of the cells whose slack is still that of an earlier revision
     * @param problem why slacks or the chosen cell are missing
     */
    public record Die(
            String copy,
            long cursor,
            String cells,
            boolean more,
            double stale,
            @Nullable Box outline,
            List<Mark> marks,
            List<Name> names,
            @Nullable Cell chosen,
            @Nullable String problem) {}

    /**
     * A box that the chosen layer draws over the cells. It may be a line.
     *
     * @param share from 0 to 1, how much of it is in use
     */
    public record Mark(Box box, String label, double share) {}

    /** What one colour stands for, in a layer whose values are the numbers of things. */
    public record Name(String label, boolean alert) {}

    /** A chosen instance or port, with its pyramid's region or else why it has none. It has a point where the session sets any. */
    public record Cell(
            String name,
            @Nullable String cell,
            @Nullable Box box,
            @Nullable Double slack,
            Result.@Nullable OperatingPoint point,
            Result.@Nullable OptimalRegion region,
            @Nullable String problem) {}

    /**
     * Arrival windows under the values assigned so far.
     *
     * @param assigned how many pins have a value; {@code values} lists the first by name
     */
    public record Windows(boolean refined, int assigned, Map<String, String> values, List<Window> pins) {}

    /** A pin's timing, or else why it has none. */
    public record Window(
            String pin,
            boolean watched,
            Result.@Nullable Pin timing,
            @Nullable String problem) {}
}
