/** The processes under test, and the ways to reach them. */
@NullMarked
package dev.slackline.loadtest.rig;

import org.jspecify.annotations.NullMarked;
