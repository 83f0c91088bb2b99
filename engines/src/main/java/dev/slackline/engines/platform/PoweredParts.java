package dev.slackline.engines.platform;

import dev.slackline.engines.constraints.Clock;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reference counts of a platform's parts, so that a cell's coming or going costs the same on any platform. */
final class PoweredParts {
    /** The columns, tiles and spines that hold some set of cells. */
    private final class Reach {
        final Int2IntOpenHashMap columns = new Int2IntOpenHashMap();
        final Int2IntOpenHashMap tiles = new Int2IntOpenHashMap();
        final Int2IntOpenHashMap spines = new Int2IntOpenHashMap();

        /** Returns whether that opened or closed the column. */
        boolean count(int column, int change) {
            boolean switched = switches(columns, column, change);
            if (switched && switches(tiles, platform.tileOf(column), change)) {
                switches(spines, platform.spineOf(platform.tileOf(column)), change);
            }
            return switched;
        }
    }

    private final Platform platform;
    private final Reach all = new Reach();
    private final Map<Integer, Reach> byClock = new TreeMap<>();
    private int registerColumns;

    PoweredParts(Platform platform) {
        this.platform = platform;
    }

    private static boolean switches(Int2IntOpenHashMap counts, int part, int change) {
        int before = counts.addTo(part, change);
        if (before + change == 0) {
            counts.remove(part);
        }
        return before == 0 || before + change == 0;
    }

    /** Takes 1 for a cell that comes, and -1 for one that goes. */
    void count(int column, int domain, int change) {
        if (all.count(column, change) && platform.holdsRegisters(column)) {
            registerColumns += change;
        }
        if (domain >= Fabric.FIRST_CLOCK) {
            byClock.computeIfAbsent(domain, unused -> new Reach()).count(column, change);
        }
    }

    int poweredColumns(int tile) {
        return all.tiles.get(tile);
    }

    boolean isPowered(int spine) {
        return all.spines.containsKey(spine);
    }

    Draw draw(List<Clock> clocks) {
        Platform.Electrical unit = platform.electrical();
        double capacitance = 0;
        double power = 0;
        for (int rank = 0; rank < clocks.size(); rank++) {
            Reach reach = byClock.get(Fabric.FIRST_CLOCK + rank);
            if (reach != null && !reach.columns.isEmpty()) {
                double load = unit.trunk()
                        + reach.spines.size() * unit.spine()
                        + reach.tiles.size() * unit.tile()
                        + reach.columns.size() * (unit.column() + platform.depth() * unit.register());
                capacitance += load;
                // fF V² / ps is mW.
                power += 1000
                        * load
                        * unit.supply()
                        * unit.supply()
                        / clocks.get(rank).period();
            }
        }
        double leakage =
                (all.columns.size() - registerColumns) * unit.logicLeakage() + registerColumns * unit.registerLeakage();
        return new Draw(all.spines.size(), all.tiles.size(), all.columns.size(), capacitance, leakage, power);
    }
}
