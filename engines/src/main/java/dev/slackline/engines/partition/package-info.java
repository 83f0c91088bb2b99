/** Splitting a timed design over dies: what is on them, what crosses, and the method that repairs it. */
@NullMarked
package dev.slackline.engines.partition;

import org.jspecify.annotations.NullMarked;
