package dev.slackline.engines.operating;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.aging.Aging;
import dev.slackline.engines.aging.Wear;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.timing.graph.Variation;
import dev.slackline.engines.timing.graph.Variations;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.engines.variation.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The operating point of every instance. For each field the instance's own value counts, else that of the last region around
 * its lower left corner, else the design's, else the library's. Changes go through the design's journal. The timer learns
 * each instance's wear here too.
 */
public final class OperatingEnvironment implements Variations {
    private static final int ONLY = 0;

    private final Netlist netlist;
    private final Placement placement;
    private final Currents currents;
    private final Aging aging;
    private final Annotation<OperatingPoint> everywhere;
    private final Annotation<Regions> regions;
    private final Annotation<OperatingPoint> own;
    private final List<IntConsumer> listeners = new ArrayList<>();
    private @Nullable Trial trial;

    public OperatingEnvironment(Design design, Currents currents, Aging aging) {
        this.aging = aging;
        aging.addListener(this::doubt);
        this.currents = currents;
        netlist = design.netlist();
        placement = design.placement();
        everywhere = new Annotation<>(design.journal());
        regions = new Annotation<>(design.journal());
        own = design.onInstances();
        everywhere.addListener(id -> doubtAll());
        regions.addListener(id -> doubtAll());
        own.addListener(this::doubtWithSinks);
        placement.addListener(instance -> {
            if (!regions.isEmpty()) {
                doubtWithSinks(instance);
            }
        });
        netlist.addListener(new NetlistListener() {
            @Override
            public void pinConnected(int pin, int net) {
                if (isUneven()) {
                    doubt(netlist.instance(pin));
                    doubtSinks(netlist.isDriver(pin) ? net : NONE);
                }
            }

            @Override
            public void pinDisconnected(int pin, int net) {
                pinConnected(pin, net);
            }
        });
    }

    public Currents currents() {
        return currents;
    }

    public Aging aging() {
        return aging;
    }

    /** Whether any operating point or age stands. */
    public boolean isUsed() {
        return isUneven() || !everywhere.isEmpty() || aging.volts() > 0;
    }

    private boolean isUneven() {
        return !regions.isEmpty() || !own.isEmpty();
    }

    public OperatingPoint everywhere() {
        return everywhere.getOr(ONLY, OperatingPoint.UNSET);
    }

    public List<Region> regions() {
        return regions.getOr(ONLY, Regions.EMPTY).all();
    }

    /** Those with values of their own, rising. */
    public int[] instances() {
        return own.ids();
    }

    OperatingPoint own(int instance) {
        return own.getOr(instance, OperatingPoint.UNSET);
    }

    /** What counts for an instance. A port has the design's, wherever it is. */
    public OperatingPoint at(int instance) {
        Regions set = regions.get(ONLY);
        OperatingPoint around = set == null || !placement.isPlaced(instance) || netlist.isPort(instance)
                ? everywhere()
                : set.at(placement.x(instance), placement.y(instance)).over(everywhere());
        OperatingPoint stated = own.get(instance);
        return stated == null ? around : stated.over(around);
    }

    void setEverywhere(OperatingPoint point) {
        everywhere.set(ONLY, point.isUnset() ? null : point);
    }

    void setOwn(int instance, OperatingPoint point) {
        own.set(instance, point.isUnset() ? null : point);
    }

    void changeRegions(UnaryOperator<Regions> change) {
        Regions changed = change.apply(regions.getOr(ONLY, Regions.EMPTY));
        regions.set(ONLY, changed.all().isEmpty() ? null : changed);
    }

    /** Does some work under a trial, which no journal sees. */
    public <T> T under(Trial tried, Supplier<T> work) {
        trial = tried;
        doubtAll();
        try {
            return work.get();
        } finally {
            trial = null;
            doubtAll();
        }
    }

    @Override
    public @Nullable Variation of(int instance) {
        if ((trial == null && !isUsed())
                || !(netlist.cell(instance).traits().origin().supply() > 0)) {
            return null;
        }
        OperatingPoint point = at(instance);
        List<OperatingPoint> drivers = isUneven() ? drivers(instance, point.rails()) : List.of();
        Wear wear = aging.wear(instance);
        if (trial == null && point.isUnset() && drivers.isEmpty() && wear == null) {
            return null;
        }
        return new Exposure(
                point, drivers, trial == null ? Deviation.ZERO : trial.at(netlist, instance), currents, wear);
    }

    @Override
    public void settle() {
        aging.settle();
    }

    /** An input with no driver, or with several, is taken to swing between its own cell's rails. */
    private List<OperatingPoint> drivers(int instance, OperatingPoint rails) {
        OperatingPoint[] drivers = new OperatingPoint[netlist.cell(instance).sinkCount()];
        boolean differ = false;
        for (int slot = 0; slot < drivers.length; slot++) {
            int net = netlist.net(netlist.firstPin(instance) + slot);
            int driver = net == NONE ? NONE : netlist.soleDriver(net);
            drivers[slot] =
                    driver == NONE ? rails : at(netlist.instance(driver)).rails();
            differ |= !drivers[slot].equals(rails);
        }
        return differ ? List.of(drivers) : List.of();
    }

    @Override
    public void addListener(IntConsumer listener) {
        listeners.add(listener);
    }

    private void doubtAll() {
        IntStream.range(0, netlist.instanceLimit()).forEach(this::doubt);
    }

    private void doubtWithSinks(int instance) {
        doubt(instance);
        if (netlist.hasInstance(instance)) {
            netlist.pins(instance).filter(netlist::isDriver).forEach(pin -> doubtSinks(netlist.net(pin)));
        }
    }

    private void doubtSinks(int net) {
        for (int sink = net == NONE ? NONE : netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            doubt(netlist.instance(sink));
        }
    }

    private void doubt(int instance) {
        for (int index = 0; index < listeners.size(); index++) {
            listeners.get(index).accept(instance);
        }
    }
}
