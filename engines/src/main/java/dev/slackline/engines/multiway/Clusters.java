package dev.slackline.engines.multiway;

import dev.slackline.engines.numeric.DisjointSets;
import java.util.Arrays;

/** Modules gathered into groups that move as one. The groups are numbered in the order of their first members. */
final class Clusters {
    final int[] of;
    final int count;

    /** Takes, for each module, a member that stands for its group. */
    Clusters(int[] leaders) {
        int[] numbers = new int[leaders.length];
        Arrays.fill(numbers, -1);
        of = new int[leaders.length];
        int next = 0;
        for (int module = 0; module < of.length; module++) {
            if (numbers[leaders[module]] < 0) {
                numbers[leaders[module]] = next++;
            }
            of[module] = numbers[leaders[module]];
        }
        count = next;
    }

    /** The super-nodes: modules whose limit is less than any two slots are apart. */
    static Clusters inseparable(AssignmentProblem problem, Links limits) {
        DisjointSets sets = new DisjointSets();
        sets.add(problem.modules);
        for (int module = 0; module < problem.modules; module++) {
            for (int link = limits.starts[module]; link < limits.starts[module + 1]; link++) {
                if (limits.values[link] < problem.nearest) {
                    sets.join(module, limits.others[link]);
                }
            }
        }
        int[] leaders = new int[problem.modules];
        Arrays.setAll(leaders, sets::root);
        return new Clusters(leaders);
    }

    /** From a slot for each group to one for each module. */
    int[] spread(int[] slots) {
        int[] spread = new int[of.length];
        Arrays.setAll(spread, module -> slots[of[module]]);
        return spread;
    }

    /** Gives each group the slot of one of its members. */
    int[] gather(int[] slots) {
        int[] gathered = new int[count];
        for (int module = 0; module < of.length; module++) {
            gathered[of[module]] = slots[module];
        }
        return gathered;
    }
}
