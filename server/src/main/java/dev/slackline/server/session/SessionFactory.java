package dev.slackline.server.session;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.JobRunner;
import java.util.List;
import java.util.Map;

/** Opens sessions. Any thread may call it. */
public interface SessionFactory {
    /**
     * Reads the files and times the design.
     *
     * @param settings a setting that names a file ({@code min_lib}, {@code max_lib}) holds the name of one of
     *     {@code files}
     * @throws InputException if a file or a setting is wrong
     */
    Session open(String name, List<SourceFile> files, Map<String, String> settings);

    /** What its sessions' {@code optimize} can run. */
    default JobRunner jobs() {
        return new JobRunner(List.of());
    }
}
