package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.report.Report;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The medians of the first and the last third of some heap readings, after a fifth of them as warm-up. */
record HeapTrend(double early, double late) {
    private static final double MOST_GROWTH = 1.1;
    private static final int FEWEST_READINGS = 6;
    private static final String GOAL = "the heap flat, at most " + MOST_GROWTH + " times its early size";

    /** The servers' live heaps together, after that many kills. */
    record Reading(int kills, double megabytes) {}

    /** Judges the whole run, and also each stretch between kills, since a restart takes a leak away. */
    static void report(Report report, List<Reading> readings) {
        Optional<HeapTrend> whole = of(readings);
        if (whole.isEmpty()) {
            report.row(
                    "Goal",
                    "%s: NOT JUDGED, with %d readings of the %d needed",
                    GOAL,
                    readings.size(),
                    FEWEST_READINGS);
            return;
        }
        Optional<HeapTrend> steepest =
                readings.stream().collect(Collectors.groupingBy(Reading::kills)).values().stream()
                        .flatMap(stretch -> of(stretch).stream())
                        .max(Comparator.comparingDouble(HeapTrend::ratio));
        whole.get().addTo(report, "Live heap");
        if (readings.get(readings.size() - 1).kills() > 0) {
            steepest.ifPresentOrElse(
                    trend -> trend.addTo(report, "Between kills"),
                    () -> report.row("Between kills", "too few readings to judge"));
        }
        report.goal(
                GOAL, whole.get().isFlat() && steepest.map(HeapTrend::isFlat).orElse(true));
    }

    private static Optional<HeapTrend> of(List<Reading> readings) {
        int count = readings.size();
        if (count < FEWEST_READINGS) {
            return Optional.empty();
        }
        int first = count / 5;
        int third = (count - first + 2) / 3;
        return Optional.of(new HeapTrend(
                median(readings.subList(first, first + third)), median(readings.subList(count - third, count))));
    }

    private static double median(List<Reading> readings) {
        double[] sorted =
                readings.stream().mapToDouble(Reading::megabytes).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    private double ratio() {
        return late / early;
    }

    private boolean isFlat() {
        return ratio() <= MOST_GROWTH;
    }

    private void addTo(Report report, String label) {
        report.row(label, "%,.1f MB late, %,.1f MB early: %.2f times", late, early, ratio());
    }
}
