package dev.slackline.engines.timing.graph;

import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.delay.ArcTables;

/** How an instance differs from its library cell. Instances with equal variations share their tables. Each method takes one mode's cell. */
public interface Variation {
    /** The same object where nothing differs. */
    ArcTables tables(Cell cell, ArcTables nominal, int inputEdge, int outputEdge);

    /** How many times as long everything inside the cell takes. Its checks stretch by that. */
    double pace(Cell cell);

    /** The voltage across the cell, as a multiple of its library's. */
    double supplyRatio(Cell cell);
}
