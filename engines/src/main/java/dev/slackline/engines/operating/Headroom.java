package dev.slackline.engines.operating;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.engines.variation.Region;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where the model holds: in libraries that state their conditions, and well above the threshold. */
public final class Headroom {
    /** Of the library's supply. More is a slip, such as a wrong unit or another library's rail. */
    private static final double MOST_SUPPLY = 2;

    private final Design design;
    private final OperatingEnvironment environment;
    private final List<Library> libraries;

    /** Takes those of every corner and mode. */
    public Headroom(Design design, OperatingEnvironment environment, List<Library> libraries) {
        this.design = design;
        this.environment = environment;
        this.libraries = libraries;
    }

    /** Throws {@code no_nominal} unless every library says what its tables were made for. */
    public void checkLibraries(boolean temperatureToo) {
        for (Library library : libraries) {
            library.cells().values().forEach(cell -> check(cell.traits().origin(), temperatureToo));
        }
    }

    public static void check(Cell.Origin origin, boolean temperatureToo) {
        if (!(origin.supply() > 0) || (temperatureToo && !(origin.temperature() > -273))) {
            String missing = origin.supply() > 0 ? "nom_temperature" : "nom_voltage";
            throw new InputException(
                    Refusal.NO_NOMINAL,
                    "The library " + origin.library() + " has no " + missing
                            + ", so no other can be derived from it. Add the one that its tables were made for.");
        }
    }

    /** Throws {@code near_threshold} or {@code bad_field}, naming the first of the instances that a trial would put out of range. */
    public void check(IntStream instances, Deviation trial) {
        InputException fault = fault(instances, trial);
        if (fault != null) {
            throw fault;
        }
    }

    public boolean allows(Deviation trial) {
        return fault(all(), trial) == null;
    }

    public IntStream all() {
        return IntStream.range(0, design.netlist().instanceLimit());
    }

    private @Nullable InputException fault(IntStream instances, Deviation trial) {
        record Case(OperatingPoint point, Cell cell) {}
        Netlist netlist = design.netlist();
        Set<Case> seen = new HashSet<>();
        for (int instance : instances.filter(netlist::hasInstance).toArray()) {
            Case found = new Case(environment.at(instance), netlist.cell(instance));
            InputException fault = seen.add(found)
                    ? fault(
                            netlist.instanceName(instance),
                            found.point(),
                            found.cell().name(),
                            trial)
                    : null;
            if (fault != null) {
                return fault;
            }
        }
        return null;
    }

    /** For the cells that may yet move there, which are taken to be of the first library. */
    void check(Region region) {
        String cell = design.library().cells().keySet().stream().findFirst().orElse("");
        InputException fault = fault(
                "the region " + region.box(), region.point().over(environment.everywhere()), cell, Deviation.ZERO);
        if (fault != null) {
            throw fault;
        }
    }

    private @Nullable InputException fault(String place, OperatingPoint point, String cellName, Deviation trial) {
        // A cell's own wear follows every edit of the logic, so the shift at half stress stands in for it.
        Exposure exposure =
                new Exposure(point, List.of(), trial.plusVtp(environment.aging().volts()), environment.currents());
        for (Library library : libraries) {
            Cell cell = library.cells().get(cellName);
            InputException fault =
                    cell == null ? null : fault(place, exposure, cell.traits().origin());
            if (fault != null) {
                return fault;
            }
        }
        return null;
    }

    /** Null if the supply is in range for that library. */
    public static @Nullable InputException fault(String place, Exposure exposure, Cell.Origin origin) {
        double supply = exposure.supply(origin);
        boolean low = supply < exposure.leastSupply(origin);
        if (!low && supply <= MOST_SUPPLY * origin.supply()) {
            return null;
        }
        String cure = low
                ? "too near the threshold, with any aging, for the library %s. Give it more than %.3f V, or a library made for that supply."
                : "too high for the library %s. Give it at most %.3f V.";
        return new InputException(
                low ? Refusal.NEAR_THRESHOLD : Refusal.BAD_FIELD,
                String.format(
                        Locale.ROOT,
                        "The supply across %s would be %.3f V, which is " + cure,
                        place,
                        supply,
                        origin.library(),
                        low ? exposure.leastSupply(origin) : MOST_SUPPLY * origin.supply()));
    }
}
