/** Switching, internal and leakage power, kept up with the timer. */
@NullMarked
package dev.slackline.engines.power;

import org.jspecify.annotations.NullMarked;
