package dev.slackline.server.view;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one browser wants to see of a session. A part that is null is not worked out.
 *
 * @param hold whether slacks are for hold, and not for setup
 * @param seen the stamp of a frame that the browser has of this same view, if it is whole
 * @param activity whether to list the recent requests
 * @param methods whether to list the optimisers
 * @param windows the pins whose windows to give, beside the watched ones
 */
public record View(
        String session,
        boolean hold,
        @Nullable String seen,
        boolean activity,
        boolean methods,
        @Nullable Endpoints endpoints,
        @Nullable Path path,
        @Nullable Die die,
        @Nullable List<String> windows) {

    /** The histogram, and the worst endpoints whose names hold {@code search}, in which {@code *} is any text. */
    public record Endpoints(String search, int count) {}

    /** The worst path to a pin, or else of all. */
    public record Path(@Nullable String to) {}

    /**
     * The cells that have changed since the browser's copy of the die.
     *
     * @param copy as the last frame gave it, like {@code cursor}
     * @param id a chosen cell, if it was picked on the canvas; else {@code name} has it
     * @param model of that cell's pyramid
     * @param layer {@code supply}, {@code temperature} or {@code aging} to colour by; slack if it is left out
     */
    public record Die(
            @Nullable String copy,
            long cursor,
            @Nullable Integer id,
            @Nullable String name,
            String model,
            @Nullable String layer) {}

    int mode() {
        return hold ? EARLY : LATE;
    }
}
