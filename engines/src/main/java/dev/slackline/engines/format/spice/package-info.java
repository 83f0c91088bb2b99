/** Transistor netlists in CDL or SPICE, and model cards. */
@NullMarked
package dev.slackline.engines.format.spice;

import org.jspecify.annotations.NullMarked;
