package dev.slackline.server.cluster;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Kafka could not be reached or read. That is no fault of a request's, which must wait and not be refused. */
public final class ClusterException extends IOException {
    private static final long serialVersionUID = 1;

    public ClusterException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
