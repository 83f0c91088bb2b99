package dev.slackline.engines.effort;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.engines.timing.report.TimedPath;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The best capacitance for a net's branches to put on it, its split among them, and the cells that come nearest. In ps and
 * fF.
 *
 * @param trunk the gates up to the net's driver; none if that is a port
 * @param branches the most critical first
 * @param sideLoad the net's wire, and its pins that start no branch
 * @param budget the sum of the branches' capacitances; {@code idealBudget} likewise
 * @param idealSlack the worst branch's under the model, with the ideal sizes
 * @param swaps by instance; empty if none gains anything without harm elsewhere
 * @param slackBefore the worst setup slack through the net as the timer has it, and {@code slackAfter} with the swaps
 */
public record ForkBalance(
        List<Sized> trunk,
        List<Branch> branches,
        double sideLoad,
        double budget,
        double idealBudget,
        double idealSlack,
        List<Swap> swaps,
        double slackBefore,
        double slackAfter) {

    /** A gate, with its size against the weakest cell of its family. */
    public record Sized(String instance, String cell, double size, double idealSize) {}

    /**
     * The worst path on from one sink. The capacitance is the sink's, for the edge that the path has there.
     *
     * @param gates up to where the branch is cut; none if the sink is an endpoint, or another branch passes its gate
     */
    public record Branch(
            String pin,
            String endpoint,
            List<Sized> gates,
            double capacitance,
            double idealCapacitance,
            double slack,
            double idealSlack) {}

    /** A {@code replace_cell} edit. */
    public record Swap(String instance, String cell) {}

    /**
     * Balances in one corner's timer, and proposes nothing that harms any corner. Its trial swaps are undone.
     *
     * @throws InputException if the net has no sole driver, carries a clock, is untimed or does not fork
     */
    public static ForkBalance of(Corners corners, Timer timer, int net) {
        corners.update();
        Netlist netlist = timer.design().netlist();
        ForkRegion region = new ForkRegion(timer, net);
        Fork.Split split = region.fork.best();
        List<Hop> gates = new ArrayList<>(region.trunk);
        DoubleList ideal = new DoubleArrayList(split.trunk().sizes());
        List<Branch> branches = new ArrayList<>();
        for (int at = 0; at < region.routes.size(); at++) {
            Fork.Share share = split.shares().get(at);
            gates.addAll(region.branches.get(at));
            ideal.addAll(share.sizing().sizes());
            branches.add(branch(timer, region.routes.get(at), region.branches.get(at), share));
        }
        List<Cell> nearest = IntStream.range(0, gates.size())
                .mapToObj(at -> gates.get(at).nearest(ideal.getDouble(at)))
                .toList();
        int driver = netlist.soleDriver(net);
        double before = PinTiming.of(timer, driver).worstSlack(LATE);
        SwapTrials.Outcome outcome = SwapTrials.best(corners, timer, driver, gates, nearest);
        return new ForkBalance(
                sized(netlist, region.trunk, split.trunk()),
                branches,
                region.sideLoad,
                branches.stream().mapToDouble(Branch::capacitance).sum(),
                split.budget(),
                split.slack(),
                swaps(netlist, gates, outcome.cells()),
                before,
                outcome.slack());
    }

    private static Branch branch(Timer timer, ForkPaths.Route route, List<Hop> gates, Fork.Share share) {
        Netlist netlist = timer.design().netlist();
        List<TimedPath.Step> steps = route.path().steps();
        return new Branch(
                netlist.pinName(route.sink()),
                netlist.pinName(steps.get(steps.size() - 1).pin()),
                sized(netlist, gates, share.sizing()),
                timer.wires().pinCapacitance(route.sink(), route.lane()),
                share.capacitance(),
                route.slack(),
                share.slack());
    }

    private static List<Sized> sized(Netlist netlist, List<Hop> hops, GateChain.Sizing sizing) {
        List<Sized> gates = new ArrayList<>();
        for (int at = 0; at < hops.size(); at++) {
            Hop hop = hops.get(at);
            if (hop.isGate()) {
                gates.add(new Sized(
                        netlist.instanceName(hop.instance()),
                        hop.cell().name(),
                        hop.size(),
                        sizing.sizes().getDouble(at)));
            }
        }
        return gates;
    }

    private static List<Swap> swaps(Netlist netlist, List<Hop> gates, List<Cell> cells) {
        return IntStream.range(0, gates.size())
                .filter(at -> !cells.get(at).equals(gates.get(at).cell()))
                .mapToObj(at -> new Swap(
                        netlist.instanceName(gates.get(at).instance()),
                        cells.get(at).name()))
                .sorted(Comparator.comparing(Swap::instance))
                .toList();
    }
}
