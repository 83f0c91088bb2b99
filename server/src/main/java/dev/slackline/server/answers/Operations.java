package dev.slackline.server.answers;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.job.Monitor;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the code for an operation on one design. {@link Catalog} fills it. */
public final class Operations {
    /** Answers a query that may take long, and tells the monitor of each step. */
    @FunctionalInterface
    interface JobAnswer<T> {
        Result answer(Analysis analysis, T query, Monitor monitor);
    }

    private record Edit(Consumer<Op> make, Consumer<Op> replay) {}

    private final Analysis analysis;
    private final Map<Class<?>, Edit> edits = new HashMap<>();
    private final Map<Class<?>, BiFunction<Op, Monitor, Result>> queries = new HashMap<>();
    private final Map<Class<?>, Consumer<Op>> checks = new HashMap<>();

    Operations(Analysis analysis) {
        this.analysis = analysis;
    }

    <T extends Op.Edit> void edit(Class<T> type, Consumer<T> make) {
        edit(type, make, make);
    }

    /** For an edit whose checks need the design timed, which a recovery must not wait for or depend on. */
    <T extends Op.Edit> void edit(Class<T> type, Consumer<T> make, Consumer<T> unchecked) {
        edits.put(type, new Edit(op -> make.accept(type.cast(op)), op -> unchecked.accept(type.cast(op))));
    }

    public <T extends Op.Query> void query(Class<T> type, BiFunction<Analysis, T, Result> answer) {
        queries.put(type, (op, monitor) -> answer.apply(analysis, type.cast(op)));
    }

    /** For a query that tries edits, which are undone with their warnings. */
    <T extends Op.Query> void trial(Class<T> type, BiFunction<Analysis, T, Result> answer) {
        queries.put(type, (op, monitor) -> analysis.trial(() -> answer.apply(analysis, type.cast(op))));
    }

    /** As {@link #trial}, with progress and a way to cancel. */
    <T extends Op.Query & Op.Job> void job(Class<T> type, JobAnswer<T> job) {
        queries.put(type, (op, monitor) -> analysis.trial(() -> job.answer(analysis, type.cast(op), monitor)));
    }

    /** With a check of its fields, made before the request's first job has taken any time. */
    <T extends Op.Query & Op.Job> void job(Class<T> type, JobAnswer<T> job, Consumer<T> check) {
        job(type, job);
        checks.put(type, op -> check.accept(type.cast(op)));
    }

    /** Refuses what can be refused without a look at the design. */
    public void check(Op op) {
        Consumer<Op> check = checks.get(op.getClass());
        if (check != null) {
            check.accept(op);
        }
    }

    /** Makes an edit, or answers a query. On an {@link InputException} the caller must undo the journal. */
    public @Nullable Result perform(Op op, Monitor monitor) {
        if (op instanceof Op.Query query) {
            return answer(query, monitor);
        }
        find(edits, op).make().accept(op);
        analysis.corners().checkLogic();
        return null;
    }

    public Result answer(Op.Query query, Monitor monitor) {
        return find(queries, query).apply(query, monitor);
    }

    /** Makes an edit that was accepted before, and leaves the logic and the timing to catch up later. */
    public void replay(Op op) {
        find(edits, op).replay().accept(op);
    }

    private static <T> T find(Map<Class<?>, T> table, Op op) {
        return requireNonNull(table.get(op.getClass()), () -> op.getClass() + " has no line in Catalog");
    }
}
