package dev.slackline.protocol;

import org.jspecify.annotations.Nullable;

/**
 * Where an {@link Op.SetCondition} stands.
 *
 * @param possible false if no further assignments can meet it; {@code null} if one of its pins is gone, which ends it
 */
public record ConditionState(String name, @Nullable Boolean possible) {}
