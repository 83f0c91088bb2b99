/** Pyramids-CP as a job: a cell moves, and its nets are buffered anew (van Ginneken, ISCAS 1990). */
@NullMarked
package dev.slackline.engines.rebuffer;

import org.jspecify.annotations.NullMarked;
