/** Operating points and the currents of transistors, as plain numbers. */
@NullMarked
package dev.slackline.engines.variation;

import org.jspecify.annotations.NullMarked;
