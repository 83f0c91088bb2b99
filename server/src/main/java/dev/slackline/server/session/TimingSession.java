package dev.slackline.server.session;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.protocol.ConditionState;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinChange;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import dev.slackline.server.view.Picture;
import dev.slackline.server.view.View;
import dev.slackline.server.view.Viewer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies each request as one transaction on the design's journal, and says what it did to the slacks. */
final class TimingSession implements Session {
    /** What a request has done so far. */
    private static final class Effects {
        final List<Op> ops = new ArrayList<>();
        boolean edited;

        void add(Op op) {
            if (!(op instanceof Op.Query)) {
                ops.add(op);
                edited |= op instanceof Op.Edit;
            }
        }
    }

    private final String name;
    private final Analysis analysis;
    private final Journal journal;
    private final Operations operations;
    private final Jobs jobs;
    private final List<String> loadWarnings;
    private final LastReports lastReports;
    private final Viewer viewer;
    // These three are replaced, never changed, within a request, so a refusal has only to put the old ones back.
    private Checkpoints checkpoints = Checkpoints.NO_CHECKPOINTS;
    private Conditions conditions = Conditions.NO_CONDITIONS;
    private Watches watches;
    private long revision;
    private int mostCheckpoints = Integer.MAX_VALUE;

    TimingSession(String name, Analysis analysis, boolean watchesEndpoints, JobRunner runner) {
        this.name = name;
        this.analysis = analysis;
        journal = analysis.design().journal();
        jobs = new Jobs(analysis, runner);
        operations = new Operations(analysis, jobs, () -> conditions);
        lastReports = new LastReports(analysis);
        loadWarnings = analysis.warnings().drain();
        watches = Watches.starting(analysis, watchesEndpoints);
        viewer = new Viewer(
                analysis,
                query -> query instanceof Op.GetPaths paths
                        ? PathAnswers.dataPaths(analysis, paths)
                        : operations.answer(query),
                () -> watches.namedPins());
    }

    @Override
    public Picture draw(View view, BooleanSupplier mayGoOn) {
        return viewer.draw(view, describe(null), mayGoOn);
    }

    @Override
    public Event.Opened describe(@Nullable String id) {
        return new Event.Opened(
                name,
                id,
                revision,
                operations.summary(LATE),
                operations.summary(EARLY),
                operations.cornerSummaries(),
                loadWarnings);
    }

    @Override
    public Answer answer(Request request, Supervisor supervisor) {
        Long expected = request.ifRevision();
        if (expected != null && expected != revision) {
            String message = "The request is for revision " + expected + ", but the session is at " + revision
                    + ". Look at the design again, then send it anew.";
            return refuse(request, new Problem("stale_revision", null, message));
        }
        Checkpoints checkpointsBefore = checkpoints;
        Conditions conditionsBefore = conditions;
        Watches watchesBefore = watches;
        List<@Nullable Result> results = new ArrayList<>(request.ops().size());
        Effects effects = new Effects();
        Result.PlatformPower powerBefore = PlatformAnswers.power(analysis);
        int index = 0;
        journal.begin();
        try {
            for (; index < request.ops().size(); index++) {
                jobs.check(request.ops(), index);
            }
            for (index = 0; index < request.ops().size(); index++) {
                results.add(perform(request, request.ops().get(index), supervisor, effects));
            }
        } catch (InputException refusal) {
            journal.abort();
            checkpoints = checkpointsBefore;
            conditions = conditionsBefore;
            watches = watchesBefore;
            operations.dropWarnings();
            return refuse(request, new Problem(refusal.code(), index, refusal.getMessage()));
        }
        journal.commit();
        journal.forgetBefore(checkpoints.oldest(journal.position()));
        revision += effects.edited ? 1 : 0;
        jobs.remember(results, revision);
        Summary setup = operations.summary(LATE);
        boolean mayDiffer = effects.edited || watches != watchesBefore;
        List<PinSlack> changes = mayDiffer ? watches.report() : List.of();
        List<PinChange> windows = mayDiffer ? lastReports.windows(watches) : List.of();
        List<ConditionState> states =
                effects.edited || conditions != conditionsBefore ? lastReports.conditions(conditions) : List.of();
        conditions = conditions.surviving(analysis.design().netlist());
        Result.PlatformPower power = PlatformAnswers.power(analysis);
        Event event = new Event.Applied(
                name,
                request.id(),
                revision,
                setup,
                operations.summary(EARLY),
                operations.cornerSummaries(),
                changes,
                windows,
                states,
                Objects.equals(power, powerBefore) ? null : power,
                results,
                operations.takeWarnings(),
                false);
        return new Answer(event, effects.ops);
    }

    private Answer refuse(Request request, Problem problem) {
        return new Answer(new Event.Rejected(name, request.id(), revision, problem), List.of());
    }

    private @Nullable Result perform(Request request, Op op, Supervisor supervisor, Effects effects) {
        if (op instanceof Op.Optimize optimize) {
            operations.putWarningsAside();
            Result.Proposal proposal = jobs.propose(optimize, revision, effects.edited, supervisor);
            if (proposal.applied()) {
                proposal.edits().forEach(edit -> perform(edit, effects));
            }
            return proposal;
        }
        if (op instanceof Op.Job && op instanceof Op.Query query) {
            return operations.answer(query, supervisor);
        }
        if (op instanceof Op.Apply apply) {
            jobs.editsOf(apply, revision, effects.edited).forEach(edit -> perform(edit, effects));
            return null;
        }
        return op instanceof Op.Cancel ? Jobs.cancelled(request, supervisor) : perform(op, effects);
    }

    private @Nullable Result perform(Op op, Effects effects) {
        effects.add(op);
        Checkpoints before = checkpoints;
        if (!steer(op)) {
            return operations.perform(op);
        }
        if (checkpoints.marks().size()
                > Math.max(mostCheckpoints, before.marks().size())) {
            throw new InputException(
                    "too_many_checkpoints",
                    "A session may have " + mostCheckpoints
                            + " checkpoints. Use drop_checkpoint, or an earlier one's name.");
        }
        return null;
    }

    /** Returns false for an operation that is the design's business and not the session's. */
    private boolean steer(Op op) {
        if (op instanceof Op.Checkpoint checkpoint) {
            checkpoints = checkpoints.with(checkpoint.name(), journal.position());
        } else if (op instanceof Op.Rollback rollback) {
            journal.undoTo(checkpoints.position(rollback.name()));
            checkpoints = checkpoints.upTo(rollback.name());
        } else if (op instanceof Op.DropCheckpoint drop) {
            checkpoints = checkpoints.without(drop.name());
        } else if (op instanceof Op.Watch watch) {
            watches = watches.with(watch);
        } else if (op instanceof Op.SetCondition condition) {
            conditions = conditions.with(analysis, condition);
        } else if (op instanceof Op.DropCondition drop) {
            conditions = conditions.without(drop.name());
        } else {
            return false;
        }
        return true;
    }

    @Override
    public void limitCheckpoints(int most) {
        mostCheckpoints = most;
    }

    @Override
    public SessionState save(List<Op> history) {
        Netlist netlist = analysis.design().netlist();
        List<Op> ops = Compaction.of(
                history, pin -> netlist.findPort(pin) != NONE ? "" : pin.substring(0, pin.lastIndexOf('/')));
        return new SessionState(
                revision,
                Stream.concat(ops.stream(), conditions.ops()).toList(),
                watches.heldBack(false),
                watches.heldBack(true));
    }

    @Override
    public void recover(SessionState saved, List<List<Op>> requests) {
        saved.ops().forEach(op -> replay(List.of(op)));
        revision = saved.revision();
        watches.holdBack(saved.heldBackEndpoints(), saved.heldBackPins());
        requests.forEach(this::replay);
        watches.report();
        lastReports.windows(watches);
        lastReports.conditions(conditions);
        operations.dropWarnings();
    }

    /** Times the design only while a threshold makes what is held back depend on each step. */
    private void replay(List<Op> ops) {
        if (ops.stream().anyMatch(Op.Watch.class::isInstance)) {
            watches.report();
        }
        for (Op op : ops) {
            if (!steer(op)) {
                operations.replay(op);
            }
        }
        journal.forgetBefore(checkpoints.oldest(journal.position()));
        conditions = conditions.surviving(analysis.design().netlist());
        revision += ops.stream().anyMatch(Op.Edit.class::isInstance) ? 1 : 0;
        if (watches.hasThreshold()) {
            watches.report();
        }
    }

    @Override
    public long revision() {
        return revision;
    }

    @Override
    public long pinsRetimed() {
        return analysis.corners().pinsTimed();
    }
}
