/** Errors, warnings and progress, worded for the people who will read them. */
@NullMarked
package dev.slackline.engines.diagnostic;

import org.jspecify.annotations.NullMarked;
