/** Global placement against a given placement, and datapaths with and without groups. */
@NullMarked
package dev.slackline.loadtest.global;

import org.jspecify.annotations.NullMarked;
