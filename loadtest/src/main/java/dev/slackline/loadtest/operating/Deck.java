package dev.slackline.loadtest.operating;

import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Thresholds;
import dev.slackline.engines.variation.OperatingPoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One transient of a cell that drives the node {@code output}. Times are in ps, voltages are from the cell's ground, and each
 * signal is measured against its own swing.
 */
final class Deck {
    /** An input's edge, with a slew as the library measures it. */
    record Edge(int edge, double start, double slew) {}

    private static final Pattern MODEL = Pattern.compile("(?im)^\\.model (\\S+) ([np])mos");
    private static final int MODEL_OF_TRANSISTOR = 5;

    private final Simulator simulator;
    private final Cell cell;
    private final Subcircuit subcircuit;
    private final OperatingPoint own;
    private final OperatingPoint driver;
    private final double volts;
    private final StringBuilder text;

    Deck(Simulator simulator, Cell cell, Conditions conditions) {
        this.simulator = simulator;
        this.cell = cell;
        own = conditions.point().in(cell.traits().origin());
        driver = conditions.driver().in(cell.traits().origin());
        volts = own.vdd() - own.vss();
        subcircuit = simulator.transistors().subcircuit(cell.name()).lengthened(own.length());
        text = new StringBuilder("operating point\n" + shifted(subcircuit.text(), own));
        text.append("vsupply %s 0 %s\ncload output 0 %sf\n".formatted(Subcircuit.SUPPLY, volts, conditions.load()));
    }

    /** How long an edge takes from rail to rail. */
    double ramp(Edge edge) {
        return edge.slew() * thresholds(edge.edge()).swingPerSlew();
    }

    /** When an edge crosses the level that delays count from. */
    double middle(Edge edge) {
        double level = thresholds(edge.edge()).input();
        return edge.start() + ramp(edge) * (edge.edge() == RISE ? level : 1 - level);
    }

    void drive(String node, Edge... edges) {
        text.append("v%s %s 0 pwl(0 %s".formatted(node, node, railAfter(edges[0].edge() ^ 1)));
        for (Edge edge : edges) {
            text.append(" %sp %s %sp %s"
                    .formatted(
                            edge.start(),
                            railAfter(edge.edge() ^ 1),
                            edge.start() + ramp(edge),
                            railAfter(edge.edge())));
        }
        text.append(")\n");
    }

    /** Takes a node for each pin. */
    void connect(Map<String, String> nodes) {
        text.append(subcircuit.instance("cell", nodes));
    }

    /** Runs until the output has made an edge, which must be its first such after the time {@code notBefore}. */
    MeasuredEdge time(Edge cause, int edge, double notBefore, double step, double end) {
        Thresholds out = thresholds(edge);
        String which = (edge == RISE ? "rise" : "fall") + "=1" + (notBefore > 0 ? " td=" + notBefore + "p" : "");
        new TreeMap<>(Map.of("low", out.slewLower(), "middle", out.output(), "high", out.slewUpper()))
                .forEach((name, level) ->
                        text.append(".meas tran %s when v(output)=%s %s\n".formatted(name, volts * level, which)));
        Map<String, Double> times = run(" autostop", step, end);
        return new MeasuredEdge(
                requireNonNull(times.get("middle")) - middle(cause),
                Math.abs(requireNonNull(times.get("high")) - requireNonNull(times.get("low"))) / out.slewDerate());
    }

    /** Runs until a time, and tells whether the output is then past the middle of an edge. */
    boolean hasMade(int edge, double step, double time) {
        text.append(".meas tran level find v(output) at=%sp\n".formatted(time));
        // Measurements come in millionths of millionths.
        double level = requireNonNull(run("", step, time + step).get("level")) / 1e12;
        return (level > volts * thresholds(edge).output()) == (edge == RISE);
    }

    private Map<String, Double> run(String options, double step, double end) {
        text.append(".options num_threads=1%s\n.temp %s\n.tran %sp %sp\n.end\n"
                .formatted(options, own.temperature(), step, end));
        try {
            return simulator.ngspice().measure(text.toString());
        } catch (IOException e) {
            throw new UncheckedIOException(cell.name() + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private double railAfter(int edge) {
        return (edge == RISE ? driver.vdd() : driver.vss()) - own.vss();
    }

    private Thresholds thresholds(int edge) {
        return edge == RISE ? cell.traits().rise() : cell.traits().fall();
    }

    /** A pMOS's threshold is negative, and so is the shift that weakens it. */
    private static String shifted(String cards, OperatingPoint point) {
        Map<String, Double> shifts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        MODEL.matcher(cards)
                .results()
                .forEach(model -> shifts.put(
                        model.group(1),
                        (model.group(2).equalsIgnoreCase("n") ? point.vtnMv() : -point.vtpMv()) / 1000));
        return cards.lines()
                .map(card -> card.matches("(?i)m.*")
                        ? card + " delvto=" + shifts.get(card.split(" ", -1)[MODEL_OF_TRANSISTOR])
                        : card)
                .collect(Collectors.joining("\n", "", "\n"));
    }
}
