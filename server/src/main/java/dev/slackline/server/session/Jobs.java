package dev.slackline.server.session;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.server.answers.JobAnswers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A session's jobs, and the last proposal that one of them made and did not apply. */
final class Jobs {
    /** Its edits are let go once the design has changed. */
    private record Held(String name, long revision, List<Op.Edit> edits, List<Result.CurvePoint> points) {}

    private final Analysis analysis;
    private final JobRunner runner;
    private @Nullable Held held;

    Jobs(Analysis analysis, JobRunner runner) {
        this.analysis = analysis;
        this.runner = runner;
    }

    /** Refuses what it can of an {@code optimize} before the request's first job has taken any time. */
    void check(List<Op> ops, int index) {
        if (ops.get(index) instanceof Op.Optimize optimize) {
            runner.check(optimize.method(), optimize.options());
            if (!applies(optimize) && ops.subList(index, ops.size()).stream().anyMatch(Jobs::edits)) {
                throw new InputException(
                        Refusal.BAD_FIELD,
                        "An edit after this optimize would make its proposal stale. Send the edit first, or set apply.");
            }
        }
    }

    /**
     * Changes nothing.
     *
     * @param revision the one that the request found
     * @param edited whether the request has edited the design so far
     */
    Result.Proposal propose(Op.Optimize optimize, long revision, boolean edited, Monitor monitor) {
        Proposal proposal = runner.run(analysis, optimize.method(), optimize.options(), monitor);
        boolean applies = applies(optimize);
        return JobAnswers.proposal(optimize.method(), edited && !applies ? revision + 1 : revision, applies, proposal);
    }

    /** Takes the results of a request that has been applied, and the revision after it. */
    void remember(List<@Nullable Result> results, long revision) {
        for (Result result : results) {
            if (result instanceof Result.Proposal proposal && proposal.proposal() != null) {
                held = new Held(proposal.proposal(), proposal.revision(), proposal.edits(), proposal.points());
            }
        }
        if (held != null
                && held.revision() != revision
                && !(held.edits().isEmpty() && held.points().isEmpty())) {
            held = new Held(held.name(), held.revision(), List.of(), List.of());
        }
    }

    /** Takes the rest as {@link #propose} does. */
    List<Op.Edit> editsOf(Op.Apply apply, long revision, boolean edited) {
        if (held == null || !held.name().equals(apply.proposal())) {
            throw new InputException(
                    Refusal.UNKNOWN_PROPOSAL,
                    "The session does not hold that proposal. It keeps only its last one, and none once it has been restored or put away. Send the proposal's edits, or optimize again.");
        }
        if (edited || held.revision() != revision) {
            throw new InputException(
                    Refusal.STALE_REVISION,
                    "The proposal is for revision " + held.revision()
                            + ", and the design has been edited since. Optimize again.");
        }
        Integer point = apply.point();
        if (point != null && (point < 0 || point >= held.points().size())) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "point is " + point + ", and the proposal has "
                            + held.points().size() + " points. Count them from 0, or leave it out.");
        }
        return point == null ? held.edits() : held.points().get(point).edits();
    }

    /** By its turn, a cancel has done all that it will. */
    static Result cancelled(Request request, Supervisor supervisor) {
        Op.Cancel cancel = Cancels.cancelIn(request);
        if (cancel == null) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "A cancel acts ahead of its turn, so send it with no other operation and no if_revision.");
        }
        if (supervisor.jobsStopped() == 0) {
            throw new InputException(
                    Refusal.UNKNOWN_JOB,
                    "This cancel found no job" + (cancel.job() == null ? "" : " with that id")
                            + " to stop. One that was sent before it has ended: its own closing event says how.");
        }
        return new Result.Cancelled(supervisor.jobsStopped());
    }

    private static boolean applies(Op.Optimize optimize) {
        return Boolean.TRUE.equals(optimize.apply());
    }

    private static boolean edits(Op op) {
        return op instanceof Op.Edit || (op instanceof Op.Optimize optimize && applies(optimize));
    }
}
