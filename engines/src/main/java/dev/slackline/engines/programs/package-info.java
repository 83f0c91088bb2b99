/** Running outside programs. */
@NullMarked
package dev.slackline.engines.programs;

import org.jspecify.annotations.NullMarked;
