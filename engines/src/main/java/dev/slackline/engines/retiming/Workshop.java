package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.placement.Seating;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.retiming.Signal.Stop;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes lags real: rewires the signals, names what is new, and in a placed design finds it room. */
final class Workshop {
    private static final String MARK = "_retimed";
    private static final int MOST_PUSHED = 12;
    private static final int MOST_LEVELS = 41;

    /** A new instance, and where it would like to be, in µm. */
    private record Made(String name, double x, double y) {}

    private final Design design;
    private final Netlist netlist;
    private final Survey survey;
    private final @Nullable Floor floor;
    private final boolean placed;

    /** So that no name comes back with another meaning. */
    private final Set<String> firstNames = new HashSet<>();

    private final List<Made> made = new ArrayList<>();

    /** Takes no floor for a design that has no rows, in which new cells go wherever they would like to be. */
    Workshop(Design design, Survey survey, @Nullable Floor floor) {
        this.design = design;
        this.survey = survey;
        this.floor = floor;
        netlist = design.netlist();
        placed = survey.logic().where(survey::isFreeRegister).stream().anyMatch(design.placement()::isPlaced);
        for (Iterable<String> names : List.of(
                netlist.instanceNames(),
                netlist.netNames(),
                netlist.portNames(),
                design.hierarchy().aliases(),
                design.hierarchy().buses().keySet(),
                design.hierarchy().blocks().keySet())) {
            names.forEach(name -> {
                if (name.contains(MARK)) {
                    firstNames.add(name);
                }
            });
        }
    }

    /**
     * Returns the new inverters, or nothing if some new cell found no room. The design is then half changed.
     *
     * @param merges whether registers that hold the same values become one, even where nothing moves
     */
    Optional<IntList> apply(SynchronousCircuit circuit, int[] lags, boolean merges) {
        made.clear();
        IntUnaryOperator lagAt = pin -> lags[circuit.vertex(pin)];
        for (Signal signal : circuit.signals()) {
            if (lagAt.applyAsInt(signal.driver()) != 0
                    || (merges && signal.registers().size() > signal.depth() && !circuit.hasRivalNets(signal))
                    || signal.taps().stream().anyMatch(tap -> lagAt.applyAsInt(tap.id()) != 0)) {
                new Rewiring(survey.logic(), signal, lagAt, new Bench(signal)).run(circuit::keepsItsNet);
            }
        }
        if (floor == null && placed) {
            made.forEach(cell -> new Editor(design).move(cell.name(), cell.x(), cell.y(), null));
        }
        return floor == null || seat(floor.sites())
                ? Optional.of(IntArrayList.toList(made.stream()
                        .mapToInt(cell -> netlist.findInstance(cell.name()))
                        .filter(survey::isGate)))
                : Optional.empty();
    }

    private boolean seat(Sites sites) {
        // Pushing a clock buffer aside would shift the clock.
        survey
                .logic()
                .where(instance -> survey.isOpaque(instance) && survey.logic().isGate(instance))
                .stream()
                .forEach(instance -> sites.lock(instance, true));
        Seating seating = new Seating(sites, MOST_PUSHED);
        Floorplan floorplan = design.placement().floorplan();
        for (Made cell : made) {
            int instance = netlist.findInstance(cell.name());
            if (!seating.seatNear(instance, floorplan.units(cell.x()), floorplan.units(cell.y()), false, MOST_LEVELS)) {
                return false;
            }
        }
        sites.write(0);
        return true;
    }

    /** Makes what one signal needs, named after its driver, and midway between that and its taps. */
    final class Bench {
        private final String stem;
        private final double x;
        private final double y;

        private Bench(Signal signal) {
            stem = netlist.instanceName(netlist.instance(signal.driver())).replaceAll("[^A-Za-z0-9_]", "_") + MARK;
            x = middle(signal, design.placement()::pinX);
            y = middle(signal, design.placement()::pinY);
        }

        private double middle(Signal signal, IntToDoubleFunction um) {
            IntPredicate known = pin -> design.placement().isPlaced(netlist.instance(pin));
            DoubleSummaryStatistics taps = signal.taps().stream()
                    .mapToInt(Stop::id)
                    .filter(known)
                    .mapToDouble(um)
                    .summaryStatistics();
            if (!known.test(signal.driver())) {
                return taps.getAverage();
            }
            double driver = um.applyAsDouble(signal.driver());
            return taps.getCount() == 0 ? driver : (driver + taps.getAverage()) / 2;
        }

        /** With its clock connected. Takes the fF that it will drive. */
        int register(double load) {
            int register = make("_reg", survey.cells().register(load));
            netlist.connect(
                    survey.logic().clockPin(register),
                    placed ? survey.cells().clockNetAt(x, y) : survey.cells().lightestClockNet());
            return register;
        }

        int inverter(double load) {
            return make("_inv", survey.cells().inverter(load));
        }

        int net() {
            return netlist.makeNet(name("_net"));
        }

        private int make(String kind, Cell cell) {
            String name = name(kind);
            made.add(new Made(name, x, y));
            return netlist.makeInstance(name, cell);
        }

        private String name(String kind) {
            return IntStream.iterate(1, number -> number + 1)
                    .mapToObj(number -> stem + kind + number)
                    .filter(name -> !firstNames.contains(name)
                            && netlist.findInstance(name) == NONE
                            && netlist.findNet(name) == NONE)
                    .findFirst()
                    .orElseThrow();
        }
    }
}
