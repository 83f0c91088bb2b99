package dev.slackline.server.cli;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lays out a timing report for people. */
final class ReportText {
    private static final int WORST_ENDPOINTS = 10;
    private static final int COLUMN = 11;

    private final StringBuilder text = new StringBuilder();

    private ReportText() {}

    /** Takes an event whose results are endpoints, reasons, design rules, paths and power. */
    static String of(Event.Applied event) {
        ReportText report = new ReportText();
        report.row("", "worst (ps)", "TNS (ps)", "violations");
        report.summary("setup", event.setup());
        report.summary("hold", event.hold());
        for (Event.Corner corner : event.corners()) {
            report.summary("setup in " + corner.name(), corner.setup());
            report.summary("hold in " + corner.name(), corner.hold());
        }
        for (Result result : event.results()) {
            if (result instanceof Result.Endpoints endpoints) {
                report.endpoints(endpoints.endpoints());
            } else if (result instanceof Result.Reasons reasons) {
                report.reasons(reasons.reasons());
            } else if (result instanceof Result.DesignRules rules) {
                report.rules(rules.rules());
            } else if (result instanceof Result.Paths paths) {
                paths.paths().forEach(report::path);
            } else if (result instanceof Result.Power power) {
                report.power(power);
            }
        }
        return report.text.toString().stripTrailing();
    }

    private void summary(String check, Summary summary) {
        row(check, number(summary.worstSlack()), number(summary.tns()), Integer.toString(summary.violations()));
    }

    private void endpoints(List<PinSlack> endpoints) {
        if (endpoints.isEmpty()) {
            return;
        }
        text.append("\nThe worst of ").append(endpoints.size()).append(" endpoints\n");
        row("pin", "setup", "hold");
        endpoints.stream()
                .sorted(Comparator.comparingDouble(ReportText::worse))
                .limit(WORST_ENDPOINTS)
                .forEach(endpoint -> row(endpoint.pin(), number(endpoint.setup()), number(endpoint.hold())));
    }

    private void reasons(List<Result.Reason> reasons) {
        if (reasons.isEmpty()) {
            return;
        }
        text.append("\nEndpoints that lack a slack, with an example of each cause\n");
        reasons.stream()
                .collect(Collectors.groupingBy(Result.Reason::code, TreeMap::new, Collectors.toList()))
                .values()
                .forEach(alike -> row(
                        alike.get(0).pin() + ": " + alike.get(0).message(),
                        Long.toString(alike.stream()
                                .map(Result.Reason::pin)
                                .distinct()
                                .count())));
    }

    private void rules(List<Result.DesignRule> rules) {
        if (rules.isEmpty()) {
            return;
        }
        text.append("\nThe worst of ").append(rules.size()).append(" broken design rules\n");
        row("rule", "limit", "value", "slack");
        rules.stream()
                .limit(WORST_ENDPOINTS)
                .forEach(rule -> row(
                        rule.rule() + " at " + rule.pin(),
                        number(rule.limit()),
                        number(rule.value()),
                        number(rule.slack())));
    }

    private void power(Result.Power power) {
        text.append('\n');
        row("Power in uW" + (power.corner() == null ? "" : " in " + power.corner()) + ", " + number(power.energy())
                + " fJ a cycle");
        row("", "switching", "internal", "leakage", "total");
        share(new Result.PowerShare("design", power.switching(), power.internal(), power.leakage(), power.total()), "");
        power.groups().forEach(group -> share(group, "  "));
        power.instances().forEach(instance -> share(instance, "instance "));
        Result.ActivityCounts nets = power.activity();
        row("Activity from " + nets.source() + ": " + nets.measured() + " nets measured, " + nets.stated() + " stated, "
                + nets.assumed() + " assumed, " + nets.simulated() + " simulated");
        if (!power.cellsWithoutData().isEmpty()) {
            row("The library lacks power data for " + String.join(", ", power.cellsWithoutData()));
        }
    }

    private void share(Result.PowerShare share, String prefix) {
        row(
                prefix + share.name(),
                number(share.switching()),
                number(share.internal()),
                number(share.leakage()),
                number(share.total()));
    }

    private static double worse(PinSlack endpoint) {
        return Math.min(
                Objects.requireNonNullElse(endpoint.setup(), Double.POSITIVE_INFINITY),
                Objects.requireNonNullElse(endpoint.hold(), Double.POSITIVE_INFINITY));
    }

    private void path(Result.Path path) {
        boolean setup = path.check().equals("setup");
        double sign = setup ? -1 : 1;
        text.append('\n');
        row((setup ? "Setup" : "Hold") + " path from " + path.stages().get(0).pin() + " to "
                + path.stages().get(path.stages().size() - 1).pin()
                + (path.corner() == null ? "" : " in " + path.corner()));
        row("pin", "load (fF)", "slew", "delay", "time");
        term("launched by " + Objects.requireNonNullElse(path.launchClock(), "no clock"), null, null);
        path.clockPath().forEach(this::stage);
        path.stages().forEach(this::stage);
        term("arrival", null, path.arrival());
        term(
                "captured by " + Objects.requireNonNullElse(path.captureClock(), "no clock")
                        + (path.exception() == null
                                ? ""
                                : ", moved by a " + path.exception().replace('_', ' ') + " exception"),
                null,
                null);
        path.capturePath().forEach(this::stage);
        if (path.credit() != 0) {
            term("common path credit", -sign * path.credit(), null);
        }
        if (path.uncertainty() != 0) {
            term("clock uncertainty", sign * path.uncertainty(), null);
        }
        term(path.kind().replace('_', ' ') + " check", sign * path.margin(), null);
        if (path.borrowed() != 0) {
            term("time borrowed", path.borrowed(), null);
        }
        term("required", null, path.required());
        term(path.slack() < 0 ? "slack (violated)" : "slack (met)", null, path.slack());
    }

    private void stage(Result.Stage stage) {
        row(
                "  " + stage.edge() + " " + stage.pin() + " (" + Objects.requireNonNullElse(stage.cell(), "port") + ")",
                stage.load() == null ? "" : number(stage.load()),
                number(stage.slew()),
                number(stage.delay()),
                number(stage.arrival()));
    }

    private void term(String label, @Nullable Double step, @Nullable Double time) {
        row(label, "", "", step == null ? "" : number(step), time == null ? "" : number(time));
    }

    /** The label comes last, because names have any length. A name's control characters must not steer a terminal. */
    private void row(String label, String... figures) {
        for (String figure : figures) {
            text.append(" ".repeat(Math.max(1, COLUMN - figure.length()))).append(figure);
        }
        text.append(label.isEmpty() || figures.length == 0 ? "" : "  ");
        label.codePoints().forEach(c -> text.appendCodePoint(Character.isISOControl(c) ? '?' : c));
        text.append('\n');
    }

    private static String number(@Nullable Double value) {
        return value == null
                ? "-"
                : BigDecimal.valueOf(Math.round(value * 1000), 3).toPlainString();
    }
}
