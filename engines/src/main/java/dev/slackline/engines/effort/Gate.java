package dev.slackline.engines.effort;

import dev.slackline.engines.families.Line;

/**
 * A gate of continuous size, whose delay is {@code parasitic + resistance * load / size}. Its capacitance is apart from its
 * resistance, because that of a buffer or an AND hardly grows with its drive.
 *
 * @param least the smallest size that it may take, above 0
 * @param most the largest, which is finite
 */
public record Gate(Line capacitance, double resistance, double parasitic, double least, double most) {
    public Gate fixedAt(double size) {
        return new Gate(capacitance, resistance, parasitic, size, size);
    }

    /** The size at which the time to charge its input behind a resistance, and its own delay, are least in sum. */
    double bestSize(double source, double load) {
        double gain = resistance * load;
        double cost = source * capacitance.perSize();
        return gain <= 0 ? least : cost <= 0 ? most : Math.max(least, Math.min(most, Math.sqrt(gain / cost)));
    }
}
