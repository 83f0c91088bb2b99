/** Pyramids-CP as a job: a cell moves, and its nets are buffered anew by van Ginneken's method. */
@NullMarked
package dev.slackline.engines.rebuffer;

import org.jspecify.annotations.NullMarked;
