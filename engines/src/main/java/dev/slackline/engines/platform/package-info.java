/** A structured ASIC's tiles, columns and clock spines, its file, and the ledger of what must be powered. */
@NullMarked
package dev.slackline.engines.platform;

import org.jspecify.annotations.NullMarked;
