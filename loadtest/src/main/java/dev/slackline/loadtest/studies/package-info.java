/** The command line of the studies. */
@NullMarked
package dev.slackline.loadtest.studies;

import org.jspecify.annotations.NullMarked;
