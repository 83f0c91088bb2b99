package dev.slackline.server.session;

import dev.slackline.engines.job.Monitor;

/** Whoever hands a session a request: it hears of the request's jobs, may stop them, and knows what a cancel has stopped. */
@FunctionalInterface
public interface Supervisor extends Monitor {
    Supervisor ABSENT = (stage, done, total) -> true;

    /** If the request is a cancel, how many jobs it stopped while it waited for its turn. */
    default int jobsStopped() {
        return 0;
    }
}
