/** The method global_placement: a design as a hypergraph, its net weights, and the detailed steps after it. */
@NullMarked
package dev.slackline.engines.global;

import org.jspecify.annotations.NullMarked;
