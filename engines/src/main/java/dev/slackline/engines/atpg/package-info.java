/** Tests for crosstalk delay faults, by two-frame PODEM on the refined timer. */
@NullMarked
package dev.slackline.engines.atpg;

import org.jspecify.annotations.NullMarked;
