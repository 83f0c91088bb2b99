package dev.slackline.engines.effort;

import dev.slackline.engines.families.ArcFit;
import dev.slackline.engines.families.Family;
import dev.slackline.engines.library.Cell;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * One driver of a timed path with the wire after it, in ps, fF and kΩ.
 *
 * @param isGate false where the path starts at the driver, as at a port
 * @param arc the driver's own delay and slew
 * @param link the same for a {@link GateChain}: with all the delay that its slew causes further on
 * @param sideLoad the pins on its net but the path's next, its own among them
 * @param nextLoad the path's next pin
 * @param cells those that it may become, the weakest first; only its present cell if it is fixed
 */
record Hop(
        int driver,
        int instance,
        boolean isGate,
        ArcFit arc,
        GateChain.Link link,
        double sideLoad,
        double nextLoad,
        Family family,
        Cell cell,
        List<Cell> cells) {

    double size() {
        return family.size(cell);
    }

    Hop fixed() {
        GateChain.Link held = new GateChain.Link(link.gate().fixedAt(size()), link.wire());
        return new Hop(driver, instance, isGate, arc, held, sideLoad, nextLoad, family, cell, List.of(cell));
    }

    /** By ratio, as a gate too large by some factor loses as much as one too small by it. A tie keeps the present cell. */
    Cell nearest(double size) {
        return Collections.min(
                cells,
                Comparator.comparingDouble((Cell each) -> Math.abs(StrictMath.log(family.size(each) / size)))
                        .thenComparing(each -> !each.equals(cell)));
    }

    static List<GateChain.Link> links(List<Hop> hops) {
        return hops.stream().map(Hop::link).toList();
    }

    static double[] sizes(List<Hop> hops) {
        return hops.stream().mapToDouble(Hop::size).toArray();
    }
}
