package dev.slackline.server.testing;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionState;
import dev.slackline.server.session.Supervisor;
import dev.slackline.server.view.Picture;
import dev.slackline.server.view.View;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Stands in for the timer. Its setup slack is a digest of the nets made, in order, so a lost, repeated or reordered
 * edit shows. The net {@code bad} is refused, and {@code boom} throws after it has been counted. A job, alone
 * in its request, makes the net that its method names; {@code endless} goes on until it is stopped.
 */
public final class TallySession implements Session {
    private final String name;
    private final String source;
    private final CountDownLatch heldMayEnd;
    private final Runnable betweenSteps;
    private List<String> nets = new ArrayList<>();
    private long revision;

    TallySession(String name, String source, CountDownLatch heldMayEnd, Runnable betweenSteps) {
        this.betweenSteps = betweenSteps;
        this.heldMayEnd = heldMayEnd;
        this.name = name;
        this.source = source;
    }

    /** The setup slack after these nets are made. */
    public static double digest(List<String> nets) {
        return nets.hashCode();
    }

    @Override
    public Event.Opened describe(String id) {
        List<String> warnings = source.contains("odd") ? List.of("an odd file") : List.of();
        return new Event.Opened(name, id, revision, setup(), new Summary(null, 0, 0), List.of(), warnings);
    }

    @Override
    public Answer answer(Request request, Supervisor supervisor) {
        if (request.runsJob() && request.ops().get(0) instanceof Op.Optimize job) {
            for (int step = 0; step < 30 || job.method().equals("endless"); step++) {
                if (!supervisor.proceed("counting", step, 30)) {
                    Problem problem = new Problem("cancelled", 0, "Cancelled.");
                    return new Answer(new Event.Rejected(name, request.id(), revision, problem), List.of());
                }
                betweenSteps.run();
            }
            return answer(Request.of(new Op.MakeNet(job.method())).withId(request.id()), supervisor);
        }
        Event event = tally(request);
        return new Answer(
                event,
                request.ops().stream()
                        .filter(op ->
                                event instanceof Event.Applied && (op instanceof Op.Edit || op instanceof Op.Control))
                        .toList());
    }

    @Override
    public Picture draw(View view, BooleanSupplier mayGoOn) {
        return new Picture(revision, setup(), setup(), List.of(), List.of(), null, null, null, null, null, null, null);
    }

    private Event tally(Request request) {
        int before = nets.size();
        List<Result> results = new ArrayList<>();
        for (Op op : request.ops()) {
            if (op.equals(new Op.MakeNet("bad"))) {
                nets = new ArrayList<>(nets.subList(0, before));
                return new Event.Rejected(name, request.id(), revision, new Problem("bad_net", results.size(), "Bad."));
            }
            results.add(run(op));
        }
        revision += nets.size() > before ? 1 : 0;
        return new Event.Applied(
                name,
                request.id(),
                revision,
                setup(),
                new Summary(null, 0, 0),
                List.of(),
                List.of(),
                results,
                List.of());
    }

    private Result run(Op op) {
        if (op instanceof Op.MakeNet make) {
            nets.add(make.net());
            while (make.net().equals("held") && heldMayEnd.getCount() > 0) {
                LockSupport.parkNanos(10_000_000);
            }
            if (make.net().equals("boom")) {
                throw new IllegalStateException("boom");
            }
        } else if (op instanceof Op.Spef spef) {
            nets.add("spef" + spef.text().length());
        }
        return op instanceof Op.GetDesign ? new Result.FileText(source + nets) : null;
    }

    private Summary setup() {
        return new Summary(digest(nets), -nets.size(), nets.size());
    }

    @Override
    public void limitCheckpoints(int most) {
        // It keeps no checkpoints.
    }

    @Override
    public SessionState save(List<Op> history) {
        return new SessionState(revision, history, List.of(), List.of());
    }

    @Override
    public void recover(SessionState saved, List<List<Op>> requests) {
        saved.ops().forEach(this::run);
        revision = saved.revision();
        requests.forEach(ops -> apply(Request.of(ops)));
    }

    @Override
    public long revision() {
        return revision;
    }

    @Override
    public long pinsRetimed() {
        return 10L * nets.size();
    }
}
