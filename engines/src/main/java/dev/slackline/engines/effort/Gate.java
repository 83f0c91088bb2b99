package dev.slackline.engines.effort;

import dev.slackline.engines.families.LinearFit;

/**
 * A gate of continuous size, whose delay is {@code parasitic + growth * size + resistance * load / size}. In a cell of
 * two stages, such as a buffer or an AND, the input capacitance hardly grows with the size, and the delay of the first stage
 * does.
 *
 * @param least the smallest size that it may take, above 0
 * @param most the largest, which is finite
 */
record Gate(LinearFit capacitance, double resistance, double parasitic, double growth, double least, double most) {
    Gate fixedAt(double size) {
        return new Gate(capacitance, resistance, parasitic, growth, size, size);
    }

    /** The size at which the time to charge its input behind a resistance, and its own delay, are least in sum. */
    double bestSize(double source, double load) {
        double gain = resistance * load;
        double cost = source * capacitance.perSize() + growth;
        return gain <= 0 ? least : cost <= 0 ? most : Math.max(least, Math.min(most, Math.sqrt(gain / cost)));
    }
}
