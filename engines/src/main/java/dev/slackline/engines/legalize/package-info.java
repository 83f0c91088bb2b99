/** Puts every cell on a legal site with the least displacement (Spindler and others, ISPD 2008). */
@NullMarked
package dev.slackline.engines.legalize;

import org.jspecify.annotations.NullMarked;
