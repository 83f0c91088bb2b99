/** The sizer beside ABC's and a plain greedy one. */
@NullMarked
package dev.slackline.loadtest.sizing;

import org.jspecify.annotations.NullMarked;
