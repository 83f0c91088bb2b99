package dev.slackline.loadtest.global;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.loadtest.placement.DiePicture;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Draws placements side by side as SVG, with the vertical groups in colours that take turns. */
final class GroupPicture {
    private static final int WIDTH = 440;
    private static final int GAP = 20;
    private static final int HEAD = 30;

    /** The last is for cells of no group. */
    private static final List<String> COLOURS = List.of("#08306b", "#f16913", "#6baed6", "#fdc98f", "#999999");

    private final StringBuilder panels = new StringBuilder();
    private int count;
    private double height;

    void add(String title, Analysis analysis) {
        Design design = analysis.design();
        Floorplan.Box die = requireNonNull(design.placement().floorplan().die());
        double scale = (double) WIDTH / die.right();
        height = scale * die.top();
        int x = GAP + count++ * (WIDTH + GAP);
        panels.append(String.format(
                Locale.ROOT,
                "<text x='%d' y='20'>%s: Steiner length %.0f µm</text>\n<g transform='translate(%d %.1f) scale(%f %f)'>\n",
                x,
                title,
                analysis.wireLengths().steiner(),
                x,
                HEAD + height,
                scale,
                -scale));
        Outlines outlines = new Outlines(design);
        List<StringBuilder> shapes =
                COLOURS.stream().map(colour -> new StringBuilder()).toList();
        for (int instance : outlines.instances()) {
            String group = design.groups().of(instance, Groups.Direction.VERTICAL);
            int colour = group == null
                    ? COLOURS.size() - 1
                    : Integer.parseInt(group.replaceAll("\\D", "")) % (COLOURS.size() - 1);
            shapes.get(colour).append(DiePicture.outline(outlines.box(instance)));
        }
        IntStream.range(0, COLOURS.size())
                .forEach(colour ->
                        panels.append("<path fill='" + COLOURS.get(colour) + "' d='" + shapes.get(colour) + "'/>\n"));
        panels.append("</g>\n");
    }

    String svg() {
        return DiePicture.document(GAP + count * (WIDTH + GAP), HEAD + height + GAP, panels.toString());
    }
}
