/** Cells that can stand in for each other, and smooth models of their delay against size. */
@NullMarked
package dev.slackline.engines.families;

import org.jspecify.annotations.NullMarked;
