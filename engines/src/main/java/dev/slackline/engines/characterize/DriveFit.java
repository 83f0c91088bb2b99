package dev.slackline.engines.characterize;

import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.Progress;
import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.Drive;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A {@link Drive} fitted to DC runs of a cell's transistors. No transient is needed.
 *
 * @param error the mean share by which it misses them
 */
public record DriveFit(ArcState arc, Drive drive, double error) {
    /** A cell with inner stages passes all its current or none, and fits far worse than this. */
    private static final double MOST_ERROR = 0.15;

    /** The gate's voltages, as shares of the supply. An output crosses its middle with its input in this range. */
    private static final double[] GATES = {0.5, 0.6, 0.7, 0.8, 0.9, 1};

    /** What makes each unknown about 1, in the order of {@link Drive#values}. */
    private static final double[] SCALES = {0.2, 1, 0.05, 1, 1, 1, 0.2, 0.5, 0.1};

    private static final int KNEE = 2;
    private static final double LEAST_KNEE = 0.005;

    /** How much a miss counts against straying from the estimate, which settles what the runs leave open. */
    private static final double WEIGHT = 30;

    private record Point(Deviation by, double gate, double amperes) {}

    public boolean isOneStage() {
        return error <= MOST_ERROR && drive.alpha() > 0;
    }

    /** Throws {@link Ngspice.Failure} if a run fails. */
    static DriveFit of(Simulator simulator, ArcState arc) throws IOException, InterruptedException {
        Cell.Origin nominal = new Cell.Origin("", simulator.volts(), simulator.celsius());
        List<Point> points = new ArrayList<>(sweep(simulator, arc, Deviation.ZERO));
        for (int corner = 0; corner < 8; corner++) {
            Deviation by = new Deviation(
                    ((corner & 1) == 0 ? -0.2 : 0.2) * simulator.volts(),
                    0,
                    ((corner & 2) == 0 ? -40 : 125) - simulator.celsius(),
                    0,
                    0,
                    (corner & 4) == 0 ? -0.05 : 0.05);
            points.addAll(sweep(simulator, arc, by));
        }
        double[] estimate = Drive.estimated(simulator.volts()).values();
        UnaryOperator<double[]> misses = unknowns -> misses(drive(estimate, unknowns), points, arc.edge(), nominal);
        double[] best = LeastSquares.minimiseNear(misses, WEIGHT, estimate.length);
        return new DriveFit(arc, drive(estimate, best), LeastSquares.meanSize(misses.apply(best)));
    }

    private static Drive drive(double[] estimate, double[] unknowns) {
        double[] values = new double[estimate.length];
        Arrays.setAll(values, index -> estimate[index] + SCALES[index] * unknowns[index]);
        values[KNEE] = Math.max(LEAST_KNEE, Math.abs(values[KNEE]));
        return Drive.of(values);
    }

    /** In logarithms, less their mean, since the current's unit does not matter. */
    private static double[] misses(Drive drive, List<Point> points, int edge, Cell.Origin nominal) {
        double[] misses = points.stream()
                .mapToDouble(point -> StrictMath.log(drive.gain(point.by(), nominal)
                        * drive.current(point.gate() - drive.threshold(point.by(), edge))
                        / point.amperes()))
                .toArray();
        double mean = Arrays.stream(misses).average().orElse(0);
        return Arrays.stream(misses).map(miss -> miss - mean).toArray();
    }

    /** Measures the conducting network alone: the net current nears 0 where the opposite one still conducts. */
    private static List<Point> sweep(Simulator simulator, ArcState arc, Deviation by)
            throws IOException, InterruptedException {
        Subcircuit cell = simulator.transistors().subcircuit(arc.cell().name()).lengthened(1 + by.length());
        double volts = simulator.volts() + by.vdd();
        StringBuilder deck = new StringBuilder("currents\n" + cell.text());
        deck.append("vsupply %s 0 %s\nvoutput output 0 %s\n".formatted(Subcircuit.SUPPLY, volts, volts / 2));
        deck.append(arc.edge() == RISE ? "vgate " + Subcircuit.SUPPLY + " input 0\n" : "vgate input 0 0\n");
        deck.append(cell.instance("cell", arc.nodes("input", "output")));
        for (int at = 0; at < GATES.length; at++) {
            for (String source : List.of("supply", "output")) {
                deck.append(".meas dc %s%s find i(v%s) at=%s\n".formatted(source, at, source, GATES[at] * volts));
            }
        }
        deck.append(".options num_threads=1\n.temp %s\n.dc vgate %s %s %s\n.end\n"
                .formatted(simulator.celsius() + by.temperature(), 0.4 * volts, 1.11 * volts, 0.1 * volts));
        Map<String, Double> currents;
        try {
            currents = simulator.ngspice().measure(deck.toString());
        } catch (Ngspice.Failure failure) {
            throw new Ngspice.Failure(arc + ": " + failure.getMessage());
        }
        List<Point> points = new ArrayList<>();
        for (int at = 0; at < GATES.length; at++) {
            double drawn = -requireNonNull(currents.get("supply" + at))
                    - (arc.edge() == RISE ? 0 : requireNonNull(currents.get("output" + at)));
            points.add(new Point(by, GATES[at] * volts, Math.max(Double.MIN_NORMAL, drawn)));
        }
        return points;
    }

    /** Runs on several threads, and gives the fits in the order of the arcs. */
    public static List<DriveFit> ofAll(Simulator simulator, List<ArcState> arcs, int threads, Progress progress)
            throws IOException, InterruptedException {
        arcs.forEach(arc -> simulator.transistors().subcircuit(arc.cell().name()));
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Future<DriveFit>> runs = arcs.stream()
                    .map(arc -> pool.submit(() -> of(simulator, arc)))
                    .toList();
            List<DriveFit> fits = new ArrayList<>();
            for (Future<DriveFit> run : runs) {
                fits.add(Characterizer.await(run));
                progress.step(arcs.get(fits.size() - 1).cell().name(), fits.size(), arcs.size());
            }
            return fits;
        } finally {
            pool.shutdownNow();
            pool.awaitTermination(1, TimeUnit.MINUTES);
        }
    }

    /** Of those that are one stage. */
    public static Map<Currents.Key, Drive> drives(List<DriveFit> fits) {
        return fits.stream()
                .filter(DriveFit::isOneStage)
                .collect(Collectors.toMap(fit -> fit.arc().key(), DriveFit::drive));
    }
}
