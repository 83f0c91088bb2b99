package dev.slackline.engines.embed;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.placement.Legality;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where things are, in µm. A coordinate of something that is not placed is NaN. */
public final class Layout {
    private final Analysis analysis;
    private final Netlist netlist;
    private final Placement placement;
    private final Names names;

    Layout(Analysis analysis) {
        this.analysis = analysis;
        netlist = analysis.design().netlist();
        placement = analysis.design().placement();
        names = new Names(analysis.editor());
    }

    /** An instance's left edge. */
    public double x(String instance) {
        int id = names.instance(instance);
        return placement.isPlaced(id) ? placement.x(id) : Double.NaN;
    }

    /** An instance's lower edge. */
    public double y(String instance) {
        int id = names.instance(instance);
        return placement.isPlaced(id) ? placement.y(id) : Double.NaN;
    }

    /** As DEF writes it, such as {@code N} or {@code FS}. */
    public String orientation(String instance) {
        return placement.location(names.instance(instance)).orientation().name();
    }

    /** Whether the DEF has it as {@code FIXED} or {@code COVER}, so that a move is refused. */
    public boolean isFixed(String instance) {
        Placement.Status status = placement.location(names.instance(instance)).status();
        return status == Placement.Status.FIXED || status == Placement.Status.COVER;
    }

    /** The name of the die that an instance is on, if it is on one. */
    public Optional<String> die(String instance) {
        Dies dies = analysis.design().dies();
        int die = dies.of(names.instance(instance));
        return die == Netlist.NONE
                ? Optional.empty()
                : Optional.of(dies.all().get(die).name());
    }

    /** Where a pin or a port is. Without a LEF shape, a pin is at its instance's corner. */
    public double pinX(String pin) {
        int id = names.pin(pin);
        return placement.isPlaced(netlist.instance(id)) ? placement.pinX(id) : Double.NaN;
    }

    /** See {@link #pinX}. */
    public double pinY(String pin) {
        int id = names.pin(pin);
        return placement.isPlaced(netlist.instance(id)) ? placement.pinY(id) : Double.NaN;
    }

    /** A library cell's width when upright. NaN if no LEF has it. */
    public double cellWidth(String cell) {
        Macro macro = macro(cell);
        return macro == null ? Double.NaN : macro.width();
    }

    /** See {@link #cellWidth}. */
    public double cellHeight(String cell) {
        Macro macro = macro(cell);
        return macro == null ? Double.NaN : macro.height();
    }

    /** The DEF's rows, in its order. */
    public List<Row> rows() {
        Floorplan plan = placement.floorplan();
        return plan.rows().stream().map(row -> new Row(plan, row)).toList();
    }

    /** The sum over nets of the half perimeter of the box around their placed pins. It is kept up edit by edit. */
    public double halfPerimeter() {
        return analysis.wireLengths().halfPerimeter();
    }

    /** The instances that are unplaced, off their sites, or on top of something, sorted by name. It looks at them all. */
    public List<String> illegalInstances() {
        return RefusedException.translating(() -> Legality.of(analysis.design())).stream()
                .map(illegal -> netlist.instanceName(illegal.instance()))
                .distinct()
                .sorted()
                .toList();
    }

    private @Nullable Macro macro(String cell) {
        return placement.technology().macros().get(names.cell(cell).name());
    }

    /** A horizontal row of sites. */
    public static final class Row {
        private final Floorplan plan;
        private final Floorplan.Row row;

        private Row(Floorplan plan, Floorplan.Row row) {
            this.plan = plan;
            this.row = row;
        }

        /** The left edge of its first site. */
        public double x() {
            return plan.um(row.x());
        }

        /** Its lower edge. */
        public double y() {
            return plan.um(row.y());
        }

        /** How many sites it has. */
        public int sites() {
            return row.sites();
        }

        /** From one site to the next. */
        public double step() {
            return plan.um(row.step());
        }

        /** The one that its cells take, unless they are mirrored left to right. */
        public String orientation() {
            return row.orientation().name();
        }
    }
}
