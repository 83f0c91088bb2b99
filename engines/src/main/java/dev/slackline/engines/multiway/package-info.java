/** Assigning modules to slots under limits of capacity, distance and path delay, on plain numbers. */
@NullMarked
package dev.slackline.engines.multiway;

import org.jspecify.annotations.NullMarked;
