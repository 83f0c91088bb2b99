package dev.slackline.engines.platform;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Placement;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Keeps a {@link PoweredParts} equal to the design. Listeners note what is stale, and {@link #update} counts it again. */
final class SiteOccupancy {
    private final Design design;
    private final Constraints constraints;
    private final Platform platform;
    private final PoweredParts ledger;
    private final BitSet isStale = new BitSet();
    private final IntArrayList stale = new IntArrayList();

    /** Where each instance is counted, and as what. */
    private final Int2IntOpenHashMap columns = new Int2IntOpenHashMap();

    private final Int2IntOpenHashMap counted = new Int2IntOpenHashMap();
    private Domains domains;
    private boolean clocksStale;

    SiteOccupancy(Design design, Constraints constraints, Platform platform) {
        this.design = design;
        this.constraints = constraints;
        this.platform = platform;
        ledger = new PoweredParts(platform);
        domains = new Domains(design, constraints);
        IntStream.range(0, design.netlist().instanceLimit()).forEach(this::touch);
    }

    void touch(int instance) {
        if (!isStale.get(instance)) {
            isStale.set(instance);
            stale.add(instance);
        }
    }

    void touchClocks() {
        clocksStale = true;
    }

    void touchPin(int pin, int net) {
        clocksStale |= net != NONE && domains.dependsOn(pin, net);
    }

    void update() {
        if (clocksStale) {
            domains.clocked().forEach(this::touch);
            domains = new Domains(design, constraints);
            domains.clocked().forEach(this::touch);
            clocksStale = false;
        }
        while (!stale.isEmpty()) {
            int instance = stale.popInt();
            isStale.clear(instance);
            if (columns.containsKey(instance)) {
                ledger.count(columns.remove(instance), counted.remove(instance), -1);
            }
            int domain = domains.of(instance);
            int site = domain == NONE ? NONE : site(instance);
            if (site != NONE) {
                columns.put(instance, site / platform.depth());
                counted.put(instance, domain);
                ledger.count(site / platform.depth(), domain, 1);
            }
        }
    }

    int site(int instance) {
        Placement placement = design.placement();
        // A site's corner may have been rounded down to database units.
        double rounding = placement.floorplan().um(0.501);
        return placement.isPlaced(instance)
                ? platform.siteAt(placement.x(instance) + rounding, placement.y(instance) + rounding)
                : NONE;
    }

    PoweredParts ledger() {
        return ledger;
    }

    Domains domains() {
        return domains;
    }
}
