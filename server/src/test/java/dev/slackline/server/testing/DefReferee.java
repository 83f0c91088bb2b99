package dev.slackline.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.lef.LefReader;
import dev.slackline.engines.layout.Macro;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges a written DEF of the synthetic library from its text alone. Every cell must be placed, and lengths are in nm. */
public final class DefReferee {
    private static final int SITE = 200;
    private static final int ROW = 1400;

    /** A component's lower left corner. */
    public record Spot(String cell, int x, int y, String orientation) {}

    public final Map<String, Spot> components = new TreeMap<>();
    private final Map<String, Spot> ports = new HashMap<>();
    private final Map<String, Macro> macros =
            LefReader.read(List.of(RandomCircuit.LIBRARY.lef()), new Warnings()).macros();
    private final String def;

    public DefReferee(String def) {
        this.def = def.replace("\\", "");
        read("COMPONENTS", components);
        read("PINS", ports);
    }

    private String section(String name) {
        return def.substring(def.indexOf("\n" + name + " "), def.indexOf("END " + name));
    }

    private void read(String section, Map<String, Spot> spots) {
        Pattern.compile("- (\\S+) (\\S+)[^;]*?(?:PLACED|FIXED) \\( (-?\\d+) (-?\\d+) \\) (\\w+)")
                .matcher(section(section))
                .results()
                .forEach(found -> spots.put(
                        found.group(1),
                        new Spot(
                                found.group(2),
                                Integer.parseInt(found.group(3)),
                                Integer.parseInt(found.group(4)),
                                found.group(5))));
    }

    private int width(Spot spot) {
        return (int) Math.round(1000 * macros.get(spot.cell()).width());
    }

    /** Each site that some cell is on, as its column and row. Fails if a cell is off the grid, or two share a site. */
    public Set<List<Integer>> usedSites() {
        Set<List<Integer>> used = new HashSet<>();
        components.forEach((name, spot) -> {
            assertThat(List.of(spot.x() % SITE, spot.y() % ROW)).as(name).containsOnly(0);
            for (int x = spot.x(); x < spot.x() + width(spot); x += SITE) {
                assertThat(used.add(List.of(x / SITE, spot.y() / ROW))).as(name).isTrue();
            }
        });
        return used;
    }

    private List<List<double[]>> nets() {
        return Stream.of(section("NETS").split(";", -1))
                .map(net -> Pattern.compile("\\( (\\S+) (\\S+) \\)")
                        .matcher(net)
                        .results()
                        .map(pin -> position(pin.group(1), pin.group(2)))
                        .toList())
                .filter(pins -> pins.size() > 1)
                .toList();
    }

    private double[] position(String owner, String pin) {
        if (owner.equals("PIN")) {
            return new double[] {ports.get(pin).x(), ports.get(pin).y()};
        }
        Spot spot = components.get(owner);
        double offset = 1000 * macros.get(spot.cell()).pins().get(pin).x();
        // The library's pins are half way up.
        return new double[] {
            spot.x() + (spot.orientation().matches("FN|S") ? width(spot) - offset : offset), spot.y() + ROW / 2.0
        };
    }

    public double halfPerimeter() {
        return nets().stream()
                .flatMap(pins -> Stream.of(0, 1)
                        .map(axis -> pins.stream().mapToDouble(at -> at[axis]).summaryStatistics()))
                .mapToDouble(extent -> extent.getMax() - extent.getMin())
                .sum();
    }

    /** Of the nets' minimum spanning trees, which are at most half as long again as their Steiner trees. */
    public double spanningLength() {
        double length = 0;
        for (List<double[]> pins : nets()) {
            double[] distances = new double[pins.size()];
            Arrays.fill(distances, 1, distances.length, Double.MAX_VALUE);
            Set<Integer> left = IntStream.range(0, pins.size()).boxed().collect(Collectors.toSet());
            while (!left.isEmpty()) {
                Integer next = Collections.min(left, Comparator.comparingDouble(pin -> distances[pin]));
                length += distances[next];
                left.remove(next);
                left.forEach(pin -> distances[pin] = Math.min(
                        distances[pin],
                        Math.abs(pins.get(pin)[0] - pins.get(next)[0])
                                + Math.abs(pins.get(pin)[1] - pins.get(next)[1])));
            }
        }
        return length;
    }
}
