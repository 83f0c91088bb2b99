package dev.slackline.engines.platform;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the cells that break a platform's rules. Where two cells conflict, the later name is at fault. */
public final class Faults {
    /** {@code other} is the instance that it overlaps. */
    public record Fault(
            String instance, String code, @Nullable String other) {}

    private final Fabric fabric;
    private final Platform platform;
    private final Design design;
    private final Int2IntOpenHashMap owners = new Int2IntOpenHashMap();
    private final Int2IntOpenHashMap columnDomains = new Int2IntOpenHashMap();
    private final Map<Integer, Set<Integer>> tileClocks = new HashMap<>();
    private final Set<Integer> clocks = new HashSet<>();

    private Faults(Design design, Fabric fabric) {
        this.design = design;
        this.fabric = fabric;
        platform = fabric.platform();
    }

    /** By name, with one reason for each cell. */
    public static List<Fault> of(Design design, Fabric fabric) {
        Faults judge = new Faults(design, fabric);
        List<Fault> faults = new ArrayList<>();
        for (int cell : fabric.cells()) {
            String reason = judge.reason(cell);
            if (reason != null) {
                Netlist netlist = design.netlist();
                String other =
                        reason.equals("overlap") ? netlist.instanceName(judge.owners.get(fabric.site(cell))) : null;
                faults.add(new Fault(netlist.instanceName(cell), reason, other));
            }
        }
        return faults;
    }

    private @Nullable String reason(int cell) {
        Placement placement = design.placement();
        int site = fabric.site(cell);
        if (site == Netlist.NONE) {
            return placement.isPlaced(cell) ? "outside" : "unplaced";
        }
        double off = Math.max(
                Math.abs(placement.x(cell) - platform.x(site)), Math.abs(placement.y(cell) - platform.y(site)));
        if (off > placement.floorplan().um(0.501)) {
            return "off_site";
        }
        int column = site / platform.depth();
        int domain = fabric.domain(cell);
        if (platform.holdsRegisters(column) == (domain == Fabric.LOGIC)) {
            return "site_type";
        }
        if (owners.containsKey(site)) {
            return "overlap";
        }
        owners.put(site, cell);
        columnDomains.putIfAbsent(column, domain);
        if (columnDomains.get(column) != domain) {
            return "column_clock";
        }
        if (domain < Fabric.FIRST_CLOCK) {
            return null;
        }
        if (!admits(
                tileClocks.computeIfAbsent(platform.tileOf(column), tile -> new HashSet<>()),
                domain,
                platform.clocksPerTile())) {
            return "tile_clocks";
        }
        return admits(clocks, domain, platform.clocks()) ? null : "platform_clocks";
    }

    private static boolean admits(Set<Integer> present, int clock, int most) {
        return present.contains(clock) || (present.size() < most && present.add(clock));
    }
}
