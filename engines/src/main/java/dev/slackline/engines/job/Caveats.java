package dev.slackline.engines.job;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.DieOccupancy;
import dev.slackline.engines.design.GivenDelays;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a method's edits do to features that it takes no account of, and that its figures do not show. */
final class Caveats {
    private final Analysis analysis;
    private final Design design;
    private final Netlist netlist;
    private final DieOccupancy diesBefore;
    private final Map<String, Double> widthsBefore;

    /** Takes the design before the method has run. */
    Caveats(Analysis analysis) {
        this.analysis = analysis;
        design = analysis.design();
        netlist = design.netlist();
        diesBefore = new DieOccupancy(design);
        widthsBefore = groupWidths();
    }

    /** The notes, for the design with these edits made. */
    List<String> of(List<Edit> edits) {
        List<String> notes = new ArrayList<>();
        DieOccupancy dies = new DieOccupancy(design);
        note(
                notes,
                "Dies that these edits fill further past their capacity: %s. Run partition next.",
                IntStream.range(0, design.dies().all().size())
                        .filter(die -> dies.overflow(die) > diesBefore.overflow(die))
                        .mapToObj(die -> design.dies().all().get(die).name()));
        note(
                notes,
                "Groups whose cells these edits move further out of line: %s. To keep a line, put its cells in dont_touch.",
                groupWidths().entrySet().stream()
                        .filter(group -> group.getValue() > widthsBefore.getOrDefault(group.getKey(), Double.NaN))
                        .map(Map.Entry::getKey));
        note(
                notes,
                "Cells that are moved or resized on nets with SDF delays: %s."
                        + " Those delays stay as given, so the slacks leave out part of the change. Write the SDF anew.",
                edits.stream().flatMap(Caveats::changedCell).distinct().filter(this::touchesGivenDelays));
        if (!edits.isEmpty()
                && analysis.corners().refine()
                && analysis.corners().refinement().assignedPins().length > 0) {
            notes.add("Values are assigned, so the slacks count only the paths that those allow."
                    + " To work on every path, unassign them first.");
        }
        return notes;
    }

    private static void note(List<String> notes, String form, Stream<String> names) {
        List<String> all = names.toList();
        if (!all.isEmpty()) {
            notes.add(form.formatted(all.size() + ", such as " + all.get(0)));
        }
    }

    /** Across its line, for each group whose cells all have places. */
    private Map<String, Double> groupWidths() {
        Placement placement = design.placement();
        Map<String, Double> widths = new TreeMap<>();
        for (Groups.Group group : design.groups().all()) {
            if (group.cells().intStream().allMatch(placement::isPlaced)) {
                DoubleSummaryStatistics across = group.cells()
                        .intStream()
                        .mapToDouble(group.direction() == Groups.Direction.HORIZONTAL ? placement::y : placement::x)
                        .summaryStatistics();
                // To the nanometre, so that a group which moves as one is no wider.
                widths.put(group.name(), Math.rint(1000 * (across.getMax() - across.getMin())));
            }
        }
        return widths;
    }

    private static Stream<String> changedCell(Edit edit) {
        if (edit instanceof Edit.Move move) {
            return Stream.of(move.instance());
        }
        return edit instanceof Edit.ReplaceCell replace ? Stream.of(replace.instance()) : Stream.empty();
    }

    private boolean touchesGivenDelays(String instance) {
        GivenDelays given = design.givenDelays();
        return !(given.byInstance.isEmpty() && given.bySink.isEmpty())
                && netlist.pins(netlist.findInstance(instance))
                        .map(netlist::net)
                        .anyMatch(net -> net != NONE && given.fixes(net));
    }
}
