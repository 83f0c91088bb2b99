/** Groups of cells that shorten a path by moving together (Donath, Kudva and Reddy). */
@NullMarked
package dev.slackline.engines.motions;

import org.jspecify.annotations.NullMarked;
