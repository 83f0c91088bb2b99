/** The file of characterised ratios. */
@NullMarked
package dev.slackline.engines.format.characterization;

import org.jspecify.annotations.NullMarked;
