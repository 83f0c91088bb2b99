package dev.slackline.server.session;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import java.util.List;
import java.util.Map;

/** Opens sessions on the timer. */
public final class TimingSessionFactory implements SessionFactory {
    private final LibraryCache libraries;
    private final JobRunner jobs;

    /** Takes where its sessions share parsed libraries. */
    public TimingSessionFactory(LibraryCache libraries) {
        this(libraries, Methods.ALL);
    }

    /** With other methods than Slackline's own. */
    public TimingSessionFactory(LibraryCache libraries, List<Method> methods) {
        this.libraries = libraries;
        jobs = new JobRunner(methods);
    }

    @Override
    public JobRunner jobs() {
        return jobs;
    }

    @Override
    public Session open(String name, List<SourceFile> files, Map<String, String> settings) {
        Settings parsed = Settings.parse(settings);
        return new TimingSession(name, Analysis.open(files, parsed, libraries), parsed.watchesEndpoints(), jobs);
    }
}
