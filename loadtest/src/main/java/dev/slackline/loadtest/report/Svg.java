package dev.slackline.loadtest.report;

import static dev.slackline.loadtest.report.Page.escape;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Draws a plot. In a page, its colours come from the page's classes. */
public final class Svg {
    /** They differ in lightness too, for those who see few hues. */
    private static final List<String> PALETTE =
            List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000");

    private static final int LEFT = 64;
    private static final int RIGHT = 736;
    private static final int TOP = 28;
    private static final int BOTTOM = 250;
    private static final int MOST_DOTS = 80;

    /** An axis laid between two coordinates. */
    private record Ruler(Scale scale, List<Double> ticks, int from, int to) {
        static Ruler over(Scale scale, DoubleStream values, int from, int to) {
            return new Ruler(scale, scale.ticks(values.summaryStatistics()), from, to);
        }

        double at(double value) {
            double low = scale.position(ticks.get(0));
            double high = scale.position(ticks.get(ticks.size() - 1));
            return Math.round(10 * (from + (to - from) * (scale.position(value) - low) / (high - low))) / 10.0;
        }
    }

    private final StringBuilder out = new StringBuilder();
    private final Plot plot;
    private final Ruler across;
    private final Ruler up;

    private Svg(Plot plot) {
        this.plot = plot;
        DoubleStream kills = plot.kills().stream().mapToDouble(Double::doubleValue);
        across = Ruler.over(plot.x().scale(), DoubleStream.concat(values(plot, Plot.Point::x), kills), LEFT, RIGHT);
        up = Ruler.over(plot.y().scale(), values(plot, Plot.Point::y), BOTTOM, TOP);
    }

    static String of(Plot plot) {
        return new Svg(plot).draw("", "", index -> "class=\"" + Page.colour(index) + "\"");
    }

    /** As a file of its own, with its colours and a legend. */
    public static String alone(Plot plot) {
        StringBuilder head = new StringBuilder(
                "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<style>text { font: 12px sans-serif; fill: #333; }"
                        + " polyline { fill: none; stroke: currentColor; stroke-width: 1.5; } circle { fill: currentColor; } .grid { stroke: #ddd; }</style>\n");
        for (int index = 0; index < plot.series().size(); index++) {
            head.append("<text x=\"" + RIGHT + "\" y=\"" + (TOP + 16 * (index + 1))
                    + "\" text-anchor=\"end\" style=\"fill: " + PALETTE.get(index % PALETTE.size()) + "\">"
                    + escape(plot.series().get(index).name()) + "</text>\n");
        }
        return new Svg(plot)
                .draw(
                        " xmlns=\"http://www.w3.org/2000/svg\"",
                        head.toString(),
                        index -> "color=\"" + PALETTE.get(index % PALETTE.size()) + "\"");
    }

    private static DoubleStream values(Plot plot, ToDoubleFunction<Plot.Point> value) {
        return plot.series().stream()
                .flatMap(series -> series.points().stream())
                .mapToDouble(value);
    }

    private String draw(String attributes, String head, IntFunction<String> colours) {
        out.append("<svg" + attributes + " viewBox=\"0 0 760 296\" role=\"img\" aria-label=\"" + escape(plot.title())
                + "\">\n" + head);
        for (double tick : up.ticks()) {
            line("grid", LEFT, up.at(tick), RIGHT, up.at(tick));
            text(LEFT - 8, up.at(tick) + 4, "end", Scale.label(tick));
        }
        for (double tick : across.ticks()) {
            line("grid", across.at(tick), BOTTOM, across.at(tick), BOTTOM + 5);
            text(across.at(tick), BOTTOM + 19, "middle", Scale.label(tick));
        }
        text(0, 12, "start", plot.y().label());
        text((LEFT + RIGHT) / 2.0, BOTTOM + 40, "middle", plot.x().label());
        plot.kills().forEach(kill -> line("kill", across.at(kill), TOP, across.at(kill), BOTTOM));
        for (int index = 0; index < plot.series().size(); index++) {
            series(plot.series().get(index).points(), colours.apply(index));
        }
        return out.append("</svg>\n").toString();
    }

    private void series(List<Plot.Point> points, String colour) {
        String path = points.stream()
                .map(point -> across.at(point.x()) + "," + up.at(point.y()))
                .collect(Collectors.joining(" "));
        out.append("<g " + colour + "><polyline points=\"" + path + "\"/>\n");
        if (points.size() <= MOST_DOTS) {
            points.forEach(point -> out.append(
                    "<circle cx=\"" + across.at(point.x()) + "\" cy=\"" + up.at(point.y()) + "\" r=\"2\"/>"));
        }
        out.append("</g>\n");
    }

    private void line(String kind, double x1, double y1, double x2, double y2) {
        out.append("<path class=\"" + kind + "\" d=\"M" + x1 + " " + y1 + "L" + x2 + " " + y2 + "\"/>\n");
    }

    private void text(double x, double y, String anchor, String text) {
        out.append(
                "<text x=\"" + x + "\" y=\"" + y + "\" text-anchor=\"" + anchor + "\">" + escape(text) + "</text>\n");
    }
}
