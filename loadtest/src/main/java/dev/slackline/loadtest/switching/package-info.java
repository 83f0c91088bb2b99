/** The study of simultaneous switching: its accuracy, and what it does to whole circuits. */
@NullMarked
package dev.slackline.loadtest.switching;

import org.jspecify.annotations.NullMarked;
