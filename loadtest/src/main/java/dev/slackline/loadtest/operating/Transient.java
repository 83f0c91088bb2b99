package dev.slackline.loadtest.operating;

import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.characterize.ArcState;
import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.characterize.Timing;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.format.spice.Transistors;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Thresholds;
import dev.slackline.engines.variation.OperatingPoint;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One edge through a cell's transistors at an operating point, with a straight input between its driver's rails. */
record Transient(ArcState arc, double slew, double load, OperatingPoint point, OperatingPoint driver) {
    private static final Pattern MODEL = Pattern.compile("(?im)^\\.model (\\S+) ([np])mos");
    private static final int MODEL_OF_TRANSISTOR = 5;
    private static final double START_PS = 5;

    int inputEdge() {
        return arc.inverts() ? arc.edge() ^ 1 : arc.edge();
    }

    /** Each signal is measured against its own swing. Voltages in the deck are from the cell's ground. */
    Timing simulate(Ngspice ngspice, Transistors transistors) throws IOException, InterruptedException {
        Cell.Traits traits = arc.cell().traits();
        OperatingPoint own = point.in(traits.origin());
        OperatingPoint before = driver.in(traits.origin());
        Thresholds in = inputEdge() == RISE ? traits.rise() : traits.fall();
        Thresholds out = arc.edge() == RISE ? traits.rise() : traits.fall();
        double volts = own.vdd() - own.vss();
        double from = (inputEdge() == RISE ? before.vss() : before.vdd()) - own.vss();
        double to = (inputEdge() == RISE ? before.vdd() : before.vss()) - own.vss();
        double ramp = slew * in.swingPerSlew();
        Subcircuit cell = transistors.subcircuit(arc.cell().name()).lengthened(own.length());
        StringBuilder deck = new StringBuilder("operating point\n" + shifted(cell.text(), own));
        deck.append("vsupply %s 0 %s\ncload output 0 %sf\n".formatted(Subcircuit.SUPPLY, volts, load));
        deck.append("vinput input 0 pwl(0 %s %sp %s %sp %s)\n".formatted(from, START_PS, from, START_PS + ramp, to));
        deck.append(cell.instance("cell", arc.nodes("input", "output")));
        Map.of("low", out.slewLower(), "middle", out.output(), "high", out.slewUpper()).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(level -> deck.append(".meas tran %s when v(output)=%s %s=1\n"
                        .formatted(level.getKey(), volts * level.getValue(), arc.edge() == RISE ? "rise" : "fall")));
        double span = ramp + 3 * tableDelay();
        deck.append(".options num_threads=1 autostop\n.temp %s\n.tran %sp %sp\n.end\n"
                .formatted(own.temperature(), span / 200, 30 * span));
        Map<String, Double> times = ngspice.measure(deck.toString());
        double middle = START_PS + ramp * (inputEdge() == RISE ? in.input() : 1 - in.input());
        return new Timing(
                requireNonNull(times.get("middle")) - middle,
                Math.abs(requireNonNull(times.get("high")) - requireNonNull(times.get("low"))) / out.slewDerate());
    }

    private double tableDelay() {
        return Math.max(1, requireNonNull(libraryArc(arc).table(arc.edge())).lookup(0, load));
    }

    static Arc libraryArc(ArcState state) {
        Arc.Sense sense = state.inverts() ? Arc.Sense.NEGATIVE : Arc.Sense.POSITIVE;
        return state.cell().arcs().stream()
                .filter(arc ->
                        arc.from().equals(state.input()) && arc.sense() == sense && arc.table(state.edge()) != null)
                .findFirst()
                .orElseThrow(() -> new InputException("bad_cell", state + " has no unate arc. Leave the cell out."));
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
