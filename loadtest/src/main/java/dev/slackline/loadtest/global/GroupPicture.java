package dev.slackline.loadtest.global;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.loadtest.report.Panels;
import java.util.List;

/** Draws placements side by side as SVG, with the vertical groups in colours that take turns. */
final class GroupPicture {
    private static final int WIDTH = 440;
    private static final int GAP = 20;
    private static final int HEAD = 30;

    /** The last is for cells of no group. */
    private static final List<String> COLOURS = List.of("#08306b", "#f16913", "#6baed6", "#fdc98f", "#999999");

    private final Panels panels = new Panels(WIDTH, GAP, 12);

    private double height;

    void add(String title, Analysis analysis) {
        Design design = analysis.design();
        Floorplan.Box die = requireNonNull(design.placement().floorplan().die());
        double scale = (double) WIDTH / die.right();
        height = scale * die.top();
        int x = panels.next();
        panels.print(
                "<text x='%d' y='20'>%s: Steiner length %.0f µm</text>\n<g transform='translate(%d %.1f) scale(%f %f)'>",
                x, title, analysis.wireLengths().steiner(), x, HEAD + height, scale, -scale);
        panels.cells(design, COLOURS, instance -> {
            String group = design.groups().of(instance, Groups.Direction.VERTICAL);
            return group == null
                    ? COLOURS.size() - 1
                    : Integer.parseInt(group.replaceAll("\\D", "")) % (COLOURS.size() - 1);
        });
        panels.print("</g>");
    }

    String svg() {
        return panels.svg(HEAD + height + GAP);
    }
}
