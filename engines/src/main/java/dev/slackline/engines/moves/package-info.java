/** Trial moves that the timer judges, under the guarantees that every placement method gives. */
@NullMarked
package dev.slackline.engines.moves;

import org.jspecify.annotations.NullMarked;
