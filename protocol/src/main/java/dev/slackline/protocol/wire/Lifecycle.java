package dev.slackline.protocol.wire;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of the command header, and the bodies that go with them. They keep their order among requests. */
public final class Lifecycle {
    public static final String OPEN = "open";
    public static final String ATTACH = "attach";
    public static final String CLOSE = "close";

    private Lifecycle() {}

    /**
     * The body of {@code open}.
     *
     * @param id echoed in the closing event
     * @param files the design's, in any order
     * @param settings such as {@code top} or {@code analysis}
     */
    public record Open(
            @Nullable String id,
            List<StoredFile> files,
            @Nullable Map<String, String> settings) {}

    /** The body of {@code attach} and of {@code close}. */
    public record Plain(@Nullable String id) {}

    /**
     * An uploaded file.
     *
     * @param name tells the format by its extension, and is shown in messages; it is never a path
     * @param sha256 as the upload's reply gave it
     */
    public record StoredFile(String name, String sha256) {}
}
