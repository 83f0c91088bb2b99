/** Seeded requests of placers, sizers and test generators, which can be made again for a replay. */
@NullMarked
package dev.slackline.loadtest.mixes;

import org.jspecify.annotations.NullMarked;
