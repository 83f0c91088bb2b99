package dev.slackline.engines.legalize;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.InstanceNames;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.placement.Legality;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.placement.Sites;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** What every placement job starts from: a design that can be placed, its rows, and the cells that must stay. */
public final class Floor {
    public static final Option<List<String>> DONT_TOUCH = Option.names(
            "dont_touch",
            "Instances that stay as they are. A module's name means all in it, and * stands for any text.");

    private final Design design;
    private final Constraints constraints;
    private final Rows rows;
    private final BitSet named;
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
                    "not_placed", "No cell is free to move. Leave some out of dont_touch, or unfix them in the DEF.");
        }
        return floor;
    }

    private Floor(Analysis analysis, List<String> dontTouch, boolean holdsRegisters, boolean needsPositions) {
        if (analysis.fabric().exists()) {
            throw new InputException(
                    "has_platform",
                    "This method seats cells in rows, which would take them off the platform's sites."
                            + " Use platform_placement or consolidation, or take the platform away with an empty platform edit.");
        }
        design = analysis.design();
        constraints = analysis.corners().slowest().constraints();
        Netlist netlist = design.netlist();
        named = InstanceNames.matching(analysis.editor(), design, dontTouch);
        outlines = new Outlines(
                design,
                instance -> named.get(instance)
                        || (holdsRegisters && netlist.cell(instance).kind().isRegister()));
        rows = new Rows(design.placement());
        int[] instances = outlines.instances();
        if (needsPositions
                && Arrays.stream(instances)
                        .allMatch(instance -> !design.placement().isPlaced(instance)
                                || design.placement().isFixed(instance))) {
            throw new InputException(
                    "not_placed", "No cell is placed and free to move. Load a placed DEF with its LEF.");
        }
        for (int instance : instances) {
            if (outlines.role(instance) == Outlines.Role.OBSTACLE
                    && !design.placement().isPlaced(instance)) {
                throw new InputException(
                        "not_placed",
                        "The block " + netlist.instanceName(instance) + " has no position. Move it to one first.");
            }
        }
        if (rows.count() == 0) {
            throw new InputException(
                    "no_rows",
                    "The design has no horizontal rows of sites. Load a DEF with ROW statements, and the LEF with their SITE.");
        }
    }

    /** Whether the user listed it, here or in the SDC. The SDC's may still move, as in other tools. */
    public boolean isUntouchable(int instance) {
        return named.get(instance) || constraints.dontTouch.has(instance);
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
