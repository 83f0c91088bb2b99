package dev.slackline.loadtest.placement;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.CriticalCells;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.loadtest.report.Panels;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Draws placements side by side as SVG: the cells coloured by slack, and the worst path. */
final class DiePicture {
    private static final int WIDTH = 440;
    private static final int GAP = 20;
    private static final int HEAD = 44;
    /** From failing by over a tenth of the longest path to passing. They differ in lightness, not only in hue. */
    private static final List<String> COLOURS = List.of("#7f2704", "#f16913", "#fdc98f", "#c9d6e2");

    private static final List<String> LEGEND =
            List.of("fails by over 10%", "by 3 to 10%", "by under 3%", "meets the clock");

    private final Panels panels = new Panels(WIDTH, GAP, 12);
    private final double longestPath;

    private double height;

    DiePicture(Analysis analysis) {
        longestPath = CriticalCells.longestPath(analysis.corners().slowest());
    }

    void add(String title, Analysis analysis) {
        Timer timer = analysis.corners().slowest();
        Placement placement = analysis.design().placement();
        Rows rows = new Rows(placement);
        Row top = rows.get(rows.count() - 1);
        int left = rows.stream().mapToInt(Row::x).min().orElseThrow();
        double scale =
                (double) WIDTH / (rows.stream().mapToInt(Row::right).max().orElseThrow() - left);
        height = scale * (top.y() + top.height() - rows.get(0).y());
        int x = panels.next();
        panels.print(
                "<text x='%d' y='20' font-weight='bold'>%s</text><text x='%d' y='36'>worst slack %.1f ps, TNS %.0f ps, half perimeter %.0f µm</text>",
                x,
                title,
                x,
                timer.slacks().worst(LATE),
                timer.slacks().totalNegative(LATE),
                analysis.wireLengths().halfPerimeter());
        panels.print(
                "<g transform='translate(%d %.1f) scale(%f %f) translate(%d %d)'>",
                x, HEAD + height, scale, -scale, -left, -rows.get(0).y());
        drawCells(timer);
        drawPath(timer, 1.5 / scale);
        panels.print("</g>");
    }

    private void drawCells(Timer timer) {
        Int2DoubleOpenHashMap slacks = new Int2DoubleOpenHashMap();
        CriticalCells.below(timer, LATE, 0)
                .forEach(critical -> slacks.put(critical.instance(), critical.slack() / longestPath));
        panels.cells(timer.design(), COLOURS, instance -> {
            double slack = slacks.get(instance);
            return slack < -0.1 ? 0 : slack < -0.03 ? 1 : slack < 0 ? 2 : 3;
        });
    }

    private void drawPath(Timer timer, double stroke) {
        Placement placement = timer.design().placement();
        String points = PathSearch.worst(
                        timer, LATE, 1, new PathFilter(timer, PathFilter.End.ANY, List.of(), PathFilter.End.ANY))
                .get(0)
                .steps()
                .stream()
                .map(step -> placement.floorplan().units(placement.pinX(step.pin())) + ","
                        + placement.floorplan().units(placement.pinY(step.pin())))
                .collect(Collectors.joining(" "));
        panels.print(
                "<polyline fill='none' stroke='#08306b' stroke-width='%.0f' stroke-linejoin='round' points='%s'/>",
                stroke, points);
    }

    String svg() {

        for (int band = 0; band < COLOURS.size(); band++) {
            panels.print(
                    "<rect x='%d' y='%.0f' width='12' height='12' fill='%s'/><text x='%d' y='%.0f'>%s</text>",
                    GAP + 150 * band,
                    HEAD + height + 12,
                    COLOURS.get(band),
                    GAP + 150 * band + 18,
                    HEAD + height + 22,
                    LEGEND.get(band));
        }
        return panels.svg(HEAD + height + 36);
    }
}
