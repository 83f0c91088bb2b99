package dev.slackline.engines.sizing;

import dev.slackline.engines.library.Cell;
import java.util.List;

/**
 * Instances that share one size: a group, or most often one alone.
 *
 * @param cells what they may become, the weakest first
 * @param given the cell that each had at the start
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Unit(int[] instances, List<Cell> cells, List<Cell> given) {}
