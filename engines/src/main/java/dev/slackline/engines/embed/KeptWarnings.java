package dev.slackline.engines.embed;

import dev.slackline.engines.analysis.Analysis;
import java.util.ArrayList;
import java.util.List;

/** Holds warnings until the caller takes them, apart from those of edits that are undone. */
final class KeptWarnings {
    /** Later ones are only counted, so that a caller who never looks does not run out of memory. */
    private static final int MOST = 1000;

    private final Analysis analysis;
    private final List<String> kept = new ArrayList<>();
    private long beyond;
    private long taken;

    KeptWarnings(Analysis analysis) {
        this.analysis = analysis;
    }

    /** Keeps those raised so far, and returns a mark for {@link #discardSince}. */
    long mark() {
        for (String warning : analysis.warnings().drain()) {
            if (kept.size() < MOST) {
                kept.add(warning);
            } else {
                beyond++;
            }
        }
        return taken + kept.size() + beyond;
    }

    void discardSince(long mark) {
        analysis.warnings().drain();
        long earlier = Math.max(0, mark - taken);
        kept.subList((int) Math.min(earlier, kept.size()), kept.size()).clear();
        beyond = earlier - kept.size();
    }

    List<String> take() {
        taken = mark();
        if (beyond > 0) {
            kept.add("... and " + beyond + " more warnings. Take them more often to see them all.");
        }
        List<String> all = List.copyOf(kept);
        kept.clear();
        beyond = 0;
        return all;
    }
}
