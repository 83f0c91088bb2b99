package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PinTiming;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The ways to choose targets. Only nets that carry timed data from one driver take part. */
public final class Targets {
    private final Timer timer;
    private final Netlist netlist;

    /** Takes a timer that is up to date. */
    public Targets(Timer timer) {
        this.timer = timer;
        netlist = timer.design().netlist();
    }

    /** Takes two nets. */
    public Target named(int aggressor, int victim) {
        for (int net : new int[] {aggressor, victim}) {
            if (netlist.soleDriver(net) == NONE || isClock(netlist.soleDriver(net))) {
                throw new InputException(
                        Refusal.BAD_FIELD,
                        "Net " + netlist.netName(net)
                                + " carries a clock, or has not exactly one driver. Leave it out of targets.");
            }
        }
        if (aggressor == victim) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "A target has " + netlist.netName(victim) + " as both aggressor and victim. Name two nets.");
        }
        return new Target(netlist.soleDriver(aggressor), netlist.soleDriver(victim));
    }

    /** Distinct pairs, all equally likely; fewer if there are no more. Victims have less slack than {@code mostSlack}. */
    public List<Target> random(int count, long seed, double mostSlack) {
        int[] drivers = dataDrivers();
        int[] victims = Arrays.stream(drivers)
                .filter(driver -> isWithin(driver, mostSlack))
                .toArray();
        SplittableRandom random = new SplittableRandom(seed);
        Set<Target> targets = new LinkedHashSet<>();
        while (targets.size() < Math.min(count, (long) victims.length * (drivers.length - 1))) {
            Target target =
                    new Target(drivers[random.nextInt(drivers.length)], victims[random.nextInt(victims.length)]);
            if (target.aggressor() != target.victim()) {
                targets.add(target);
            }
        }
        return List.copyOf(targets);
    }

    /** The pairs whose coupling is the greatest share of the victim's load, greatest first. */
    public List<Target> coupled(int count, double mostSlack) {
        record Pair(Target target, double share) {}
        List<Pair> pairs = new ArrayList<>();
        boolean[] any = {false};
        for (int victim : dataDrivers()) {
            double load = timer.wires().load(timer.topology().graph().vertex(victim), Lane.of(LATE, RISE));
            timer.design().parasitics().couplings(netlist.net(victim)).forEach((name, ff) -> {
                int net = netlist.findNet(name);
                any[0] = true;
                if (net != NONE && net != netlist.net(victim) && carriesData(net) && isWithin(victim, mostSlack)) {
                    pairs.add(new Pair(new Target(netlist.soleDriver(net), victim), ff / load));
                }
            });
        }
        if (!any[0]) {
            throw new InputException(
                    Refusal.NO_COUPLINGS,
                    "No net has a coupling capacitor. Load a SPEF that has them, or name or draw the targets.");
        }
        return pairs.stream()
                .sorted(Comparator.comparingDouble(pair -> -pair.share()))
                .limit(count)
                .map(Pair::target)
                .toList();
    }

    private int[] dataDrivers() {
        return Arrays.stream(netlist.byName().nets())
                .filter(this::carriesData)
                .map(netlist::soleDriver)
                .toArray();
    }

    private boolean carriesData(int net) {
        int driver = netlist.soleDriver(net);
        return driver != NONE
                && netlist.firstSink(net) != NONE
                && !isClock(driver)
                && IntStream.of(RISE, FALL)
                        .anyMatch(edge -> Double.isFinite(
                                Windows.late(timer, timer.topology().graph().vertex(driver), edge)));
    }

    private boolean isClock(int driver) {
        return timer.propagation().arrivals().hasClock(timer.topology().graph().vertex(driver));
    }

    private boolean isWithin(int driver, double mostSlack) {
        return Double.isInfinite(mostSlack) || PinTiming.of(timer, driver).worstSlack(LATE) < mostSlack;
    }
}
