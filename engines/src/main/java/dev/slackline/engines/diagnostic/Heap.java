package dev.slackline.engines.diagnostic;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.Comparator;

/**
 * Refuses to let designs fill the heap. An {@link OutOfMemoryError} may strike any thread, so a process that holds
 * several designs sets a limit, and the one that would pass it fails alone. There is none until then. Thread-safe.
 */
public final class Heap {
    /** After this a design may be half changed, and must be dropped. */
    public static final class Full extends RuntimeException {
        private static final long serialVersionUID = 1;

        Full() {
            super("The heap is at its limit");
        }
    }

    /** Forced collections take at most one part in this many of the time. */
    private static final int REST_FACTOR = 5;

    private static final int ASKS_EVERY = 1024;
    private static final double NEAR = 0.9;

    private static volatile double limit = Double.POSITIVE_INFINITY;
    private static long nextCollection = System.nanoTime();

    private Heap() {}

    /** Takes a share of the old generation, where designs live. */
    public static void limitTo(double ratio) {
        limit = ratio;
    }

    /** Garbage included. */
    public static double usedRatio() {
        return ratioWith(0);
    }

    /** Whether this much more would fit. It collects garbage before it says no, unless it has just done so. */
    public static boolean hasRoomFor(long bytes) {
        return Double.isInfinite(limit) || ratioWith(bytes) <= limit || fitsAfterCollecting(bytes);
    }

    /** Whether it is time to free what can be freed. */
    public static boolean isNearLimit() {
        return Double.isFinite(limit) && usedRatio() > NEAR * limit;
    }

    /** Throws {@link Full} unless this much more would fit. */
    public static void reserve(long bytes) {
        if (!hasRoomFor(bytes)) {
            throw new Full();
        }
    }

    /** For a loop that makes small objects: takes its count. */
    public static void reserveNowAndThen(int count) {
        if (count % ASKS_EVERY == ASKS_EVERY - 1) {
            reserve(0);
        }
    }

    /** Tells it that much has become garbage. */
    public static synchronized void released() {
        nextCollection = System.nanoTime();
    }

    private static synchronized boolean fitsAfterCollecting(long bytes) {
        long start = System.nanoTime();
        if (start - nextCollection >= 0) {
            System.gc();
            nextCollection = start + REST_FACTOR * (System.nanoTime() - start);
        }
        return ratioWith(bytes) <= limit;
    }

    private static double ratioWith(long bytes) {
        MemoryUsage usage = OldGeneration.POOL.getUsage();
        return (double) (usage.getUsed() + bytes)
                / (usage.getMax() > 0 ? usage.getMax() : Runtime.getRuntime().maxMemory());
    }

    /** Apart, because loading the management classes would slow the start of every command. */
    private static final class OldGeneration {
        /** Of the heap's pools, only those for objects that last support a usage threshold. */
        static final MemoryPoolMXBean POOL = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .max(Comparator.comparing(MemoryPoolMXBean::isUsageThresholdSupported)
                        .thenComparing(pool -> pool.getName().contains("Old")))
                .orElseThrow();
    }
}
