/** Chooses cells for the least area, energy or delay: a continuous solve, rounding, and repair on the timer. */
@NullMarked
package dev.slackline.engines.sizing;

import org.jspecify.annotations.NullMarked;
