package dev.slackline.engines.timing.arrival;

import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.delay.Response;
import org.jspecify.annotations.Nullable;

/** What one thread needs to work out delays without allocating. */
final class Workspace {
    final Load load = new Load();
    final Response gate = new Response();
    final Load wireLoad = new Load();
    final Response wire = new Response();

    /** Made when a gate first needs it. */
    @Nullable
    Races races;
}
