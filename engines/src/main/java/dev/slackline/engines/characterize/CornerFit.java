package dev.slackline.engines.characterize;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.operating.Exposure;
import dev.slackline.engines.operating.Headroom;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.Drive;
import dev.slackline.engines.variation.OperatingPoint;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One nMOS and one pMOS {@link Drive}, fitted so that a library's tables turn into those of the same cells at other supplies and
 * temperatures. What the corners leave open stays near the estimate.
 *
 * @param errorBefore the mean share by which the estimate misses the corners' delays and slews, like {@code error} for the fit
 */
public record CornerFit(Map<Currents.Key, Drive> drives, double errorBefore, double error) {
    /** For the threshold, alpha, knee, mobility and drift: what makes the unknown about 1. The others cannot be told from corners. */
    private static final double[] SCALES = {0.1, 0.3, 0, 1, 0.5};

    /** A mean miss of one in this many costs as much as moving one parameter by its scale. */
    private static final double WEIGHT = 100;

    /** About so many of a corner's arcs are used. */
    private static final int MOST_PAIRS = 120;

    /** An inverting arc's tables for one edge, in the library and in a corner. */
    public record Pair(Cell cell, int edge, ArcTables nominal, ArcTables corner, Table axes, OperatingPoint point) {}

    /** Throws an {@link InputException} if a corner shares no inverting gate with the library, or does not say what it is. */
    public static CornerFit ofLibraries(Library library, List<Library> corners) {
        List<Pair> pairs = new ArrayList<>();
        for (Library corner : corners) {
            List<Pair> found = library.cells().values().stream()
                    .filter(cell -> ArcState.isInverting(cell) && corner.cells().containsKey(cell.name()))
                    .flatMap(cell -> pairs(cell, requireNonNull(corner.cells().get(cell.name()))).stream())
                    .toList();
            if (found.isEmpty()) {
                throw new InputException(
                        Refusal.BAD_USAGE,
                        "The library " + corner.name() + " has none of the inverting gates of " + library.name()
                                + " at another supply or temperature. Give corners of the same cells.");
            }
            // Odd, so that both edges are taken.
            int stride = found.size() / MOST_PAIRS | 1;
            IntStream.iterate(0, at -> at < found.size(), at -> at + stride).forEach(at -> pairs.add(found.get(at)));
        }
        return of(pairs);
    }

    private static List<Pair> pairs(Cell cell, Cell other) {
        Cell.Origin there = other.traits().origin();
        Headroom.check(cell.traits().origin(), true);
        Headroom.check(there, true);
        OperatingPoint point =
                OperatingPoint.of(Map.of("vdd", there.supply(), "temperature", there.temperature())::get);
        List<Pair> pairs = new ArrayList<>();
        for (Arc arc : point.from(cell.traits().origin()).isZero() ? List.<Arc>of() : cell.arcs()) {
            for (Arc twin : other.arcs()) {
                for (int edge = RISE; edge <= FALL; edge++) {
                    Table own = arc.table(edge);
                    Table theirs = twin.table(edge);
                    if (own != null
                            && theirs != null
                            && twin.from().equals(arc.from())
                            && Objects.equals(twin.when(), arc.when())) {
                        pairs.add(new Pair(
                                cell,
                                edge,
                                new ArcTables(arc, own, arc.slewTable(edge)),
                                new ArcTables(twin, theirs, twin.slewTable(edge)),
                                own,
                                point));
                    }
                }
            }
        }
        return pairs;
    }

    public static CornerFit of(List<Pair> pairs) {
        Pair smallest = Collections.min(
                pairs, Comparator.comparingInt(pair -> pair.cell().sinkCount()));
        UnaryOperator<double[]> misses =
                unknowns -> misses(pairs, new Currents(drives(smallest, unknowns), cell -> true));
        double[] start = new double[2 * SCALES.length];
        double weight = WEIGHT / Math.sqrt(misses.apply(start).length);
        double[] best = LeastSquares.minimiseNear(misses, weight, start.length);
        return new CornerFit(
                drives(smallest, best),
                LeastSquares.meanSize(misses.apply(start)),
                LeastSquares.meanSize(misses.apply(best)));
    }

    /** Under the name of one arc, which every other then takes. */
    private static Map<Currents.Key, Drive> drives(Pair named, double[] unknowns) {
        Map<Currents.Key, Drive> drives = new HashMap<>();
        Arc arc = named.nominal().arc();
        for (int edge = RISE; edge <= FALL; edge++) {
            double[] values =
                    Drive.estimated(named.cell().traits().origin().supply()).values();
            for (int index = 0; index < SCALES.length; index++) {
                values[index] += SCALES[index] * unknowns[SCALES.length * edge + index];
            }
            drives.put(new Currents.Key(named.cell().name(), arc.from(), arc.to(), edge), Drive.of(values));
        }
        return drives;
    }

    /** A delay can be near 0, so its miss counts against the delay and half the slew. */
    private static double[] misses(List<Pair> pairs, Currents currents) {
        DoubleArrayList misses = new DoubleArrayList();
        Response ours = new Response();
        Response theirs = new Response();
        for (Pair pair : pairs) {
            ArcTables derived = new Exposure(pair.point(), List.of(), Deviation.ZERO, currents)
                    .tables(pair.cell(), pair.nominal(), pair.edge() ^ 1, pair.edge());
            for (double slew : inner(pair.axes().xs())) {
                for (double load : inner(pair.axes().ys())) {
                    derived.lookup(slew, load, ours);
                    pair.corner().lookup(slew, load, theirs);
                    misses.add((ours.delay - theirs.delay) / Math.max(1, Math.abs(theirs.delay) + theirs.slew / 2));
                    misses.add((ours.slew - theirs.slew) / Math.max(1, theirs.slew));
                }
            }
        }
        return misses.toDoubleArray();
    }

    private static double[] inner(double[] axis) {
        return new double[] {axis[axis.length / 4], axis[axis.length / 2], axis[3 * axis.length / 4]};
    }
}
