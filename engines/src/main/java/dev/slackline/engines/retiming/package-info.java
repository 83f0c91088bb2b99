/** Moves registers across gates, for the least period or the least energy. */
@NullMarked
package dev.slackline.engines.retiming;

import org.jspecify.annotations.NullMarked;
