package dev.slackline.engines.multiway;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/** A value for some pairs of modules, listed under both: a limit on their distance, or a pull between them. */
public final class Links {
    /** A module's links are those from its start to the next module's. */
    final int[] starts;

    final int[] others;
    final double[] values;

    private Links(int[] starts, int[] others, double[] values) {
        this.starts = starts;
        this.others = others;
        this.values = values;
    }

    int modules() {
        return starts.length - 1;
    }

    Links contract(Clusters groups, DoubleBinaryOperator merge) {
        Builder builder = new Builder(groups.count);
        for (int module = 0; module < modules(); module++) {
            for (int link = starts[module]; link < starts[module + 1]; link++) {
                if (module < others[link]) {
                    builder.add(groups.of[module], groups.of[others[link]], values[link]);
                }
            }
        }
        return builder.build(merge);
    }

    /** Collects pairs in any order. */
    public static final class Builder {
        private final int modules;
        private final IntArrayList ends = new IntArrayList();
        private final DoubleArrayList values = new DoubleArrayList();

        public Builder(int modules) {
            this.modules = modules;
        }

        /** A module needs no link to itself, so that is dropped. */
        public Builder add(int a, int b, double value) {
            if (a != b) {
                ends.add(a);
                ends.add(b);
                values.add(value);
            }
            return this;
        }

        /** Takes what makes one value of two for the same pair. */
        public Links build(DoubleBinaryOperator merge) {
            int[] next = new int[modules + 1];
            ends.forEach(module -> next[module + 1]++);
            for (int module = 0; module < modules; module++) {
                next[module + 1] += next[module];
            }
            int[] sorted = new int[ends.size()];
            for (int end = 0; end < ends.size(); end++) {
                sorted[next[ends.getInt(end)]++] = end;
            }
            int[] starts = new int[modules + 1];
            int[] others = new int[ends.size()];
            double[] merged = new double[ends.size()];
            int[] seenAt = new int[modules];
            Arrays.fill(seenAt, -1);
            int count = 0;
            for (int module = 0, at = 0; module < modules; module++) {
                for (; at < next[module]; at++) {
                    int other = ends.getInt(sorted[at] ^ 1);
                    double value = values.getDouble(sorted[at] / 2);
                    if (seenAt[other] >= starts[module]) {
                        merged[seenAt[other]] = merge.applyAsDouble(merged[seenAt[other]], value);
                    } else {
                        seenAt[other] = count;
                        others[count] = other;
                        merged[count++] = value;
                    }
                }
                starts[module + 1] = count;
            }
            return new Links(starts, Arrays.copyOf(others, count), Arrays.copyOf(merged, count));
        }
    }
}
