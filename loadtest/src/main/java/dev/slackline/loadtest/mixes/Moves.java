package dev.slackline.loadtest.mixes;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** A detailed placer's requests. Each move is near the cell's first place, so a long run does not scatter the design. */
final class Moves implements Supplier<Request> {
    private static final int REACH_TENTHS_OF_UM = 30;

    record Home(String instance, double x, double y) {}

    private final List<Home> homes;
    private final Random random;

    Moves(List<Home> homes, long seed) {
        this.homes = homes;
        random = new Random(seed);
    }

    static List<Home> homes(Design design) {
        Netlist netlist = design.netlist();
        Placement placement = design.placement();
        List<Home> homes = netlist.instances()
                .filter(instance -> placement.location(instance).status() == Placement.Status.PLACED)
                .mapToObj(instance ->
                        new Home(netlist.instanceName(instance), placement.x(instance), placement.y(instance)))
                .toList();
        if (homes.isEmpty()) {
            throw new InputException(
                    Refusal.BAD_USAGE,
                    "The placer mix needs cells that are placed and not fixed. Add a LEF and a DEF, or choose another"
                            + " with --mix.");
        }
        return homes;
    }

    @Override
    public Request get() {
        int percent = random.nextInt(100);
        if (percent < 80) {
            return Request.of(move());
        }
        if (percent < 92) {
            return Request.of(new Op.GetOptimalRegion(anyHome().instance(), null));
        }
        if (percent < 98) {
            return Request.of(
                    new Op.WhatIf(List.of(new Op.Alternative(List.of(move())), new Op.Alternative(List.of(move())))));
        }
        return Request.of(new Op.GetPaths(1, null, null));
    }

    private Op.Move move() {
        Home home = anyHome();
        return new Op.Move(home.instance(), near(home.x()), near(home.y()));
    }

    private Home anyHome() {
        return homes.get(random.nextInt(homes.size()));
    }

    private double near(double um) {
        return Math.abs(Math.round(10 * um) + random.nextInt(-REACH_TENTHS_OF_UM, REACH_TENTHS_OF_UM + 1)) / 10.0;
    }
}
