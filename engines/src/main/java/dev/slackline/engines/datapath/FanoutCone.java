package dev.slackline.engines.datapath;

import dev.slackline.engines.design.Netlist;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntCollection;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Follows some cells' outputs a few cells on. */
final class FanoutCone {
    /** Logic of this many cells between two others still relates them. */
    private static final int MOST_BETWEEN = 3;

    private FanoutCone() {}

    static IntStream sinksOf(Netlist netlist, int instance) {
        return netlist.pins(instance)
                .filter(netlist::isDriver)
                .map(netlist::net)
                .flatMap(netlist::sinks)
                .map(netlist::instance);
    }

    /** The instances that are reached. The walk goes on only through those that pass a test. */
    static IntSet reached(Netlist netlist, IntCollection starts, IntPredicate passes) {
        IntSet reached = new IntOpenHashSet();
        IntCollection front = starts;
        for (int depth = 0; depth <= MOST_BETWEEN; depth++) {
            front = IntArrayList.toList(front.intStream()
                    .flatMap(each -> sinksOf(netlist, each))
                    .filter(each -> reached.add(each) && passes.test(each)));
        }
        return reached;
    }
}
