/** Measures what consolidation saves on a structured ASIC, for docs/platforms.md. */
@NullMarked
package dev.slackline.loadtest.platform;

import org.jspecify.annotations.NullMarked;
