/** The error of derived operating points against ngspice. */
@NullMarked
package dev.slackline.loadtest.operating;

import org.jspecify.annotations.NullMarked;
