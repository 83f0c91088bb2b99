package dev.slackline.engines.rebuffer;

import dev.slackline.engines.timing.wire.WireRc;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The buffers that give a routing tree's driver the latest required time, under Elmore delay. From the sinks up, each
 * point keeps the choices that no other beats in both load and required time.
 */
final class VanGinneken {
    /**
     * A point of the tree, in µm.
     *
     * @param own the sinks that are here
     */
    record Node(double x, double y, List<Choice> own, List<Node> children) {}

    /** One way to buffer what is beyond a point. */
    record Choice(double load, double required, int buffers, Subtree fanout) {}

    private static final int MOST_SEGMENTS = 24;
    private static final Comparator<Choice> LIGHTEST_FIRST = Comparator.comparingDouble(Choice::load)
            .thenComparingDouble(choice -> -choice.required())
            .thenComparingInt(Choice::buffers);

    private final WireRc rc;
    private final List<Repeater> repeaters;
    private final double spacing;

    /** Takes how many µm apart buffers are tried along a wire. */
    VanGinneken(WireRc rc, List<Repeater> repeaters, double spacing) {
        this.rc = rc;
        this.repeaters = repeaters;
        this.spacing = spacing;
    }

    /** Takes a tree with a sink at every leaf, which is small enough to recurse over. A limit of NaN is none. */
    Choice best(Node root, double driverResistance, double mostLoad) {
        List<Choice> choices = withBuffers(at(root), root.x(), root.y());
        Choice best = bestUnder(choices, driverResistance, mostLoad);
        return best == null ? choices.get(0) : best;
    }

    private static @Nullable Choice bestUnder(List<Choice> choices, double resistance, double mostLoad) {
        Choice best = null;
        for (Choice choice : choices) {
            if (!(choice.load() > mostLoad)
                    && (best == null
                            || choice.required() - resistance * choice.load()
                                    > best.required() - resistance * best.load())) {
                best = choice;
            }
        }
        return best;
    }

    private List<Choice> at(Node node) {
        return Stream.concat(
                        node.own().stream().map(List::of),
                        node.children().stream().map(child -> upTo(node, child)))
                .reduce(VanGinneken::merge)
                .orElseThrow();
    }

    /** A buffer may stand at either end of the wire, and at even steps along it. */
    private List<Choice> upTo(Node parent, Node child) {
        double length = Math.abs(parent.x() - child.x()) + Math.abs(parent.y() - child.y());
        int segments = (int) Math.min(MOST_SEGMENTS, Math.ceil(length / spacing));
        List<Choice> choices = withBuffers(at(child), child.x(), child.y());
        for (int segment = 1; segment <= segments; segment++) {
            double share = (double) segment / segments;
            choices = withBuffers(
                    afterWire(choices, length / segments),
                    child.x() + share * (parent.x() - child.x()),
                    child.y() + share * (parent.y() - child.y()));
        }
        return choices;
    }

    private List<Choice> afterWire(List<Choice> choices, double length) {
        double resistance = rc.kohmPerUm() * length;
        double capacitance = rc.ffPerUm() * length;
        return choices.stream()
                .map(choice -> new Choice(
                        choice.load() + capacitance,
                        choice.required() - resistance * (capacitance / 2 + choice.load()),
                        choice.buffers(),
                        choice.fanout()))
                .toList();
    }

    private List<Choice> withBuffers(List<Choice> choices, double x, double y) {
        List<Choice> all = new ArrayList<>(choices);
        for (Repeater repeater : repeaters) {
            Choice driven = bestUnder(choices, repeater.resistance(), repeater.mostLoad());
            if (driven != null) {
                all.add(new Choice(
                        repeater.load(),
                        driven.required() - repeater.delay() - repeater.resistance() * driven.load(),
                        driven.buffers() + 1,
                        new Subtree.Through(repeater, x, y, driven.fanout())));
            }
        }
        all.sort(LIGHTEST_FIRST);
        List<Choice> kept = new ArrayList<>();
        for (Choice choice : all) {
            if (kept.isEmpty() || choice.required() > kept.get(kept.size() - 1).required()) {
                kept.add(choice);
            }
        }
        return kept;
    }

    /** Both lists rise in load and in required time, and only the side that is required earlier can gain by more load. */
    private static List<Choice> merge(List<Choice> first, List<Choice> second) {
        List<Choice> merged = new ArrayList<>();
        for (int i = 0, j = 0; i < first.size() && j < second.size(); ) {
            Choice a = first.get(i);
            Choice b = second.get(j);
            merged.add(new Choice(
                    a.load() + b.load(),
                    Math.min(a.required(), b.required()),
                    a.buffers() + b.buffers(),
                    new Subtree.Both(a.fanout(), b.fanout())));
            i += a.required() <= b.required() ? 1 : 0;
            j += b.required() <= a.required() ? 1 : 0;
        }
        return merged;
    }
}
