/** Places a netlist on a platform, and empties its spines, tiles and columns as Chakraborty and Pan's PASAP does. */
@NullMarked
package dev.slackline.engines.consolidation;

import org.jspecify.annotations.NullMarked;
