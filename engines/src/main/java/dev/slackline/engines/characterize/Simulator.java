package dev.slackline.engines.characterize;

import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.format.spice.Transistors;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Thresholds;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Simulates a cell's transistors with straight input edges and a capacitor for a load. Threads may share one. */
public record Simulator(Ngspice ngspice, Transistors transistors, double volts, double celsius) {
    /** Over the time that the edge is expected to take. */
    private static final int STEPS = 150;

    /** The transistors may be much slower than the library's. A run stops as soon as it has its measurements. */
    private static final int PATIENCE = 20;

    private static final double START_PS = 2;

    /** An input's slew for each of a fixture's, and the load in fF. */
    public record Drive(Fixture fixture, DoubleList slews, double load) {
        /** Spread evenly over the library's axes on a logarithmic scale. */
        public static Drive random(Fixture fixture, Random random) {
            return new Drive(
                    fixture,
                    DoubleArrayList.toList(random.doubles(fixture.size()).map(fixture::slew)),
                    fixture.load(random.nextDouble()));
        }

        double swing(int member) {
            return slews.getDouble(member) * fixture.inputThresholds(member).swingPerSlew();
        }
    }

    /** The pin-to-pin delay and slew of each input. */
    public List<MeasuredEdge> alone(Drive drive) throws IOException, InterruptedException {
        List<double[]> trials = new ArrayList<>();
        for (int member = 0; member < drive.fixture().size(); member++) {
            trials.add(steady(drive));
            trials.get(member)[member] = 0;
        }
        return together(drive, trials);
    }

    /** A trial in which no input switches yet. */
    public static double[] steady(Drive drive) {
        double[] arrivals = new double[drive.fixture().size()];
        Arrays.fill(arrivals, Double.POSITIVE_INFINITY);
        return arrivals;
    }

    /** Gives each trial a copy of the cell in one deck. A trial has each input's arrival, infinite if it is steady. */
    public List<MeasuredEdge> together(Drive drive, List<double[]> trials) throws IOException, InterruptedException {
        Fixture fixture = drive.fixture();
        Subcircuit subcircuit = transistors.subcircuit(fixture.cell().name());
        Thresholds levels = fixture.thresholds(fixture.edge());
        double[] fractions = {levels.slewLower(), levels.output(), levels.slewUpper()};
        double longestSwing = IntStream.range(0, fixture.size())
                .mapToDouble(drive::swing)
                .max()
                .orElse(0);
        double zero = START_PS
                + longestSwing
                - trials.stream().flatMapToDouble(Arrays::stream).min().orElse(0);
        StringBuilder deck = new StringBuilder("switching\n" + subcircuit.text());
        deck.append("vsupply %s 0 %s\n".formatted(Subcircuit.SUPPLY, volts));
        for (int trial = 0; trial < trials.size(); trial++) {
            deck.append(subcircuit.instance("t" + trial, wire(drive, trial, trials.get(trial), zero, deck)));
            for (int level = 0; level < fractions.length; level++) {
                deck.append(".meas tran t%s_%s when v(n%s_%s)=%s %s=1\n"
                        .formatted(
                                trial,
                                level,
                                trial,
                                fixture.outputSlot(),
                                volts * fractions[level],
                                fixture.edge() == RISE ? "rise" : "fall"));
            }
        }
        double span = longestSwing + 3 * Math.max(1, fixture.table().lookup(0, drive.load()));
        deck.append(".options num_threads=1 autostop\n.temp %s\n.tran %sp %sp\n.end\n"
                .formatted(celsius, span / STEPS, zero + PATIENCE * span));
        Map<String, Double> times = measure(drive, deck.toString());
        List<MeasuredEdge> timings = new ArrayList<>();
        for (int trial = 0; trial < trials.size(); trial++) {
            String name = "t" + trial + "_";
            double edge = Math.abs(requireNonNull(times.get(name + 2)) - requireNonNull(times.get(name + 0)));
            timings.add(new MeasuredEdge(requireNonNull(times.get(name + 1)) - zero, edge / levels.slewDerate()));
        }
        return timings;
    }

    /** Adds one copy's sources and load to the deck, and returns its nodes by pin. */
    private Map<String, String> wire(Drive drive, int trial, double[] arrivals, double zero, StringBuilder deck) {
        Fixture fixture = drive.fixture();
        Map<String, String> nodes = new HashMap<>();
        for (int slot = 0; slot < fixture.cell().slotCount(); slot++) {
            CellPin pin = fixture.cell().pin(slot);
            String node = "n" + trial + "_" + slot;
            int member = fixture.group().slots().indexOf(slot);
            boolean high = fixture.group().startsHigh(slot);
            double from = high ? volts : 0;
            if (!Fixture.isTerminal(fixture.cell(), slot)) {
                continue;
            }
            nodes.put(pin.name(), node);
            if (slot == fixture.outputSlot()) {
                deck.append("c%s %s 0 %sf\n".formatted(node, node, drive.load()));
            } else if (member >= 0 && Double.isFinite(arrivals[member])) {
                double threshold = fixture.inputThresholds(member).input();
                double start = zero + arrivals[member] - drive.swing(member) * (high ? 1 - threshold : threshold);
                deck.append("v%s %s 0 pwl(0 %s %sp %s %sp %s)\n"
                        .formatted(node, node, from, start, from, start + drive.swing(member), volts - from));
            } else if (slot < fixture.cell().sinkCount()) {
                deck.append("v%s %s 0 %s\n".formatted(node, node, from));
            }
        }
        return nodes;
    }

    private Map<String, Double> measure(Drive drive, String deck) throws IOException, InterruptedException {
        try {
            return ngspice.measure(deck);
        } catch (Ngspice.Failure failure) {
            String slews = drive.slews()
                    .doubleStream()
                    .mapToObj(slew -> String.format(Locale.ROOT, "%.1f", slew))
                    .collect(Collectors.joining(" and "));
            throw new Ngspice.Failure(String.format(
                    Locale.ROOT,
                    "%s, at %s ps and %.1f fF: %s",
                    drive.fixture(),
                    slews,
                    drive.load(),
                    failure.getMessage()));
        }
    }
}
