package dev.slackline.loadtest.report;

import java.util.List;

/**
 * Lines over two axes.
 *
 * @param kills the places on the x axis where a server was killed
 */
public record Plot(String title, Axis x, Axis y, List<Series> series, List<Double> kills) {
    public record Point(double x, double y) {}

    public record Series(String name, List<Point> points) {}

    public record Axis(String label, Scale scale) {
        public static Axis linear(String label) {
            return new Axis(label, Scale.LINEAR);
        }
    }
}
