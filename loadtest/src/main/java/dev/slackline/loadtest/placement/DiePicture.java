package dev.slackline.loadtest.placement;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.CriticalCells;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Draws placements side by side as SVG: the cells coloured by slack, and the worst path. */
public final class DiePicture {
    private static final int WIDTH = 440;
    private static final int GAP = 20;
    private static final int HEAD = 44;
    /** From failing by over a tenth of the longest path to passing. They differ in lightness, not only in hue. */
    private static final List<String> COLOURS = List.of("#7f2704", "#f16913", "#fdc98f", "#c9d6e2");

    private static final List<String> LEGEND =
            List.of("fails by over 10%", "by 3 to 10%", "by under 3%", "meets the clock");

    private final StringBuilder panels = new StringBuilder();
    private final double longestPath;
    private int count;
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
        int x = GAP + count++ * (WIDTH + GAP);
        panels.append(text(
                "<text x='%d' y='20' font-weight='bold'>%s</text><text x='%d' y='36'>worst slack %.1f ps, TNS %.0f ps, half perimeter %.0f µm</text>\n",
                x,
                title,
                x,
                timer.slacks().worst(LATE),
                timer.slacks().totalNegative(LATE),
                analysis.wireLengths().halfPerimeter()));
        panels.append(text(
                "<g transform='translate(%d %.1f) scale(%f %f) translate(%d %d)'>\n",
                x, HEAD + height, scale, -scale, -left, -rows.get(0).y()));
        drawCells(timer);
        drawPath(timer, 1.5 / scale);
        panels.append("</g>\n");
    }

    private void drawCells(Timer timer) {
        Int2DoubleOpenHashMap slacks = new Int2DoubleOpenHashMap();
        CriticalCells.below(timer, LATE, 0)
                .forEach(critical -> slacks.put(critical.instance(), critical.slack() / longestPath));
        Outlines outlines = new Outlines(timer.design());
        List<StringBuilder> shapes =
                COLOURS.stream().map(colour -> new StringBuilder()).toList();
        for (int instance : outlines.instances()) {

            double slack = slacks.get(instance);

            shapes.get(slack < -0.1 ? 0 : slack < -0.03 ? 1 : slack < 0 ? 2 : 3)
                    .append(outline(outlines.box(instance)));
        }
        for (int band = 0; band < COLOURS.size(); band++) {
            panels.append(text("<path fill='%s' d='%s'/>\n", COLOURS.get(band), shapes.get(band)));
        }
    }

    /** As part of a path, with a gap to the row above. */
    public static String outline(Floorplan.Box box) {
        int width = box.right() - box.left();
        return text("M%d %dh%dv%dh-%dz", box.left(), box.bottom(), width, (box.top() - box.bottom()) * 9 / 10, width);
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
        panels.append(text(
                "<polyline fill='none' stroke='#08306b' stroke-width='%.0f' stroke-linejoin='round' points='%s'/>\n",
                stroke, points));
    }

    String svg() {
        StringBuilder legend = new StringBuilder();
        for (int band = 0; band < COLOURS.size(); band++) {
            legend.append(text(
                    "<rect x='%d' y='%.0f' width='12' height='12' fill='%s'/><text x='%d' y='%.0f'>%s</text>\n",
                    GAP + 150 * band,
                    HEAD + height + 12,
                    COLOURS.get(band),
                    GAP + 150 * band + 18,
                    HEAD + height + 22,
                    LEGEND.get(band)));
        }
        return document(GAP + count * (WIDTH + GAP), HEAD + height + 36, panels.toString() + legend);
    }

    public static String document(int width, double height, String body) {
        return text(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %.0f' font-family='sans-serif' font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n%s</svg>\n",
                width, height, body);
    }

    @SuppressWarnings("AnnotateFormatMethod") // This module does not depend on the jar with the annotation.
    private static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
