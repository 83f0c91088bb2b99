package dev.slackline.server.cli;

import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.server.limits.Limit;
import java.util.Iterator;
import java.util.stream.Stream;

/** The words that a shell offers for an argument. Picocli makes these for every command, but only completion reads them. */
public final class Candidates {
    private Candidates() {}

    private static Iterator<String> keys(Stream<String> names) {
        return names.distinct().map(name -> name + "=").iterator();
    }

    public static final class SettingKeys implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return keys(Settings.NAMES.stream());
        }
    }

    static final class LimitKeys implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return keys(Stream.of(Limit.values()).map(Limit::key));
        }
    }

    static final class MethodNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Methods.ALL.stream().map(Method::name).iterator();
        }
    }

    static final class OptionKeys implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return keys(Methods.ALL.stream()
                    .flatMap(method -> JobRunner.options(method).stream())
                    .map(Option::name));
        }
    }
}
