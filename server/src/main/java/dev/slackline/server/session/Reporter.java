package dev.slackline.server.session;

import dev.slackline.engines.job.CurvePoint;
import dev.slackline.engines.job.Monitor;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Result;
import dev.slackline.server.answers.JobAnswers;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns a job's steps into progress events. For the job's thread. */
public final class Reporter implements Monitor {
    private final String session;
    private final @Nullable String id;
    private final Predicate<Event.Progress> listener;
    private List<Result.CurvePoint> points = List.of();

    /** The listener hears of every step, and says whether the job may go on. */
    public Reporter(String session, @Nullable String id, Predicate<Event.Progress> listener) {
        this.session = session;
        this.id = id;
        this.listener = listener;
    }

    @Override
    public boolean proceed(String stage, int done, int total) {
        return listener.test(new Event.Progress(session, id, stage, done, total, points));
    }

    @Override
    public void found(List<CurvePoint> curve) {
        points = curve.stream().map(point -> JobAnswers.point(point, List.of())).toList();
    }
}
