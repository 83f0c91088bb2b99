package dev.slackline.engines.legalize;

/**
 * Where a cell would have its corner, in database units.
 *
 * @param weight what its squared displacement counts for; above 1 for a critical cell
 */
record Wish(int cell, double x, double y, int width, int height, double weight) {}
