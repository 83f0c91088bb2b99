package dev.slackline.server.answers;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Result;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers {@code what_if}. */
final class WhatIfAnswers {
    private final Operations operations;

    WhatIfAnswers(Operations operations) {
        this.operations = operations;
    }

    Result outcomes(Analysis analysis, Op.WhatIf query) {
        for (Op.Alternative alternative : query.alternatives()) {
            if (!alternative.ops().stream().allMatch(WhatIfAnswers::canBeTried)) {
                throw new InputException(
                        Refusal.BAD_FIELD,
                        "An alternative may hold edits and queries, but no checkpoint, rollback, watch, set_condition, what_if, job, apply or cancel. Send those apart from it.");
            }
        }
        return new Result.Outcomes(query.alternatives().stream()
                .map(alternative -> attempt(analysis, alternative))
                .toList());
    }

    private static boolean canBeTried(Op op) {
        return (op instanceof Op.Edit || op instanceof Op.Query)
                && !(op instanceof Op.Rollback
                        || op instanceof Op.Apply
                        || op instanceof Op.WhatIf
                        || op instanceof Op.Job);
    }

    private Result.Outcome attempt(Analysis analysis, Op.Alternative alternative) {
        Journal journal = analysis.design().journal();
        long start = journal.position();
        List<@Nullable Result> results = new ArrayList<>();
        try {
            for (Op op : alternative.ops()) {
                results.add(operations.perform(op, Monitor.NOBODY));
            }
            Slacks slacks = analysis.corners().slacks();
            return new Result.Outcome(
                    SlackAnswers.summary(slacks, LATE), SlackAnswers.summary(slacks, EARLY), results, null);
        } catch (InputException refusal) {
            return new Result.Outcome(
                    null, null, List.of(), new Problem(refusal.code(), results.size(), refusal.getMessage()));
        } finally {
            journal.undoTo(start);
        }
    }
}
