/** Rows and sites: what is legal, where there is room, and how long the wires are. */
@NullMarked
package dev.slackline.engines.placement;

import org.jspecify.annotations.NullMarked;
