package dev.slackline.loadtest.report;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.placement.Outlines;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;

/** An SVG file of drawings that stand side by side. */
public final class Panels {
    private final StringBuilder body = new StringBuilder();
    private final int width;
    private final int gap;
    private final int fontSize;
    private int count;

    /** Takes the width of each. */
    public Panels(int width, int gap, int fontSize) {
        this.width = width;
        this.gap = gap;
        this.fontSize = fontSize;
    }

    /** Makes room for one more, and returns its left edge. */
    public int next() {
        return gap + count++ * (width + gap);
    }

    /** Adds a line of SVG. */
    @SuppressWarnings("AnnotateFormatMethod") // This module does not depend on the jar with the annotation.
    public void print(String format, Object... values) {
        body.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    /** Draws a design's cells in database units, each with a gap to the row above. Takes each one's index into the colours. */
    public void cells(Design design, List<String> colours, IntUnaryOperator colourOf) {
        Outlines outlines = new Outlines(design);
        List<StringBuilder> paths =
                colours.stream().map(colour -> new StringBuilder()).toList();
        for (int instance : outlines.instances()) {
            Floorplan.Box box = outlines.box(instance);
            int across = box.right() - box.left();
            int up = (box.top() - box.bottom()) * 9 / 10;
            paths.get(colourOf.applyAsInt(instance))
                    .append("M" + box.left() + " " + box.bottom() + "h" + across + "v" + up + "h-" + across + "z");
        }
        for (int colour = 0; colour < colours.size(); colour++) {
            print("<path fill='%s' d='%s'/>", colours.get(colour), paths.get(colour));
        }
    }

    public String svg(double height) {
        return String.format(Locale.ROOT, """
                <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %.0f' font-family='sans-serif' font-size='%d'>
                <rect width='100%%' height='100%%' fill='white'/>
                %s</svg>
                """, gap + count * (width + gap), height, fontSize, body);
    }
}
