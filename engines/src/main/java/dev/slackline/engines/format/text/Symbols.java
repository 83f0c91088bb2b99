package dev.slackline.engines.format.text;

import java.util.Arrays;

/** Numbers the distinct words of a file from 0 up, so that a word seen before costs no new string. */
public final class Symbols {
    private String[] names = new String[256];
    /** A word's hash in the upper half and its number plus one in the lower, or 0. */
    private long[] buckets = new long[512];

    private int size;

    public String name(int symbol) {
        return names[symbol];
    }

    public int intern(byte[] bytes, int from, int to) {
        int hash = 0;
        int signs = 0;
        for (int at = from; at < to; at++) {
            hash = 31 * hash + bytes[at];
            signs |= bytes[at];
        }
        if (signs < 0) {
            return intern(TextFiles.decode(bytes, from, to));
        }
        int at = home(hash);
        for (long entry = buckets[at]; entry != 0; entry = buckets[at]) {
            if ((int) (entry >> 32) == hash && spells(names[(int) entry - 1], bytes, from, to)) {
                return (int) entry - 1;
            }
            at = (at + 1) & (buckets.length - 1);
        }
        return add(at, hash, TextFiles.decode(bytes, from, to));
    }

    public int intern(String name) {
        int at = probe(name);
        return buckets[at] != 0 ? (int) buckets[at] - 1 : add(at, name.hashCode(), name);
    }

    /** The word's number, or -1. */
    public int find(String name) {
        return (int) buckets[probe(name)] - 1;
    }

    private int probe(String name) {
        int at = home(name.hashCode());
        while (buckets[at] != 0 && !names[(int) buckets[at] - 1].equals(name)) {
            at = (at + 1) & (buckets.length - 1);
        }
        return at;
    }

    private int add(int bucket, int hash, String name) {
        if (size == names.length) {
            names = Arrays.copyOf(names, 2 * size);
        }
        names[size++] = name;
        buckets[bucket] = (long) hash << 32 | size;
        if (3L * size > 2L * buckets.length) {
            long[] old = buckets;
            buckets = new long[2 * old.length];
            for (long entry : old) {
                if (entry != 0) {
                    int at = home((int) (entry >> 32));
                    while (buckets[at] != 0) {
                        at = (at + 1) & (buckets.length - 1);
                    }
                    buckets[at] = entry;
                }
            }
        }
        return size - 1;
    }

    private int home(int hash) {
        return (hash * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(buckets.length - 1);
    }

    private static boolean spells(String word, byte[] bytes, int from, int to) {
        if (word.length() != to - from) {
            return false;
        }
        for (int at = from; at < to; at++) {
            if (word.charAt(at - from) != bytes[at]) {
                return false;
            }
        }
        return true;
    }
}
