package dev.slackline.server.cli;

import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A proposal for people: the figures before and after, what was edited, and the method's own figures and notes. */
final class ProposalText {
    private final Result.Proposal proposal;
    private final List<String> lines = new ArrayList<>();

    private ProposalText(Result.Proposal proposal) {
        this.proposal = proposal;
    }

    static String of(Result.Proposal proposal) {
        ProposalText text = new ProposalText(proposal);
        text.addTable();
        text.addRest();
        return String.join("\n", text.lines);
    }

    private void addTable() {
        addRow("", "before", "after", "change", "");
        addCheck("Setup", Result.Figures::setup);
        addCheck("Hold", Result.Figures::hold);
        addFigure("Half perimeter (um)", 3, Result.Figures::halfPerimeter, true);
        addFigure("Steiner length (um)", 3, Result.Figures::steiner, true);
        addFigure("Cell area", 3, Result.Figures::area, true);
    }

    private void addCheck(String check, Function<Result.Figures, Summary> summary) {
        addFigure(
                check + " worst slack (ps)",
                3,
                figures -> summary.apply(figures).worstSlack(),
                false);
        addFigure(check + " TNS (ps)", 3, figures -> summary.apply(figures).tns(), false);
        addFigure(
                check + " violations",
                0,
                figures -> (double) summary.apply(figures).violations(),
                false);
    }

    private void addFigure(
            String label, int places, Function<Result.Figures, @Nullable Double> figure, boolean relative) {
        Double before = figure.apply(proposal.before());
        Double after = figure.apply(proposal.after());
        String change = "";
        String share = "";
        if (before != null && after != null && !before.equals(after)) {
            change = number("%+." + places + "f", after - before);
            share = relative && before > 0 ? number("%+.2f%%", 100 * (after - before) / before) : "";
        }
        addRow(label, number("%." + places + "f", before), number("%." + places + "f", after), change, share);
    }

    private void addRow(String label, String before, String after, String change, String share) {
        lines.add(String.format(Locale.ROOT, "%-23s %14s %14s %14s %8s", label, before, after, change, share)
                .stripTrailing());
    }

    private void addRest() {
        int edits = proposal.edits().size();
        lines.add("");
        lines.add(proposal.method() + " made " + (edits == 0 ? "no" : edits) + (edits == 1 ? " edit." : " edits."));
        proposal.figures().forEach((name, value) -> lines.add("  " + name + ": " + plain(value)));
        if (!proposal.points().isEmpty()) {
            addRow("", "delay (ps)", "energy (fJ)", "cell area", "");
        }
        for (Result.CurvePoint point : proposal.points()) {
            String label = "  point " + proposal.points().indexOf(point)
                    + (point.corner() == null ? "" : " in " + point.corner());
            addRow(
                    label,
                    number("%.3f", point.delay()),
                    number("%.3f", point.energy()),
                    number("%.3f", point.area()),
                    "");
        }
        // A note may quote the design's names, which must not steer this terminal.
        proposal.notes().forEach(note -> lines.add(note.replaceAll("\\p{Cc}", "?")));
    }

    private static String number(String format, @Nullable Double value) {
        return value == null ? "-" : String.format(Locale.ROOT, format, value);
    }

    private static String plain(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(3, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString()
                : "-";
    }
}
