package dev.slackline.loadtest.partition;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.DieOccupancy;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.partition.Crossing;
import dev.slackline.loadtest.report.Panels;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws placed cells in the colours of their dies as SVG, with the crossings that break their limits. */
final class SplitPicture {
    private static final int SIDE = 400;
    private static final int GAP = 30;
    private static final int HEAD = 54;
    private static final List<String> COLOURS =
            List.of("#0072b2", "#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#999999", "#f0e442");

    private final Panels panels = new Panels(SIDE, GAP, 12);

    void add(String title, Analysis analysis, double target) {
        Netlist netlist = analysis.design().netlist();
        Placement placement = analysis.design().placement();
        Dies dies = analysis.design().dies();
        int[] cells = IntStream.range(0, netlist.instanceLimit())
                .filter(cell -> dies.of(cell) != NONE && placement.isPlaced(cell))
                .toArray();
        DoubleSummaryStatistics xs =
                Arrays.stream(cells).mapToDouble(placement::x).summaryStatistics();
        DoubleSummaryStatistics ys =
                Arrays.stream(cells).mapToDouble(placement::y).summaryStatistics();
        IntFunction<String> point =
                cell -> Math.round(SIDE * (placement.x(cell) - xs.getMin()) / (xs.getMax() - xs.getMin())) + " "
                        + Math.round(SIDE * (ys.getMax() - placement.y(cell)) / (ys.getMax() - ys.getMin()));
        List<Crossing> broken = Crossing.all(analysis.corners().timers(null)).stream()
                .filter(crossing -> crossing.slack() < target)
                .toList();
        panels.print(
                "<g transform='translate(%d %d)'><text y='-34' font-weight='bold'>%s</text>"
                        + "<text y='-18'>%d broken limits, overflow %.1f, worst slack %.0f ps over the target</text>",
                panels.next(),
                HEAD,
                title,
                broken.size(),
                new DieOccupancy(analysis.design()).overflow(),
                analysis.corners().slacks().worst(LATE) - target);
        for (int die = 0; die < dies.all().size(); die++) {
            int shown = die;
            panels.print(
                    "<path stroke-width='6' stroke='%s' d='%s'/>",
                    COLOURS.get(die % COLOURS.size()),
                    Arrays.stream(cells)
                            .filter(cell -> dies.of(cell) == shown)
                            .mapToObj(cell -> "M" + point.apply(cell) + "m-5 0h10")
                            .collect(Collectors.joining()));
        }
        panels.print(
                "<path stroke='black' stroke-width='1.5' d='%s'/></g>",
                broken.stream()
                        .map(wire -> "M" + point.apply(netlist.instance(wire.driver())) + "L"
                                + point.apply(netlist.instance(wire.sink())))
                        .collect(Collectors.joining()));
    }

    String svg() {
        return panels.svg(HEAD + SIDE + GAP);
    }
}
