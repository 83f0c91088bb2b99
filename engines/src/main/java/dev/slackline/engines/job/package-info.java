/** What every optimiser shares: options, progress, cancelling, and turning its work into a proposal of edits. */
@NullMarked
package dev.slackline.engines.job;

import org.jspecify.annotations.NullMarked;
