package dev.slackline.engines.refinement;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Rivals;
import dev.slackline.engines.timing.graph.Stage;
import dev.slackline.engines.timing.graph.TruthTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which a gate can make one output edge, given what is known of its inputs.
 *
 * <p>A scenario is a completion of both frames of the inputs in which the output makes the edge. Its primes are the
 * least sets of inputs whose second-frame values force the output. Each switching input of a prime makes an offer: its
 * window plus its arcs' delay. Scenarios that come to the same offers are kept once.
 *
 * @param scenarios for each, its primes, as indices into {@code offers}
 * @param cuts for each, the cuts of {@link RacedScenario}, or none if no offers race; empty if the edge has no rivals
 */
record Scenarios(List<Offer> offers, List<int[][]> scenarios, List<int[][]> cuts) {
    /** Beyond this many unknown input bits the caller takes the hull of all arcs, which is only wider. */
    private static final int MOST_UNKNOWN_BITS = 12;

    private static final int MOST_INPUTS = 10;

    /** An edge of the stage, with those of its arcs that apply, for early and for late timing. */
    record Offer(int edgeIndex, List<List<ArcTables>> arcsByMode) {}

    /** For each frame, masks over the function's variables: which are known, and which of those are 1. */
    record Inputs(int knownBefore, int onesBefore, int knownAfter, int onesAfter) {}

    /** Returns {@code null} if that is too much work, or the library lacks an arc that the function calls for. */
    static @Nullable Scenarios of(Stage stage, TruthTable function, Inputs inputs, int outputEdge) {
        int all = (1 << function.size()) - 1;
        int freeBefore = all & ~inputs.knownBefore();
        int freeAfter = all & ~inputs.knownAfter();
        if (function.size() > MOST_INPUTS
                || Integer.bitCount(freeBefore) + Integer.bitCount(freeAfter) > MOST_UNKNOWN_BITS) {
            return null;
        }
        boolean endsHigh = outputEdge == RISE;
        List<Offer> offers = new ArrayList<>();
        Set<Set<IntList>> distinct = new LinkedHashSet<>();
        for (int after : completions(inputs.onesAfter(), freeAfter, row -> function.at(row) == endsHigh)) {
            int[] primes = primes(function, after);
            int[] offerOf = new int[function.size()];
            Arrays.fill(offerOf, NONE);
            for (int before : completions(inputs.onesBefore(), freeBefore, row -> function.at(row) != endsHigh)) {
                Set<IntList> scenario = new HashSet<>();
                for (int prime : primes) {
                    IntList members = new IntArrayList();
                    for (int switching = prime & (before ^ after); switching != 0; switching &= switching - 1) {
                        int variable = Integer.numberOfTrailingZeros(switching);
                        if (offerOf[variable] == NONE) {
                            Offer offer = offer(stage, function, variable, after, outputEdge);
                            if (offer == null) {
                                return null;
                            }
                            if (!offers.contains(offer)) {
                                offers.add(offer);
                            }
                            offerOf[variable] = offers.indexOf(offer);
                        }
                        members.add(offerOf[variable]);
                    }
                    scenario.add(members);
                }
                distinct.add(scenario);
            }
        }
        List<int[][]> scenarios = distinct.stream()
                .map(scenario -> scenario.stream().map(IntList::toIntArray).toArray(int[][]::new))
                .toList();
        Rivals rivals = stage.rivals(outputEdge);
        if (rivals == null) {
            return new Scenarios(offers, scenarios, List.of());
        }
        IntPredicate races =
                offer -> rivals.profile(stage.edges()[offers.get(offer).edgeIndex()].slot()) != null;
        return new Scenarios(
                offers,
                scenarios,
                scenarios.stream().map(primes -> cuts(primes, races)).toList());
    }

    /** The least sets of offers that meet every prime; or none, unless some have several offers and all of those race. */
    private static int[][] cuts(int[][] primes, IntPredicate races) {
        int[] members =
                Arrays.stream(primes).flatMapToInt(Arrays::stream).distinct().toArray();
        IntList sets = new IntArrayList();
        List<int[]> cuts = new ArrayList<>();
        for (int set = 1; set < 1 << members.length; set++) {
            int candidate = set;
            if (sets.intStream().anyMatch(cut -> (cut & ~candidate) == 0)) {
                continue;
            }
            IntList cut = IntArrayList.toList(IntStream.range(0, members.length)
                    .filter(member -> (candidate >> member & 1) != 0)
                    .map(member -> members[member]));
            if (Arrays.stream(primes).allMatch(prime -> Arrays.stream(prime).anyMatch(cut::contains))) {
                sets.add(set);
                cuts.add(cut.toIntArray());
            }
        }
        List<int[]> shared = cuts.stream().filter(cut -> cut.length > 1).toList();
        return !shared.isEmpty() && shared.stream().flatMapToInt(Arrays::stream).allMatch(races)
                ? cuts.toArray(int[][]::new)
                : new int[0][];
    }

    private static int[] completions(int ones, int free, IntPredicate wanted) {
        return IntStream.rangeClosed(0, free)
                .filter(rest -> (rest & ~free) == 0)
                .map(rest -> ones | rest)
                .filter(wanted)
                .toArray();
    }

    private static int[] primes(TruthTable function, int row) {
        IntList primes = new IntArrayList();
        // A subset is a smaller number, so it has been seen by the time that its supersets are.
        for (int set = 0; set < 1 << function.size(); set++) {
            int candidate = set;
            if (primes.intStream().noneMatch(prime -> (prime & ~candidate) == 0)
                    && function.evaluate(set, row & set) != TruthTable.X) {
                primes.add(set);
            }
        }
        return primes.toIntArray();
    }

    private static @Nullable Offer offer(Stage stage, TruthTable function, int variable, int after, int outputEdge) {
        int inputEdge = (after >> variable & 1) != 0 ? RISE : FALL;
        byte[] values = new byte[stage.cell().cell().slotCount()];
        Arrays.fill(values, (byte) TruthTable.X);
        for (int each = 0; each < function.size(); each++) {
            values[function.slot(each)] = (byte) (after >> each & 1);
        }
        for (int index = 0; index < stage.edges().length; index++) {
            Edge edge = stage.edges()[index];
            if (edge.slot() == function.slot(variable) && edge.inputLane(outputEdge) == inputEdge) {
                List<ArcTables> early = applying(stage, edge.arcs(Lane.of(EARLY, outputEdge)), values);
                List<ArcTables> late = applying(stage, edge.arcs(Lane.of(LATE, outputEdge)), values);
                if (!early.isEmpty() && !late.isEmpty()) {
                    return new Offer(index, List.of(early, late));
                }
            }
        }
        return null;
    }

    /** The arcs whose condition holds; if none does, all of them. */
    private static List<ArcTables> applying(Stage stage, ArcTables[] arcs, byte[] values) {
        List<ArcTables> holding = Arrays.stream(arcs)
                .filter(tables -> {
                    TruthTable condition = stage.cell().condition(tables.arc());
                    return condition == null || condition.evaluate(values, 0) == 1;
                })
                .toList();
        return holding.isEmpty() ? List.of(arcs) : holding;
    }
}
