package dev.slackline.engines.refinement;

import dev.slackline.engines.timing.graph.TruthTable;
import java.util.ArrayList;
import java.util.List;

/**
 * When a gate's output may change more than once. Liberty gives a cell's function and not its gates, so this answers for
 * every sum of prime products and every product of prime sums, with any delay on any wire. A function with a form that
 * names each input once, such as NAND or AOI, is taken to be that gate, which has only the function's own hazards.
 */
final class HazardRule {
    /** The primes of a wider function take too long to list. */
    static final int MOST_VARIABLES = 8;

    /**
     * What the inputs may do, as masks over the function's variables.
     *
     * @param low those that are 0 throughout; so too {@code high}
     */
    record Inputs(int low, int high, int rising, int falling, int pulsing) {}

    /** A product of the variables in {@code plain} and the inverses of those in {@code inverted}. Every cover has the essential ones. */
    private record Prime(int plain, int inverted, boolean essential) {
        boolean covers(int row) {
            return (plain & ~row) == 0 && (inverted & row) == 0;
        }
    }

    /** The primes of the function, of its inverse, or of each. */
    private final List<List<Prime>> forms;

    HazardRule(TruthTable function) {
        List<List<Prime>> both = List.of(primes(function, 1), primes(function, 0));
        forms = both.stream()
                .filter(HazardRule::namesEachOnce)
                .findFirst()
                .map(List::of)
                .orElse(both);
    }

    boolean mayPulse(Inputs inputs) {
        for (List<Prime> form : forms) {
            if (mayPulse(form, inputs)) {
                return true;
            }
        }
        return false;
    }

    /** A sum changes once at most if a product holds it at 1, or if all that can move in it move the same way. */
    private static boolean mayPulse(List<Prime> form, Inputs inputs) {
        int plain = 0;
        int inverted = 0;
        for (Prime prime : form) {
            if (((prime.plain() & ~inputs.high()) | (prime.inverted() & ~inputs.low())) == 0) {
                if (prime.essential()) {
                    return false;
                }
            } else if (((prime.plain() & inputs.low()) | (prime.inverted() & inputs.high())) == 0) {
                plain |= prime.plain();
                inverted |= prime.inverted();
            }
        }
        int up = (plain & inputs.rising()) | (inverted & inputs.falling());
        int down = (plain & inputs.falling()) | (inverted & inputs.rising());
        return ((plain | inverted) & inputs.pulsing()) != 0
                || (plain & inverted & (up | down)) != 0
                // One input that may go either way still goes only one.
                || (up != 0 && down != 0 && Integer.bitCount(up | down) > 1);
    }

    private static boolean namesEachOnce(List<Prime> form) {
        int named = 0;
        for (Prime prime : form) {
            if ((named & (prime.plain() | prime.inverted())) != 0) {
                return false;
            }
            named |= prime.plain() | prime.inverted();
        }
        return true;
    }

    private static List<Prime> primes(TruthTable function, int value) {
        int rows = 1 << function.size();
        List<Prime> primes = new ArrayList<>();
        for (int known = 0; known < rows; known++) {
            for (int ones = 0; ones <= known; ones++) {
                if ((ones & ~known) == 0 && isPrime(function, value, known, ones)) {
                    primes.add(new Prime(ones, known & ~ones, false));
                }
            }
        }
        for (int row = 0; row < rows; row++) {
            int each = row;
            List<Prime> covering =
                    primes.stream().filter(prime -> prime.covers(each)).toList();
            if (covering.size() == 1) {
                Prime only = covering.get(0);
                primes.set(primes.indexOf(only), new Prime(only.plain(), only.inverted(), true));
            }
        }
        return primes;
    }

    private static boolean isPrime(TruthTable function, int value, int known, int ones) {
        boolean prime = function.evaluate(known, ones) == value;
        for (int rest = known; prime && rest != 0; rest &= rest - 1) {
            int bit = Integer.lowestOneBit(rest);
            prime = function.evaluate(known & ~bit, ones & ~bit) != value;
        }
        return prime;
    }
}
