package dev.slackline.loadtest.atpg;

import dev.slackline.engines.atpg.PatternGenerator;
import dev.slackline.engines.atpg.Target;
import dev.slackline.engines.atpg.Verdict;
import java.util.List;
import java.util.Locale;

/** Totals over test generation runs, with the time of their decisions apart from what each target costs to set up. */
final class Campaign {
    private int detected;
    private int undetectable;
    private int aborted;
    private long decisions;
    private long decisionNanos;
    private long nanos;
    private int target;
    private int steps;
    private long lastStep;

    Campaign(PatternGenerator generator, List<Target> targets, PatternGenerator.Effort effort) {
        target = -1;
        long start = System.nanoTime();
        for (Verdict verdict : generator.run(targets, effort, this::step)) {
            detected += verdict.test() != null ? 1 : 0;
            undetectable += verdict.outcome().isProof() ? 1 : 0;
        }
        aborted = targets.size() - detected - undetectable;
        nanos = System.nanoTime() - start;
    }

    /** A target's first step comes before its set-up, and its second before the first decision. */
    private void step(int number) {
        long now = System.nanoTime();
        steps = number == target ? steps + 1 : 0;
        target = number;
        decisions += steps > 1 ? 1 : 0;
        decisionNanos += steps > 1 ? now - lastStep : 0;
        lastStep = now;
    }

    void add(Campaign other) {
        detected += other.detected;
        undetectable += other.undetectable;
        aborted += other.aborted;
        decisions += other.decisions;
        decisionNanos += other.decisionNanos;
        nanos += other.nanos;
    }

    /** This run's figures, each followed by that of the one without refinement. */
    String beside(String label, Campaign without) {
        String cost = decisions == 0 || without.decisions == 0
                ? ""
                : String.format(Locale.ROOT, "%.0f / %.0f", microseconds(), without.microseconds());
        return String.format(
                Locale.ROOT,
                "| %s | %d / %d | %d / %d | %d / %d | %.1f%% / %.1f%% | %s | %.1f / %.1f |",
                label,
                detected,
                without.detected,
                undetectable,
                without.undetectable,
                aborted,
                without.aborted,
                decided(),
                without.decided(),
                cost,
                nanos / 1e9,
                without.nanos / 1e9);
    }

    private double decided() {
        return 100.0 * (detected + undetectable) / (detected + undetectable + aborted);
    }

    private double microseconds() {
        return decisionNanos / 1e3 / decisions;
    }
}
