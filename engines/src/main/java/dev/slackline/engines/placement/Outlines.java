package dev.slackline.engines.placement;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Macro;
import java.util.Locale;
import java.util.function.IntPredicate;

/** The room that each instance takes, in database units, and what placement may do with it. */
public final class Outlines {
    /** What placement may do with an instance. */
    public enum Role {
        /** A standard cell, which may go to any site that suits it. */
        CELL,
        /** Only fills a gap, and is deleted when a cell needs the room. */
        FILLER,
        /** Stays where it is: fixed, a block or a pad, or not to be touched. */
        OBSTACLE,
        /** A cover, such as a bump, which takes no sites. */
        ABOVE
    }

    private final Netlist netlist;
    private final Placement placement;
    private final Floorplan floorplan;
    private final IntPredicate held;

    public Outlines(Design design) {
        this(design, instance -> false);
    }

    /** Takes the instances that must stay as they are, beside those that the DEF fixes. */
    public Outlines(Design design, IntPredicate held) {
        netlist = design.netlist();
        placement = design.placement();
        floorplan = placement.floorplan();
        this.held = held;
    }

    /** By name, without the ports. */
    public int[] instances() {
        return netlist.byName().instances();
    }

    public boolean has(int instance) {
        return placement.macro(instance) != null;
    }

    public Role role(int instance) {
        Macro macro = macro(instance);
        Placement.Status status = placement.location(instance).status();
        if (macro.kind().startsWith("COVER")) {
            return Role.ABOVE;
        }
        if (placement.isFixed(instance)
                || !macro.kind().startsWith("CORE")
                || (held.test(instance) && status != Placement.Status.UNPLACED)) {
            return Role.OBSTACLE;
        }
        // Older libraries give fillers the plain class, so that only the name tells them from taps.
        boolean fills = macro.kind().endsWith("SPACER")
                || macro.kind().endsWith("FEEDTHRU")
                || macro.name().toUpperCase(Locale.ROOT).contains("FILL");
        return fills && netlist.cell(instance).slotCount() == 0 ? Role.FILLER : Role.CELL;
    }

    /** As it is drawn, like its height. */
    public int width(int instance) {
        return floorplan.units(macro(instance).width());
    }

    public int height(int instance) {
        return floorplan.units(macro(instance).height());
    }

    public boolean mirrors(int instance) {
        return macro(instance).mirrors();
    }

    /** As it is placed. */
    public Floorplan.Box box(int instance) {
        Placement.Location at = placement.location(instance);
        boolean sideways = at.orientation().isSideways();
        return Floorplan.Box.at(
                at.x(),
                at.y(),
                sideways ? height(instance) : width(instance),
                sideways ? width(instance) : height(instance));
    }

    private Macro macro(int instance) {
        Macro macro = placement.macro(instance);
        if (macro == null) {
            throw new InputException(
                    Refusal.NO_OUTLINE,
                    "No LEF has " + netlist.cell(instance).name() + ", the cell of " + netlist.instanceName(instance)
                            + ", so its size is unknown. Give the cells' LEF file.");
        }
        return macro;
    }
}
