/** Compares what a server answered with a replay in this process. */
@NullMarked
package dev.slackline.loadtest.check;

import org.jspecify.annotations.NullMarked;
