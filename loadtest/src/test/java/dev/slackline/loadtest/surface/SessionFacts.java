package dev.slackline.loadtest.surface;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.atpg.Verdict;
import dev.slackline.engines.constraints.PathException;
import dev.slackline.engines.design.DieLayout;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.Figures;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.margins.LowestSupply;
import dev.slackline.engines.margins.Parameter;
import dev.slackline.engines.motions.Heading;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.placement.Legality;
import dev.slackline.engines.platform.Faults;
import dev.slackline.engines.platform.PlatformGenerator;
import dev.slackline.engines.power.PowerGroup;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.report.DesignRules;
import dev.slackline.engines.timing.report.MissingSlacks;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.server.limits.Limit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What a session takes and gives that the schemas do not show: settings, methods, and the words in its answers. */
final class SessionFacts {
    /** The engines' constants that answers spell in lower case, by where they appear. */
    private static final Map<String, Enum<?>[]> WORDS = Map.ofEntries(
            Map.entry("check code", MissingSlacks.Cause.values()),
            Map.entry("path kind", CheckArc.Kind.values()),
            Map.entry("path exception", PathException.Kind.values()),
            Map.entry("arc type", Arc.Type.values()),
            Map.entry("arc sense", Arc.Sense.values()),
            Map.entry("design rule", DesignRules.Rule.values()),
            Map.entry("illegal cell code", Legality.Fault.values()),
            Map.entry("illegal platform cell code", Faults.Code.values()),
            Map.entry("motion direction", Heading.values()),
            Map.entry("group direction", Groups.Direction.values()),
            Map.entry("power group", PowerGroup.values()),
            Map.entry("sensitivity parameter", Parameter.values()),
            Map.entry("supply limit", LowestSupply.Limit.values()),
            Map.entry("test outcome or code", Verdict.Outcome.values()));

    /** Options that keep a run short, or that bring out more figures. */
    private static final Map<String, Object> QUICK =
            Map.of("effort", 1, "rounds", 2, "point_count", 2, "best_effort", true, "yield_percent", 60);

    private SessionFacts() {}

    static List<String> errorCodes() {
        Stream<String> outside = Stream.of(Codes.class.getFields()).map(ProcessFacts::constant);
        Stream<String> inside = Stream.of(Refusal.values())
                .filter(refusal -> refusal != Refusal.BAD_USAGE)
                .map(Refusal::code);
        return Stream.concat(outside, inside).distinct().toList();
    }

    static Stream<String> words() {
        return Stream.concat(
                errorCodes().stream().map(code -> "error code: " + code),
                WORDS.entrySet().stream()
                        .flatMap(place -> Stream.of(place.getValue())
                                .map(word -> place.getKey() + ": " + word.name().toLowerCase(Locale.ROOT))));
    }

    static List<String> settingNames() {
        return Stream.concat(Settings.NAMES.stream(), Stream.of(Settings.CORNER + "NAME"))
                .toList();
    }

    static Stream<String> settings() {
        List<String> facts = new ArrayList<>();
        for (String name : settingNames()) {
            List<String> choices = Settings.choices(name);
            facts.add("setting " + name + (choices.isEmpty() ? "" : " is by default " + choices.get(0)));
            choices.forEach(choice -> facts.add("setting " + name + " may be " + choice));
        }
        Stream.of(Limit.values()).forEach(limit -> facts.add("limit " + limit.key()));
        return facts.stream();
    }

    static Stream<String> methods() {
        return Methods.ALL.stream()
                .flatMap(method -> Stream.concat(
                        JobRunner.options(method).stream().flatMap(option -> option(method, option)),
                        figures(method).map(figure -> method.name() + " reports " + figure)));
    }

    private static Stream<String> option(Method method, Option<?> option) {
        String name = method.name() + " takes " + option.name();
        String words = "one of ";
        Stream<String> values = option.expected().startsWith(words)
                ? Stream.of(option.expected().substring(words.length()).split(", "))
                : Stream.of(option.expected());
        return Stream.concat(
                Stream.of(name + ", by default " + option.fallback()).map(String::strip),
                values.map(value -> name + ": " + value));
    }

    /** A method names its figures as it runs. */
    private static Stream<String> figures(Method method) {
        Analysis analysis =
                Analysis.open(new SyntheticDesign(4, 2, 4, 1).files(), Settings.parse(Map.of()), LibraryCache.NONE);
        JobRunner runner = new JobRunner(Methods.ALL);
        if (method.name().equals("partition")) {
            List<DieLayout.Die> dies = List.of(
                    new DieLayout.Die("west", Figures.of(analysis).area() * 0.9, 0, 0),
                    new DieLayout.Die("east", 1000, 1, 0));
            analysis.design().dies().setLayout(DieLayout.of(dies, null, 1.0, 0.0), analysis.warnings());
            analysis.editor().assignDie("west", List.of("*"), List.of());
        } else if (Set.of("platform_placement", "consolidation").contains(method.name())) {
            analysis.fabric()
                    .set(PlatformGenerator.fit(
                            analysis.design(), analysis.timer().constraints(), 50));
            runner.run(analysis, "platform_placement", Map.of(), Monitor.NOBODY).applyTo(analysis.editor());
        }
        List<String> taken = method.options().stream().map(Option::name).toList();
        return Stream.of(Map.<String, Object>of(), Map.<String, Object>of("objective", "energy"))
                .map(more -> {
                    Map<String, Object> options = new HashMap<>(QUICK);
                    options.putAll(more);
                    options.keySet().retainAll(taken);
                    return options;
                })
                .distinct()
                .flatMap(options ->
                        runner.run(analysis, method.name(), options, Monitor.NOBODY).figures().keySet().stream());
    }
}
