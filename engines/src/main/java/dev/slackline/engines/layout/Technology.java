package dev.slackline.engines.layout;

import java.util.List;
import java.util.Map;

/**
 * The contents of the LEF files.
 *
 * @param layers the routing layers, lowest first
 */
public record Technology(Map<String, Macro> macros, Map<String, Site> sites, List<Layer> layers) {
    public static final Technology EMPTY = new Technology(Map.of(), Map.of(), List.of());

    /** A placement site, in µm. */
    public record Site(double width, double height) {}

    /** A wire of the layer's default width. A figure that the LEF lacks is NaN. */
    public record Layer(double kohmPerUm, double ffPerUm) {}
}
