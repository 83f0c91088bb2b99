package dev.slackline.engines.legalize;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.DontTouch;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.placement.Legality;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.timing.Timer;
import java.util.Arrays;
import java.util.List;

/** What every placement job starts from: a design that can be placed, its rows, and the cells that must stay. */
public final class Floor {

    private final Design design;
    private final Rows rows;
    private final DontTouch dontTouch;
    private final Outlines outlines;

    /**
     * Takes whether registers must stay too.
     *
     * @throws InputException if the design has no placement or no rows
     */
    public Floor(Analysis analysis, List<String> dontTouch, boolean holdsRegisters) {
        this(analysis, dontTouch, holdsRegisters, true);
    }

    /** For a job that needs no cell to have a position. */
    public static Floor perhapsUnplaced(Analysis analysis, List<String> dontTouch) {
        Floor floor = new Floor(analysis, dontTouch, false, false);
        if (Arrays.stream(floor.outlines.instances())
                .noneMatch(each -> floor.outlines.role(each) == Outlines.Role.CELL)) {
            throw new InputException(
                    Refusal.NOT_PLACED,
                    "No cell is free to move. Leave some out of dont_touch, or unfix them in the DEF.");
        }
        return floor;
    }

    private Floor(Analysis analysis, List<String> names, boolean holdsRegisters, boolean needsPositions) {
        if (analysis.fabric().exists()) {
            throw new InputException(
                    Refusal.HAS_PLATFORM,
                    "This method seats cells in rows, which would take them off the platform's sites."
                            + " Use platform_placement or consolidation, or take the platform away with an empty platform edit.");
        }
        design = analysis.design();

        Netlist netlist = design.netlist();
        dontTouch = new DontTouch(analysis, names);
        outlines = new Outlines(
                design,
                instance -> dontTouch.pins(instance)
                        || (holdsRegisters && netlist.cell(instance).kind().isRegister()));
        rows = new Rows(design.placement());
        int[] instances = outlines.instances();
        if (needsPositions
                && Arrays.stream(instances)
                        .allMatch(instance -> !design.placement().isPlaced(instance)
                                || design.placement().isFixed(instance))) {
            throw new InputException(
                    Refusal.NOT_PLACED, "No cell is placed and free to move. Load a placed DEF with its LEF.");
        }
        for (int instance : instances) {
            if (outlines.role(instance) == Outlines.Role.OBSTACLE
                    && !design.placement().isPlaced(instance)) {
                throw new InputException(
                        Refusal.NOT_PLACED,
                        "The block " + netlist.instanceName(instance) + " has no position. Move it to one first.");
            }
        }
        if (rows.count() == 0) {
            throw new InputException(
                    Refusal.NO_ROWS,
                    "The design has no horizontal rows of sites. Load a DEF with ROW statements, and the LEF with their SITE.");
        }
    }

    /** As {@link DontTouch#protects}. */
    public boolean isUntouchable(int instance) {
        return dontTouch.protects(instance);
    }

    public Rows rows() {
        return rows;
    }

    public Outlines outlines() {
        return outlines;
    }

    public Sites sites() {
        return Sites.asPlaced(design.placement(), rows, outlines);
    }

    /** For a method that moves cells by their slack. Moving one that drives a clock would shift the clock. */
    public Sites sitesWithClockTreeLocked(Timer timer) {
        timer.update();
        Sites sites = sites();
        Netlist netlist = design.netlist();
        for (int pin = 0; pin < netlist.pinLimit(); pin++) {
            if (netlist.hasPin(pin)
                    && netlist.isDriver(pin)
                    && sites.isSeated(netlist.instance(pin))
                    && timer.propagation().signals().carriesClock(pin)) {
                sites.lock(netlist.instance(pin), true);
            }
        }
        return sites;
    }

    /** Once the cells are legal, deletes the fillers that are in their way, and says what else is still wrong. */
    public void clearFillers(Job job) {
        Sites sites = sites();
        int deleted = 0;
        for (int instance : outlines.instances()) {
            if (outlines.role(instance) != Outlines.Role.FILLER) {
                continue;
            }
            if (sites.isLegalAt(instance)) {
                sites.block(outlines.box(instance));
            } else {
                design.netlist().deleteInstance(instance);
                deleted++;
            }
        }
        if (deleted > 0) {
            job.note(deleted + (deleted == 1 ? " filler gave way and was" : " fillers gave way and were")
                    + " deleted. Fill the gaps again before routing.");
        }
        List<Legality.Illegal> left = Legality.of(design);
        if (!left.isEmpty()) {
            job.note(left.size() + " of the cells that had to stay are not legal, such as "
                    + design.netlist().instanceName(left.get(0).instance()) + ".");
        }
    }
}
