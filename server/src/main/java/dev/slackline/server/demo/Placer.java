package dev.slackline.server.demo;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import dev.slackline.protocol.client.Channel;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * A timing-driven placer in three requests a step: the cells on the worst paths, each one's Pyramids move, and what the
 * timer makes of those moves. It sends the best, and leaves legalising to others.
 */
final class Placer {
    private static final int ROUNDS = 4;
    private static final int MOVES_IN_A_ROUND = 10;
    private static final int PATHS = 4;
    private static final int SHAKEN_CELLS = 4;

    private final Channel session;
    private final PrintStream out;
    private Summary setup;

    Placer(Channel session, PrintStream out) {
        this.session = session;
        this.out = out;
        setup = session.opened().setup();
    }

    static String describe(Summary setup) {
        return String.format(Locale.ROOT, "worst slack %6.1f ps, TNS %8.1f ps", setup.worstSlack(), setup.tns());
    }

    void run() {
        int moves = 0;
        for (int round = 0; round < ROUNDS; round++) {
            int changes = 0;
            int before = moves;
            for (Event.Applied event; moves < before + MOVES_IN_A_ROUND && (event = step()) != null; moves++) {
                changes += event.changes().size();
            }
            if (moves == before) {
                return;
            }
            out.printf(
                    Locale.ROOT, "placer %3d moves, %3d slack changes: %s%n", moves - before, changes, describe(setup));
        }
    }

    /** Throws a few critical cells to where others belong, so that no two rounds are alike, and then does what it can. */
    void shakeAndRepair(Random random, Encore.Pace pace) throws InterruptedException {
        List<Result.OptimalRegion> regions = regions();
        for (int shaken = 0; shaken < SHAKEN_CELLS && !regions.isEmpty(); shaken++) {
            Op.Move from = regions.get(random.nextInt(regions.size())).move();
            Op.Move to = regions.get(random.nextInt(regions.size())).move();
            setup = session.apply(new Op.Move(from.instance(), to.x(), to.y())).setup();
            pace.pause();
        }
        while (step() != null) {
            pace.pause();
        }
    }

    /** Of the cells on the worst paths. */
    private List<Result.OptimalRegion> regions() {
        Result.Paths worst = (Result.Paths) requireNonNull(
                session.apply(new Op.GetPaths(PATHS, null, null)).results().get(0));
        List<Op> questions = worst.paths().stream()
                .flatMap(path -> path.stages().stream())
                .filter(stage -> stage.cell() != null)
                .map(stage -> stage.pin().substring(0, stage.pin().lastIndexOf('/')))
                .distinct()
                .<Op>map(cell -> new Op.GetOptimalRegion(cell, "dp"))
                .toList();
        return session.apply(Request.of(questions)).results().stream()
                .map(result -> (Result.OptimalRegion) requireNonNull(result))
                .toList();
    }

    /** Returns the event of the move that it made, or {@code null} if none helps. */
    private Event.@Nullable Applied step() {
        List<Op.Alternative> moves = regions().stream()
                .filter(region -> region.predictedSlack() > region.slack())
                .map(region -> new Op.Alternative(List.of(region.move())))
                .toList();
        Event.Applied tried = session.apply(new Op.WhatIf(moves));
        List<Result.Outcome> outcomes =
                ((Result.Outcomes) requireNonNull(tried.results().get(0))).outcomes();
        Op.Alternative best = null;
        for (int index = 0; index < moves.size(); index++) {
            Summary after = requireNonNull(outcomes.get(index).setup());
            if (after.tns() > setup.tns()
                    && requireNonNull(after.worstSlack())
                            >= requireNonNull(tried.setup().worstSlack())) {
                best = moves.get(index);
                setup = after;
            }
        }
        return best == null ? null : session.apply(Request.of(best.ops()).onlyAtRevision(tried.revision()));
    }
}
