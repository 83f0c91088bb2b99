package dev.slackline.engines.export;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.format.sdf.Transitions;
import dev.slackline.engines.format.text.PathSyntax;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Propagation;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Stage;
import dev.slackline.engines.timing.graph.Wiring;
import dev.slackline.engines.timing.tag.Bundle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * An instance's {@code IOPATH}s and timing checks. Other tools know a conditional arc only by its {@code sdf_cond}, so
 * arcs with none share an entry. That one comes first, because a reader applies it to every condition.
 */
final class SdfCells {
    private static final Pattern PLAIN_CONDITION = Pattern.compile("[\\w$'=!~&|^()\\[\\] ]+");

    private record Path(String from, String to, String condition) {
        static final Comparator<Path> ORDER =
                Comparator.comparing(Path::from).thenComparing(Path::to).thenComparing(Path::condition);
    }

    private record Check(String condition, String keyword, String events) {
        static final Comparator<Check> ORDER = Comparator.comparing(Check::condition)
                .thenComparing(Check::keyword)
                .thenComparing(Check::events);
    }

    private final Timer timer;
    private final Graph graph;
    private final Propagation propagation;
    private final Load load = new Load();
    private final Response response = new Response();
    private final Bundle atClock = new Bundle();
    private final Map<String, Boolean> writable = new HashMap<>();

    SdfCells(Timer timer) {
        this.timer = timer;
        graph = timer.topology().graph();
        propagation = timer.propagation();
    }

    List<String> paths(int instance) {
        Map<Path, Map<Integer, SdfValues>> paths = new TreeMap<>(Path.ORDER);
        for (Stage stage : graph.wiring(instance).model().whole().stages()) {
            int vertex = graph.vertex(graph.netlist().firstPin(instance) + stage.slot());
            for (int lane = 0; lane < LANES; lane++) {
                timer.wires().describe(vertex, lane, load);
                for (Edge edge : stage.edges()) {
                    addArcs(vertex, edge, lane, paths);
                }
            }
        }
        List<String> entries = new ArrayList<>();
        paths.forEach((path, byEdge) -> {
            SdfValues rise = byEdge.get(RISE);
            SdfValues fall = byEdge.get(FALL);
            if (rise != null && fall != null && !rise.contradicts(fall)) {
                rise.fillFrom(fall);
                entries.add(entry(path, PathSyntax.escapeBit(path.from()), rise));
            } else {
                byEdge.forEach((edge, values) -> entries.add(entry(path, event(edge, path.from()), values)));
            }
        });
        return entries;
    }

    private void addArcs(int vertex, Edge edge, int lane, Map<Path, Map<Integer, SdfValues>> paths) {
        int inputLane = edge.inputLane(lane);
        for (ArcTables tables : edge.arcs(lane)) {
            Arc arc = tables.arc();
            timer.options()
                    .delayModel()
                    .gate(tables, propagation.delays().inputSlew(vertex, edge, inputLane), load, response);
            paths.computeIfAbsent(new Path(arc.from(), arc.to(), condition(arc)), path -> new TreeMap<>())
                    .computeIfAbsent(Lane.edge(inputLane), from -> new SdfValues())
                    .offer(
                            Transitions.index(arc.type(), Lane.edge(lane)),
                            Lane.mode(lane),
                            propagation.annotation().cellDelay(vertex, edge, arc, lane, response.delay),
                            isLive(vertex, edge, tables, lane));
        }
    }

    private boolean isLive(int vertex, Edge whole, ArcTables tables, int lane) {
        for (Edge edge : graph.stage(vertex).edges()) {
            if (edge.carriesArrivals()
                    && edge.cause() == whole.cause()
                    && Arrays.asList(edge.arcs(lane)).contains(tables)) {
                return true;
            }
        }
        return false;
    }

    private static String entry(Path path, String input, SdfValues values) {
        String entry = "(IOPATH " + input + " " + PathSyntax.escapeBit(path.to()) + values.list() + ")";
        return conditional(path.condition(), entry);
    }

    List<String> checks(int instance) {
        Wiring wiring = graph.wiring(instance);
        int first = graph.netlist().firstPin(instance);
        Map<Check, SdfValues> checks = new TreeMap<>(Check.ORDER);
        for (int slot = 0; slot < wiring.sinkCount(); slot++) {
            for (CheckArc check : wiring.model().whole().checks(slot)) {
                addCheck(
                        first + slot,
                        first + check.clockSlot(),
                        check,
                        Arrays.asList(wiring.checks(slot)).contains(check),
                        checks);
            }
        }
        List<String> entries = new ArrayList<>();
        checks.forEach((check, values) ->
                entries.add("(" + check.keyword() + " " + check.events() + " " + values.triplet(0) + ")"));
        return entries;
    }

    private void addCheck(int pin, int clockPin, CheckArc check, boolean live, Map<Check, SdfValues> checks) {
        Arc arc = check.arc();
        propagation.signals().atSink(clockPin, atClock);
        double clockSlew = propagation
                .signals()
                .clockSlew(clockPin, Lane.of(Lane.opposite(check.mode()), check.clockEdge()), atClock);
        for (int edge = RISE; edge <= FALL; edge++) {
            Table table = check.table(edge);
            if (table != null) {
                int lane = Lane.of(check.mode(), edge);
                double calculated = table.lookup(clockSlew, propagation.slews().atSink(pin, lane));
                String events =
                        conditional(condition(arc), event(edge, arc.to())) + " " + event(check.clockEdge(), arc.from());
                // The larger margin is the worse one, for hold as for setup.
                checks.computeIfAbsent(new Check(condition(arc), keyword(check), events), key -> new SdfValues())
                        .offer(0, LATE, propagation.annotation().margin(pin, check, lane, calculated), live);
            }
        }
    }

    private static String keyword(CheckArc check) {
        return switch (check.kind()) {
            case RECOVERY -> "RECOVERY";
            case REMOVAL -> "REMOVAL";
            default -> check.mode() == LATE ? "SETUP" : "HOLD";
        };
    }

    private static String event(int edge, String pin) {
        return (edge == RISE ? "(posedge " : "(negedge ") + PathSyntax.escapeBit(pin) + ")";
    }

    private static String conditional(String condition, String entry) {
        return condition.isEmpty() ? entry : "(COND " + condition + " " + entry + ")";
    }

    /** Empty for an arc with none, or with text that could break the file. */
    private String condition(Arc arc) {
        String text = arc.sdfCondition();
        return text != null && writable.computeIfAbsent(text, SdfCells::isWellFormed) ? text : "";
    }

    private static boolean isWellFormed(String condition) {
        int depth = 0;
        for (int at = 0; depth >= 0 && at < condition.length(); at++) {
            depth += condition.charAt(at) == '(' ? 1 : condition.charAt(at) == ')' ? -1 : 0;
        }
        return depth == 0 && PLAIN_CONDITION.matcher(condition).matches();
    }
}
