package dev.slackline.server.view;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.protocol.PinSlack;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Comparator;
import java.util.Locale;
import java.util.PriorityQueue;

/** The endpoints' slacks as a histogram and as a ranking. */
final class EndpointSlacks {
    private static final int MOST_BINS = 48;
    private static final int MOST_LISTED = 1000;
    private static final long LEAST_WIDTH_FS = 100;
    private static final double FS_PER_PS = 1000;

    private record Ranked(double slack, String name, int pin) {}

    private static final Comparator<Ranked> WORST_FIRST =
            Comparator.comparingDouble(Ranked::slack).thenComparing(Ranked::name);

    private final Analysis analysis;

    EndpointSlacks(Analysis analysis) {
        this.analysis = analysis;
    }

    /** Zero is always an edge, so that no bin holds both violations and slacks that are met. */
    Picture.Histogram histogram(int mode) {
        LongArrayList all = new LongArrayList();
        analysis.corners().slacks().forEach(mode, (pin, slack) -> all.add(Math.round(slack * FS_PER_PS)));
        long least = all.longStream().min().orElse(0);
        long most = all.longStream().max().orElse(0);
        long width = LEAST_WIDTH_FS;
        for (int step = 0; Math.floorDiv(most, width) - Math.floorDiv(least, width) >= MOST_BINS; step++) {
            // 1, 2, 5, 10 and so on.
            width = step % 3 == 1 ? width / 2 * 5 : width * 2;
        }
        long first = Math.floorDiv(least, width);
        int[] counts = new int[all.isEmpty() ? 0 : (int) (Math.floorDiv(most, width) - first + 1)];
        for (int index = 0; index < all.size(); index++) {
            counts[(int) (Math.floorDiv(all.getLong(index), width) - first)]++;
        }
        return new Picture.Histogram((double) width / FS_PER_PS, first, IntList.of(counts));
    }

    Picture.Ranking worst(int mode, String search, int count) {
        Slacks slacks = analysis.corners().slacks();
        Netlist netlist = analysis.design().netlist();
        String[] pieces = search.strip().toLowerCase(Locale.ROOT).split("\\*", -1);
        boolean searches = !search.isBlank();
        int most = Math.max(1, Math.min(count, MOST_LISTED));
        PriorityQueue<Ranked> kept = new PriorityQueue<>(WORST_FIRST.reversed());
        int[] matches = {0};
        slacks.forEach(mode, (pin, slack) -> {
            if (searches && !holds(netlist.pinName(pin).toLowerCase(Locale.ROOT), pieces)) {
                return;
            }
            matches[0]++;
            if (kept.size() < most || slack <= kept.element().slack()) {
                kept.add(new Ranked(slack, netlist.pinName(pin), pin));
            }
            if (kept.size() > most) {
                kept.remove();
            }
        });
        return new Picture.Ranking(
                matches[0],
                kept.stream()
                        .sorted(WORST_FIRST)
                        .map(end -> new PinSlack(end.name(), slacks.of(end.pin(), LATE), slacks.of(end.pin(), EARLY)))
                        .toList());
    }

    private static boolean holds(String name, String[] piecesInOrder) {
        int from = 0;
        for (String piece : piecesInOrder) {
            int at = name.indexOf(piece, from);
            if (at < 0) {
                return false;
            }
            from = at + piece.length();
        }
        return true;
    }
}
