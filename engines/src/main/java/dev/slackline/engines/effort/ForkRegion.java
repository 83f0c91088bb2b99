package dev.slackline.engines.effort;

import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The gates around a net, as a {@link Fork}. The trunk is the worst path into its driver. A branch ends before the first
 * gate that another branch or the trunk passes too, which stays as it is: speeding that up would tip no balance. Required
 * times are set so that at the present sizes each branch has the slack that the timer gives it.
 */
final class ForkRegion {
    /** On either side of the fork. A change of size has all but died out after this many. */
    private static final int MOST_GATES = 6;

    final List<ForkPaths.Route> routes;
    final List<Hop> trunk;
    final List<List<Hop>> branches = new ArrayList<>();

    /** In fF: what the driver has on it but the branches, its wire included. */
    final double sideLoad;

    final Fork fork;

    ForkRegion(Timer timer, int net) {
        routes = ForkPaths.of(timer, net);
        int driver = timer.design().netlist().soleDriver(net);
        Hops model = new Hops(timer);
        List<List<Hop>> paths =
                routes.stream().map(route -> model.of(route.path())).toList();
        List<Hop> before = paths.get(0).subList(0, indexOf(paths.get(0), driver) + 1);
        trunk = new ArrayList<>(before.subList(Math.max(0, before.size() - MOST_GATES - 1), before.size()));
        if (trunk.size() > MOST_GATES) {
            trunk.set(0, trunk.get(0).fixed());
        }
        List<List<Hop>> onward = paths.stream()
                .map(hops -> hops.subList(indexOf(hops, driver), hops.size()))
                .toList();
        cut(onward, before);

        IntList sinks = IntArrayList.toList(routes.stream().mapToInt(ForkPaths.Route::sink));
        double sharedResistance = new WirePaths(timer, driver, routes.get(0).lane()).sharedBy(sinks);
        sideLoad = sideLoad(timer, driver, sinks);
        List<GateChain.Link> links = new ArrayList<>(Hop.links(trunk));
        Gate last = links.remove(links.size() - 1).gate();
        links.add(new GateChain.Link(last, new Wire(sharedResistance, sideLoad, 0)));
        fork = anchored(
                new GateChain(0, links, 0),
                IntStream.range(0, routes.size())
                        .mapToObj(at -> chain(onward.get(at), branches.get(at).size(), sharedResistance))
                        .toList());
    }

    private static int indexOf(List<Hop> hops, int driver) {
        return IntStream.range(0, hops.size())
                .filter(at -> hops.get(at).driver() == driver)
                .findFirst()
                .orElseThrow();
    }

    /** Takes each branch's whole path from the fork's driver on. */
    private void cut(List<List<Hop>> onward, List<Hop> before) {
        Int2IntOpenHashMap passes = new Int2IntOpenHashMap();
        Stream.concat(
                        before.stream(),
                        onward.stream().flatMap(hops -> hops.stream().skip(1)))
                .forEach(hop -> passes.addTo(hop.instance(), 1));
        for (List<Hop> hops : onward) {
            branches.add(hops.stream()
                    .skip(1)
                    .limit(MOST_GATES)
                    .takeWhile(hop -> passes.get(hop.instance()) == 1)
                    .toList());
        }
    }

    private double sideLoad(Timer timer, int driver, IntList sinks) {
        int lane = routes.get(0).lane();
        double pins = sinks.intStream()
                .mapToDouble(sink -> timer.wires().pinCapacitance(sink, lane))
                .sum();
        return Math.max(0, timer.wires().load(timer.topology().graph().vertex(driver), lane) - pins);
    }

    /** Takes a path from the fork's driver on, and how many of the gates after it to keep. */
    private static GateChain chain(List<Hop> onward, int gates, double sharedResistance) {
        return new GateChain(
                Math.max(0, onward.get(0).link().wire().resistance() - sharedResistance),
                Hop.links(onward.subList(1, gates + 1)),
                onward.get(gates).nextLoad());
    }

    private Fork anchored(GateChain toFork, List<GateChain> chains) {
        double budget = IntStream.range(0, chains.size())
                .mapToDouble(at -> chains.get(at).capacitance(Hop.sizes(branches.get(at)), 0))
                .sum();
        double arrival = toFork.withLoad(budget).delay(Hop.sizes(trunk));
        List<Fork.Branch> timed = new ArrayList<>();
        for (int at = 0; at < chains.size(); at++) {
            double delay = chains.get(at).delay(Hop.sizes(branches.get(at)));
            timed.add(new Fork.Branch(
                    chains.get(at), arrival + delay + routes.get(at).slack()));
        }
        return new Fork(toFork, timed);
    }
}
