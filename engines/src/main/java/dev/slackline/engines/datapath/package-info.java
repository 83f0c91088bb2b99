/** Datapath groups in global placement, after Ward and others: finding them, their order, and their alignment. */
@NullMarked
package dev.slackline.engines.datapath;

import org.jspecify.annotations.NullMarked;
