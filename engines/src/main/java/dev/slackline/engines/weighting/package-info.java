/** Placement by net weights, which are the gradient of a smoothed slack. */
@NullMarked
package dev.slackline.engines.weighting;

import org.jspecify.annotations.NullMarked;
