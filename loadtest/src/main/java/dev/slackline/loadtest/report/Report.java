package dev.slackline.loadtest.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A run's results: labelled rows, then plots. */
public final class Report {
    record Row(String label, String text) {}

    private final String title;
    private final List<Row> rows = new ArrayList<>();
    private final List<Plot> plots = new ArrayList<>();

    public Report(String title) {
        this.title = title;
    }

    /** Takes a format and its values. */
    @SuppressWarnings("AnnotateFormatMethod")
    public void row(String label, String format, Object... values) {
        rows.add(new Row(label, String.format(Locale.ROOT, format, values)));
    }

    public void goal(String wanted, boolean met) {
        row("Goal", "%s: %s", wanted, met ? "met" : "NOT MET");
    }

    /** A plot with no point is left out. */
    public void plot(Plot plot) {
        if (plot.series().stream().anyMatch(series -> !series.points().isEmpty())) {
            plots.add(plot);
        }
    }

    public String text() {
        int width = rows.stream().mapToInt(row -> row.label().length()).max().orElse(0) + 2;
        StringBuilder text = new StringBuilder(title).append('\n');
        for (Row row : rows) {
            text.append(row.label())
                    .append(" ".repeat(width - row.label().length()))
                    .append(row.text().replaceAll("\\p{Cc}", "?"))
                    .append('\n');
        }
        return text.toString();
    }

    public String html() {
        return Page.of(title, rows, plots);
    }
}
