package dev.slackline.engines.format.liberty;

import dev.slackline.engines.library.Table;
import it.unimi.dsi.fastutil.ints.IntList;

/** Hears where in its file each table was read. */
@FunctionalInterface
interface TablePlaces {
    TablePlaces NOBODY = (table, place) -> {};

    /**
     * A table's {@code values} statement.
     *
     * @param order for each of the table's values, row by row, its place among the statement's
     * @param unit what one unit of the file's values is worth
     */
    record Place(String kind, int line, IntList order, double unit) {}

    void found(Table table, Place place);
}
