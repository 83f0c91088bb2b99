package dev.slackline.engines.variation;

import java.util.List;
import java.util.Map;

/** What a map gives: conditions by instance id, and by region in the map's order. */
public record OperatingMap(Map<Integer, OperatingPoint> instances, List<Region> regions) {}
