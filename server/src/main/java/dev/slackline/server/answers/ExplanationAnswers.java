package dev.slackline.server.answers;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.report.ArcLookups;
import dev.slackline.engines.timing.report.MissingSlacks;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Answers {@code explain_arc} and {@code check}. */
final class ExplanationAnswers {
    private ExplanationAnswers() {}

    static Result arc(Analysis analysis, Op.ExplainArc query) {
        Netlist netlist = analysis.design().netlist();
        int from = analysis.editor().pin(query.from());
        int to = analysis.editor().pin(query.to());
        List<ArcLookups.Lookup> lookups = netlist.instance(from) != netlist.instance(to)
                ? List.of()
                : ArcLookups.between(analysis.corners().timers(query.corner()).get(0), from, to);
        if (lookups.isEmpty()) {
            throw new InputException(
                    Refusal.UNKNOWN_ARC,
                    "No arc is timed from " + query.from() + " to " + query.to()
                            + ". Name an input and an output of one cell, or its clock and a checked pin.");
        }
        return new Result.Lookups(
                lookups.stream().map(ExplanationAnswers::lookup).toList());
    }

    private static Result.Lookup lookup(ArcLookups.Lookup lookup) {
        Arc arc = lookup.arc();
        int edge = Lane.edge(lookup.lane());
        String name = Fields.edgeName(edge);
        List<Result.Table> tables = new ArrayList<>();
        addTable(tables, arc.type().isCheck() ? name + "_constraint" : "cell_" + name, arc.table(edge), lookup);
        addTable(tables, name + "_transition", arc.slewTable(edge), lookup);
        return new Result.Lookup(
                Fields.word(arc.type()),
                arc.when() == null ? null : text(arc.when(), false),
                Lane.mode(lookup.lane()) == LATE ? "late" : "early",
                Fields.edgeName(lookup.fromEdge()),
                name,
                lookup.live(),
                tables,
                lookup.delay(),
                Fields.orNull(lookup.slew()),
                lookup.derate());
    }

    private static void addTable(List<Result.Table> tables, String name, @Nullable Table table, ArcLookups.Lookup at) {
        if (table == null) {
            return;
        }
        List<Integer> rows = around(table.xs(), at.x());
        List<Integer> columns = around(table.ys(), at.y());
        tables.add(new Result.Table(
                name,
                at.x(),
                at.y(),
                rows.stream().map(row -> table.xs()[row]).toList(),
                columns.stream().map(column -> table.ys()[column]).toList(),
                rows.stream()
                        .map(row -> columns.stream()
                                .map(column -> table.value(row, column))
                                .toList())
                        .toList(),
                table.lookup(at.x(), at.y())));
    }

    private static List<Integer> around(double[] axis, double value) {
        int first = Table.segment(axis, value);
        return axis.length == 1 ? List.of(first) : List.of(first, first + 1);
    }

    static String text(BoolExpr expr, boolean nested) {
        if (expr instanceof BoolExpr.Not not) {
            return "!" + text(not.operand(), true);
        }
        if (expr instanceof BoolExpr.Gate gate) {
            String operator = switch (gate.operator()) {
                case AND -> " & ";
                case OR -> " | ";
                case XOR -> " ^ ";
            };
            return gate.operands().stream()
                    .map(operand -> text(operand, true))
                    .collect(Collectors.joining(operator, nested ? "(" : "", nested ? ")" : ""));
        }
        return expr instanceof BoolExpr.Variable variable ? variable.name() : expr.holds(name -> false) ? "1" : "0";
    }

    static Result missingSlacks(Analysis analysis, Op.Check query) {
        Netlist netlist = analysis.design().netlist();
        MissingSlacks missing = new MissingSlacks(analysis.timer());
        int only = query.pin() == null ? NONE : analysis.editor().pin(query.pin());
        List<Result.Reason> reasons = new ArrayList<>();
        for (int pin = Math.max(0, only), end = only == NONE ? netlist.pinLimit() : only + 1; pin < end; pin++) {
            for (int mode = LATE; mode >= EARLY && netlist.hasPin(pin); mode--) {
                if (only == NONE && !missing.isEndpoint(pin, mode)) {
                    continue;
                }
                for (MissingSlacks.Reason reason : missing.of(pin, mode)) {
                    String at = netlist.pinName(reason.at());
                    reasons.add(new Result.Reason(
                            netlist.pinName(pin),
                            mode == LATE ? "setup" : "hold",
                            Fields.word(reason.cause()),
                            at,
                            message(reason.cause(), at)));
                }
            }
        }
        reasons.sort(Comparator.comparing(Result.Reason::pin));
        return new Result.Reasons(reasons);
    }

    private static String message(MissingSlacks.Cause cause, String at) {
        return switch (cause) {
            case NO_CLOCK -> "No clock reaches " + at + ". Use create_clock or create_generated_clock.";
            case DELAY_LIMIT ->
                "A delay limit to " + at + " ends every path there. Limit the delay to an endpoint, with -through.";
            case UNCLOCKED_INPUT ->
                at + " is reached by an input whose delay names no clock. Add -clock to set_input_delay.";
            case NO_INPUT_DELAY -> at + " has no input delay for this check. Use set_input_delay.";
            case NO_OUTPUT_DELAY -> at + " has no output delay for this check. Use set_output_delay with -clock.";
            case FALSE_PATH -> "set_false_path covers the paths to " + at + ".";
            case CLOCK_GROUPS ->
                "set_clock_groups parts the clocks that launch to " + at + " from those that capture there.";
            case CONSTANT -> at + " is constant, by a tie or by set_case_analysis.";
            case DISABLED -> "set_disable_timing, or a constant beside it, stops timing at " + at + ".";
            case LOOP -> "A combinational loop is cut at " + at + ". Use set_disable_timing to cut it elsewhere.";
            case BLACK_BOX -> at + " belongs to a black box or has no timing arc. Load a library that times its cell.";
            case UNDRIVEN -> "Nothing drives " + at + ". Connect it.";
            case NO_CHECK -> at + " leads to no register and no output.";
            case RULED_OUT -> "The assigned values keep " + at + " from switching.";
        };
    }
}
