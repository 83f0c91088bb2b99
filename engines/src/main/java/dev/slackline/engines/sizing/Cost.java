package dev.slackline.engines.sizing;

import dev.slackline.engines.library.Cell;

/** What cells cost: area in the library's unit, or energy in fJ a cycle. */
interface Cost {
    /** Of an instance as a cell, without the load that its inputs put on other cells. */
    double of(int instance, Cell cell);

    /** Of each fF on a driver's net. */
    double perFemtofarad(int driver);

    /** Of the whole design. Takes its area, which the caller keeps. */
    double total(double area);

    /** Says that slews and loads may have changed much. */
    default void refresh() {}

    static Cost area() {
        return new Cost() {
            @Override
            public double of(int instance, Cell cell) {
                return cell.traits().area();
            }

            @Override
            public double perFemtofarad(int driver) {
                return 0;
            }

            @Override
            public double total(double area) {
                return area;
            }
        };
    }
}
