/** Global placement in the manner of SimPL, on plain numbers. */
@NullMarked
package dev.slackline.engines.quadratic;

import org.jspecify.annotations.NullMarked;
