package dev.slackline.engines.layout;

import dev.slackline.engines.library.Direction;
import java.util.Map;
import java.util.Set;

/**
 * A cell's outline from LEF, in µm.
 *
 * @param kind LEF's {@code CLASS} with its subclass, such as {@code CORE SPACER}
 * @param mirrors whether its {@code SYMMETRY} lets left and right change places
 * @param pins the signal pins
 * @param powerPins the power and ground pins
 */
public record Macro(
        String name,
        String kind,
        double width,
        double height,
        boolean mirrors,
        Map<String, Pin> pins,
        Set<String> powerPins) {
    /** The centre of the box around a pin's shapes, from the macro's lower left corner. */
    public record Pin(double x, double y, Direction direction) {}
}
