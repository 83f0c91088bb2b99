package dev.slackline.protocol;

import org.jspecify.annotations.Nullable;

/** What {@link Op.GetPin} now gives for a watched pin; {@code null} if the pin is gone. */
public record PinChange(String pin, Result.@Nullable Pin timing) {}
