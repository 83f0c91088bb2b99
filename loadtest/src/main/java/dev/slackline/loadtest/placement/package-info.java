/** The placement methods, measured as their papers measure them. */
@NullMarked
package dev.slackline.loadtest.placement;

import org.jspecify.annotations.NullMarked;
