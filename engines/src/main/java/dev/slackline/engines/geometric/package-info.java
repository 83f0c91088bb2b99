/** Sizing as a convex program on plain numbers: its pruned graph, exact gradients and solver. */
@NullMarked
package dev.slackline.engines.geometric;

import org.jspecify.annotations.NullMarked;
