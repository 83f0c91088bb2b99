package dev.slackline.server.limits;

import dev.slackline.protocol.json.RequestReader;
import dev.slackline.protocol.wire.Topics;
import java.util.Locale;

/** A limit that {@code serve --limit} can set, under its name in lower case. */
public enum Limit {
    REQUEST_BYTES(Topics.MOST_REQUEST_BYTES, 1024, Topics.MOST_REQUEST_BYTES),
    JSON_DEPTH(RequestReader.USUAL_DEPTH, 8, 1000),
    OPERATIONS(100_000, 1, Integer.MAX_VALUE),
    UPLOAD_BYTES(4L << 30, 1, Long.MAX_VALUE),
    SESSIONS(1000, 1, Integer.MAX_VALUE),
    CHECKPOINTS(1000, 1, Integer.MAX_VALUE),
    HEAP_PERCENT(85, 1, 100),
    /** How many requests of a session are remembered, for those that are sent again. */
    RECEIPTS(8192, 1, 1 << 24),
    /** A request's jobs are stopped after this long. */
    JOB_SECONDS(3600, 1, Integer.MAX_VALUE),
    /** A session is put away after this long without a request. */
    IDLE_SECONDS(600, 1, Integer.MAX_VALUE),
    /** A partition is trimmed when its requests and journal have grown by this much. */
    JOURNAL_BYTES(32 << 20, 1024, Long.MAX_VALUE),
    /** What waits in the heap for one session. The rest stays in Kafka. */
    BACKLOG_BYTES(4 << 20, 1024, 1 << 30),
    /** An upload that no session uses is deleted after this long. */
    UPLOAD_SECONDS(3600, 2, Integer.MAX_VALUE);

    final long usual;
    final long least;
    final long most;

    Limit(long usual, long least, long most) {
        this.usual = usual;
        this.least = least;
        this.most = most;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
