package dev.slackline.engines.operating;

import dev.slackline.engines.aging.Age;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.maps.MapReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.OperatingMap;
import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.engines.variation.Region;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The edits of operating points and age. A field that is not given keeps its value. On an {@link InputException} the caller must undo
 * the journal.
 *
 * @param checks false for edits that were accepted before, whose history may have been shortened since
 */
public record OperatingEditor(
        Design design, OperatingEnvironment environment, Headroom headroom, Warnings warnings, boolean checks) {

    public OperatingEditor unchecked() {
        return new OperatingEditor(design, environment, headroom, warnings, false);
    }

    /** With {@code reset}, every earlier operating point goes first, those of regions and instances too. */
    public void setEverywhere(OperatingPoint point, boolean reset) {
        begin(Stream.of(point));
        if (reset) {
            Arrays.stream(environment.instances()).forEach(each -> environment.setOwn(each, OperatingPoint.UNSET));
            environment.changeRegions(regions -> Regions.EMPTY);
        }
        environment.setEverywhere(reset ? point : point.over(environment.everywhere()));
        check(headroom.all(), environment.regions());
    }

    /** With {@code reset}, their own earlier values go first. */
    public void setInstances(BitSet instances, OperatingPoint point, boolean reset) {
        begin(Stream.of(point));
        instances.stream().forEach(each -> environment.setOwn(each, reset ? point : point.over(environment.own(each))));
        check(instances.stream(), List.of());
    }

    /** With {@code reset}, the earlier values of that same box go first. */
    public void setRegion(Region region, boolean reset) {
        begin(Stream.of(region.point()));
        environment.changeRegions(regions -> (reset ? regions.without(region.box()) : regions).with(List.of(region)));
        check(inside(List.of(region)), List.of(region));
    }

    public void readCsv(String text) {
        load(MapReader.read(SourceFile.of("csv", text), design.netlist(), warnings));
    }

    public void load(OperatingMap map) {
        begin(Stream.concat(
                map.instances().values().stream(), map.regions().stream().map(Region::point)));
        map.instances().forEach((each, point) -> environment.setOwn(each, point.over(environment.own(each))));
        IntStream changed = map.instances().keySet().stream().mapToInt(Integer::intValue);
        if (!map.regions().isEmpty()) {
            environment.changeRegions(regions -> regions.with(map.regions()));
            changed = IntStream.concat(changed, inside(map.regions()));
        }
        check(changed, map.regions());
    }

    public void setAge(Age age) {
        if (age.volts() > 0) {
            begin(false);
        }
        environment.aging().set(age);
        check(headroom.all(), environment.regions());
    }

    private IntStream inside(List<Region> regions) {
        Placement placement = design.placement();
        // Any field would do: a reset has none of its own.
        OperatingPoint mark = OperatingPoint.of(name -> name.equals("length") ? Double.valueOf(1) : null);
        Regions boxes = Regions.EMPTY.with(
                regions.stream().map(region -> new Region(region.box(), mark)).toList());
        int[] held = headroom.all()
                .filter(each -> placement.isPlaced(each)
                        && !design.netlist().isPort(each)
                        && !boxes.at(placement.x(each), placement.y(each)).isUnset())
                .toArray();
        if (held.length == 0) {
            warnings.add("notes", "No placed cell lies in the region yet. It is in µm, and needs a placed design.");
        }
        return Arrays.stream(held);
    }

    private void begin(Stream<OperatingPoint> points) {
        OperatingPoint stated = points.reduce(OperatingPoint.UNSET, OperatingPoint::over);
        if (!stated.isUnset()) {
            begin(!Double.isNaN(stated.temperature()));
        }
    }

    private void begin(boolean setsTemperature) {
        headroom.checkLibraries(setsTemperature);
        if (!environment.isUsed() && environment.currents().isEstimated()) {
            warnings.add(
                    "notes",
                    "No .char file gives the transistors' currents, so delays at another operating point or age are an estimate."
                            + " Make one with `slackline characterize --currents`.");
        }
    }

    private void check(IntStream instances, List<Region> regions) {
        if (checks && environment.isUsed()) {
            headroom.check(instances, Deviation.ZERO);
            regions.forEach(headroom::check);
        }
    }
}
