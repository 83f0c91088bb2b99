package dev.slackline.engines.design;

import dev.slackline.engines.library.Cell;

/** Areas in whole millionths of the library's unit, so that their sums are exact in any order. */
public final class Areas {
    private static final double STEPS = 1e6;

    private Areas() {}

    public static long steps(double area) {
        return Math.round(STEPS * area);
    }

    public static long steps(Cell cell) {
        return steps(cell.traits().area());
    }

    /** Of all the instances. */
    public static long steps(Netlist netlist) {
        return netlist.instances()
                .mapToLong(instance -> steps(netlist.cell(instance)))
                .sum();
    }

    /** Back in the library's unit. */
    public static double of(long steps) {
        return steps / STEPS;
    }
}
