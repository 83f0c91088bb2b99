/** Aged paths against ngspice, and what ages and operating points cost on a design. */
@NullMarked
package dev.slackline.loadtest.aging;

import org.jspecify.annotations.NullMarked;
