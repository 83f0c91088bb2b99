/** The model of inputs that switch together, and its ratios. */
@NullMarked
package dev.slackline.engines.switching;

import org.jspecify.annotations.NullMarked;
