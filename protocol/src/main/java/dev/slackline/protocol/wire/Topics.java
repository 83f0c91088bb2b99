package dev.slackline.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.Problem;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The topics that clients use, and the headers and keys of their records. */
public final class Topics {
    public static final String EDITS = "slackline.edits";
    public static final String EVENTS = "slackline.events";

    /** A header of the sender's choosing, which comes back on every record of the answer. */
    public static final String CORRELATION_HEADER = "slackline-correlation";

    /** A header that makes a record a command instead of a request. */
    public static final String COMMAND_HEADER = "slackline-command";

    /** A header that stands for the {@code client} field of a request that has none. */
    public static final String CLIENT_HEADER = "slackline-client";

    /**
     * A header on a request that is sent again: an offset of its partition, in decimal, at or before the first copy's. A
     * server that no longer remembers that far back then refuses the request, instead of perhaps applying it twice.
     */
    public static final String RESENT_HEADER = "slackline-resent";

    /** What {@link #RESENT_HEADER} must match. */
    public static final String RESENT_FORMAT = "[0-9]{1,18}";

    /** For the headers whose value the sender chooses. */
    public static final int MOST_HEADER_BYTES = 256;

    public static final int MOST_REQUEST_BYTES = 32 << 20;

    /** Leaves room for a request's key, headers and framing. */
    public static final int MOST_RECORD_BYTES = MOST_REQUEST_BYTES + (1 << 20);

    private Topics() {}

    /** The partition that holds a session's records on every topic: the choice of Java's default partitioner. */
    public static int partitionOf(String session, int partitions) {
        return Utils.toPositive(Utils.murmur2(session.getBytes(UTF_8))) % partitions;
    }

    /** The text of a record's last header of that name. */
    public static @Nullable String header(Headers headers, String name) {
        Header header = headers.lastHeader(name);
        return header == null || header.value() == null ? null : new String(header.value(), UTF_8);
    }

    /** The refusal of a request that is over a limit. */
    public static Problem tooLarge(long bytes, int limit) {
        return new Problem(
                Codes.TOO_LARGE,
                null,
                "The request takes " + bytes + " bytes, and the limit is " + limit + ". Split it into several.");
    }
}
