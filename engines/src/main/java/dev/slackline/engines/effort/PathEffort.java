package dev.slackline.engines.effort;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.TimedPath;
import java.util.ArrayList;
import java.util.List;

/**
 * The efforts of a setup path's gates, and the sizes that would make it fastest if no other path mattered. Delays are in
 * ps, from the path's first pin to its last.
 *
 * @param tau the unit of effort
 * @param timedDelay as the timer has it
 * @param delay under the model, as are the next two
 * @param bestDelay with the ideal sizes
 * @param nearestDelay with the nearest cells
 */
public record PathEffort(
        double tau, double timedDelay, double delay, double bestDelay, double nearestDelay, List<Stage> stages) {
    /**
     * A gate and the wire after it, at the present sizes. Its delay is {@code tau * (logicalEffort * electricalEffort +
     * parasiticEffort) + slewDelay}. The first two are 0 where its input has no capacitance.
     *
     * @param electricalEffort all its load over its input's capacitance
     * @param slewDelay the ps that its input's slew adds
     * @param wireResistance in kΩ, to the path's next pin
     * @param wireCapacitance in fF, of the whole net
     * @param wireDelay in ps, to the path's next pin
     * @param sideLoad in fF, the net's other pins
     * @param size against the weakest cell of its family
     * @param idealSize within the sizes of the cells that it may become, and so its present size if it is fixed
     */
    public record Stage(
            String instance,
            String cell,
            double logicalEffort,
            double electricalEffort,
            double parasiticEffort,
            double slewDelay,
            double wireResistance,
            double wireCapacitance,
            double wireDelay,
            double sideLoad,
            double size,
            double idealSize,
            String nearestCell) {}

    /**
     * Takes a path that the timer has just found.
     *
     * @throws InputException for a library with no inverter
     */
    public static PathEffort of(Timer timer, TimedPath path) {
        if (!path.check().isSetup()) {
            throw new IllegalArgumentException("Logical effort makes a path faster, so it takes a setup path");
        }
        Hops model = new Hops(timer);
        double tau = Tau.of(timer, model.families());
        List<Hop> hops = model.of(path);
        GateChain chain = new GateChain(
                0,
                Hop.links(hops),
                hops.isEmpty() ? 0 : hops.get(hops.size() - 1).nextLoad());
        GateChain.Sizing best = chain.best();
        double[] sizes = Hop.sizes(hops);
        double[] rounded = new double[sizes.length];
        List<Stage> stages = new ArrayList<>();
        double slew = path.steps().get(0).slew();
        for (int at = 0; at < sizes.length; at++) {
            Hop hop = hops.get(at);
            Cell nearest = hop.nearest(best.sizes().getDouble(at));
            rounded[at] = hop.family().size(nearest);
            double input = chain.capacitance(sizes, at);
            double load = chain.driven(sizes, at);
            Wire wire = hop.link().wire();
            if (hop.isGate()) {
                stages.add(new Stage(
                        timer.design().netlist().instanceName(hop.instance()),
                        hop.cell().name(),
                        hop.arc().resistance() * input / sizes[at] / tau,
                        input > 0 ? load / input : 0,
                        hop.arc().intrinsic() / tau,
                        hop.arc().perSlew() * slew,
                        wire.resistance(),
                        wire.capacitance() - hop.sideLoad(),
                        wire.delayInto(chain.capacitance(sizes, at + 1)),
                        hop.sideLoad(),
                        sizes[at],
                        best.sizes().getDouble(at),
                        nearest.name()));
            }
            slew = hop.arc().slew(sizes[at], load, slew);
        }
        double timed =
                path.steps().stream().skip(1).mapToDouble(TimedPath.Step::delay).sum();
        return new PathEffort(tau, timed, chain.delay(sizes), best.delay(), chain.delay(rounded), stages);
    }
}
