package dev.slackline.engines.pyramids;

import java.util.List;

/** A rectangle in µm. */
record Box(double left, double bottom, double right, double top) {
    static Box at(Point point) {
        return new Box(point.x(), point.y(), point.x(), point.y());
    }

    Box with(Box other) {
        return new Box(
                Math.min(left, other.left),
                Math.min(bottom, other.bottom),
                Math.max(right, other.right),
                Math.max(top, other.top));
    }

    /** How much the half perimeter grows to take in a point. */
    double stretch(Point point) {
        return Math.max(0, Math.max(left - point.x(), point.x() - right))
                + Math.max(0, Math.max(bottom - point.y(), point.y() - top));
    }

    Point clamp(Point point) {
        return new Point(Math.max(left, Math.min(right, point.x())), Math.max(bottom, Math.min(top, point.y())));
    }

    List<Point> corners() {
        return List.of(new Point(left, bottom), new Point(right, bottom), new Point(right, top), new Point(left, top));
    }
}
