/** The figures and the picture of docs/partitioning.md. */
@NullMarked
package dev.slackline.loadtest.partition;

import org.jspecify.annotations.NullMarked;
