/** The list of methods that a job can run. */
@NullMarked
package dev.slackline.engines.optimize;

import org.jspecify.annotations.NullMarked;
