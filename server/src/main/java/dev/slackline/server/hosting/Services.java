package dev.slackline.server.hosting;

import dev.slackline.server.cluster.TopicLogs;
import dev.slackline.server.files.Uploads;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.metrics.Metrics;
import dev.slackline.server.session.SessionFactory;

/** What every session on a server shares. */
public record Services(TopicLogs logs, SessionFactory factory, Uploads uploads, Metrics metrics, ServerLimits limits) {}
