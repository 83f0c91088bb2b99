/** Test generation with refinement and without, measured as its paper measures it. */
@NullMarked
package dev.slackline.loadtest.atpg;

import org.jspecify.annotations.NullMarked;
