/** Fits the ratios of simultaneous switching to transistor simulations in ngspice. */
@NullMarked
package dev.slackline.engines.characterize;

import org.jspecify.annotations.NullMarked;
