/** Puts every cell on a legal site with the least displacement, by Abacus row packing. */
@NullMarked
package dev.slackline.engines.legalize;

import org.jspecify.annotations.NullMarked;
