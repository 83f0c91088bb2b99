/** Unified logical effort: the ideal sizes of a path's gates, and the balance of a fork's branches. */
@NullMarked
package dev.slackline.engines.effort;

import org.jspecify.annotations.NullMarked;
