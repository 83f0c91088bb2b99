/** Small algorithms on plain numbers, which know nothing of chips. */
@NullMarked
package dev.slackline.engines.numeric;

import org.jspecify.annotations.NullMarked;
