package dev.slackline.server.demo;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.ClientException;
import dev.slackline.protocol.client.RejectedException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;

/** Keeps the dashboard alive: a placer and a test generator go on at a pace that the eye can follow, each in its own session. */
final class Encore {
    private static final long STEP_MS = 300;
    private static final long BETWEEN_ROUNDS_MS = 1500;

    /** Lets a step be seen. */
    interface Pace {
        void pause() throws InterruptedException;
    }

    /** Edits from the state of the checkpoint, until it has no more to do. */
    interface Round {
        void play(Channel session, Pace pace) throws InterruptedException;
    }

    private final PrintStream out;
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean stopped;

    Encore(PrintStream out) {
        this.out = out;
    }

    /** Takes the channel, and closes it. */
    synchronized void repeat(Channel session, Round round) {
        Thread thread = new Thread(() -> run(session, round), "slackline-demo");
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    private void run(Channel session, Round round) {
        String name = session.opened().session();
        try (session) {
            session.apply(new Op.Checkpoint("round"));
            while (!stopped) {
                try {
                    round.play(session, () -> Thread.sleep(STEP_MS));
                } catch (RejectedException e) {
                    // Someone has edited the design from the dashboard. The next round starts clean.
                    out.println(name + ": " + e.getMessage());
                }
                Thread.sleep(BETWEEN_ROUNDS_MS);
                session.apply(new Op.Rollback("round"));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RejectedException | ClientException | CompletionException e) {
            if (!stopped) {
                out.println(name + " gets no more edits: " + e.getMessage());
            }
        }
    }

    synchronized void stop() {
        stopped = true;
        threads.forEach(Thread::interrupt);
    }
}
