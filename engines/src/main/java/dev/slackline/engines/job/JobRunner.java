package dev.slackline.engines.job;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Runs methods, and turns what they do into proposals. Immutable. */
public final class JobRunner {
    /** Options stand beside these fields in a request. */
    private static final Set<String> RESERVED = Set.of("op", "method", "apply");

    private final Map<String, Method> methods = new LinkedHashMap<>();

    public JobRunner(List<Method> methods) {
        for (Method method : methods) {
            Set<String> taken = new HashSet<>(RESERVED);
            if (this.methods.put(method.name(), method) != null
                    || !options(method).stream().allMatch(option -> taken.add(option.name()))) {
                throw new IllegalArgumentException(
                        "The name of " + method.name() + ", or of an option of it, is taken");
            }
        }
    }

    public List<Method> methods() {
        return List.copyOf(methods.values());
    }

    /** Its own, and then those that every job has. */
    public static List<Option<?>> options(Method method) {
        return Stream.<Option<?>>concat(method.options().stream(), Stream.of(Job.SEED))
                .toList();
    }

    /** Throws {@code unknown_method} if there is none of that name. */
    public Method method(String name) {
        Method method = methods.get(name);
        if (method == null) {
            throw new InputException(
                    Refusal.UNKNOWN_METHOD, "No method " + name + "." + cure(name, methods.keySet(), "methods"));
        }
        return method;
    }

    /** Throws {@code unknown_field} if the method has none of that name. */
    public static Option<?> option(Method method, String name) {
        List<Option<?>> options = options(method);
        List<String> names = options.stream().map(Option::name).toList();
        if (!names.contains(name)) {
            throw new InputException(
                    Refusal.UNKNOWN_FIELD,
                    method.name() + " has no option " + name + "." + cure(name, names, "options"));
        }
        return options.get(names.indexOf(name));
    }

    /** Throws {@link InputException} unless there is such a method, and it takes each of these values. */
    public void check(String name, Map<String, ?> given) {
        Method method = method(name);
        given.keySet().forEach(key -> option(method, key).in(given));
    }

    /**
     * Leaves the design and its warnings as they were, however it ends.
     *
     * @throws InputException if an option is wrong, the design does not suit the method, or the monitor cancels
     */
    public Proposal run(Analysis analysis, String name, Map<String, ?> given, Monitor monitor) {
        check(name, given);
        return analysis.trial(() -> propose(analysis, name, given, monitor));
    }

    private Proposal propose(Analysis analysis, String name, Map<String, ?> given, Monitor monitor) {
        Baseline baseline = new Baseline(analysis.design());
        Job job = new Job(analysis, given, monitor, baseline::editsSince);
        job.step("starting", 0, 1);
        Figures before = Figures.of(analysis);
        Caveats caveats = new Caveats(analysis);
        Journal journal = analysis.design().journal();
        long start = journal.position();
        method(name).run(job);
        job.step("checking", 0, 1);
        Figures after = Figures.of(analysis);
        List<Edit> edits = baseline.editsSince();
        caveats.of(edits).forEach(job::note);
        journal.undoTo(start);
        rehearse(analysis, name, edits, after);
        job.step("checking", 1, 1);
        return new Proposal(edits, before, after, job.figures(), job.notes(), job.points());
    }

    /** A method has the primitives, which can do more than edits can. Its figures are promised only if edits give them. */
    private static void rehearse(Analysis analysis, String name, List<Edit> edits, Figures promised) {
        try {
            edits.forEach(edit -> edit.applyTo(analysis.editor()));
        } catch (InputException refusal) {
            throw new IllegalStateException(
                    name + " made an edit that is not allowed: " + refusal.getMessage(), refusal);
        }
        if (!Figures.of(analysis).equals(promised)) {
            throw new IllegalStateException(name + " changed more than the netlist and the placement");
        }
    }

    private static String cure(String wrong, Collection<String> names, String plural) {
        return Spelling.suggest(wrong, names) + " The " + plural + " are " + String.join(", ", names) + ".";
    }
}
