package dev.slackline.engines.format.activity;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.Toggling;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.format.text.PathSyntax;
import dev.slackline.engines.format.text.SourceFile;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the design in VCD and SAIF files, and gives their figures to its nets. */
public final class ActivityReader {
    private final Design design;
    private final Netlist netlist;
    private final Map<String, String> aliases;

    private ActivityReader(Design design, Map<String, String> aliases) {
        this.aliases = aliases;
        this.design = design;
        netlist = design.netlist();
    }

    /**
     * Files that cover the same net count as runs one after another.
     *
     * @param scope the design's instance in the files, or null for the one in which the most names match
     */
    public static Recording read(List<SourceFile> files, Design design, @Nullable String scope, Warnings warnings) {
        if (files.isEmpty() && scope != null) {
            warnings.add("notes", "activity_scope has no effect without a .vcd or .saif file.");
        }
        Map<String, Toggling> nets = new HashMap<>();
        Map<String, String> aliases = new HashMap<>();
        for (SourceFile file : files) {
            new ActivityReader(design, aliases)
                    .read(file, scope, warnings)
                    .forEach((net, toggling) -> nets.merge(net, toggling, ActivityReader::joined));
        }
        return new Recording(
                files.stream().map(SourceFile::extension).distinct().sorted().toList(), nets, aliases);
    }

    private static Toggling joined(Toggling a, Toggling b) {
        double span = a.span() + b.span();
        return new Toggling(
                a.toggles() + b.toggles(), span, (a.probability() * a.span() + b.probability() * b.span()) / span);
    }

    private Map<String, Toggling> read(SourceFile file, @Nullable String wanted, Warnings warnings) {
        List<RecordedBit> signals = file.extension().equals("vcd") ? VcdReader.read(file) : SaifReader.read(file);
        List<String> scope = findScope(file, signals, wanted);
        Map<String, Toggling> nets = new HashMap<>();
        for (RecordedBit signal : signals) {
            if (signal.scope().size() < scope.size()
                    || !signal.scope().subList(0, scope.size()).equals(scope)) {
                continue;
            }
            String name = name(signal, scope.size());
            int net = net(name);
            if (net != NONE && !netlist.netName(net).equals(name)) {
                if (nets.putIfAbsent(netlist.netName(net), signal.toggling()) == null) {
                    aliases.put(netlist.netName(net), name);
                }
            } else if (netlist.findPin(name) == NONE || net != NONE) {
                // An edit may yet make a net of this name.
                nets.put(name, signal.toggling());
                aliases.remove(name);
            }
        }
        int[] all = netlist.nets().toArray();
        long covered = Arrays.stream(all)
                .filter(net -> nets.containsKey(netlist.netName(net)))
                .count();
        warnings.add(
                "notes",
                "note: " + file.name() + " gives the activity of " + covered + " of " + all.length + " nets, in scope "
                        + Lexer.quote(String.join("/", scope)) + ".");
        return nets;
    }

    /** A test bench often has the ports' names too, but the design's own scope has more. Of equals the deepest wins. */
    private List<String> findScope(SourceFile file, List<RecordedBit> signals, @Nullable String wanted) {
        Map<List<String>, Integer> matches = new LinkedHashMap<>();
        for (RecordedBit signal : signals) {
            for (int depth = 0; depth <= signal.scope().size(); depth++) {
                if (net(name(signal, depth)) != NONE) {
                    matches.merge(signal.scope().subList(0, depth), 1, Integer::sum);
                }
            }
        }
        Comparator<List<String>> fit = Comparator.<List<String>>comparingInt(scope -> matches.getOrDefault(scope, 0))
                .thenComparingInt(List::size);
        List<String> best = matches.keySet().stream()
                .max(fit)
                .orElseThrow(() -> InputException.at(
                        file.name(),
                        1,
                        "No signal with a value is named like a net of " + design.name()
                                + ". Give a file from a simulation of this design."));
        if (wanted == null) {
            return best;
        }
        String path = wanted.replace('.', '/').replaceAll("^/|/$", "");
        return matches.keySet().stream()
                .filter(scope -> String.join("/", scope).replace('.', '/').equals(path))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Refusal.BAD_SETTING,
                        "activity_scope is " + Lexer.quote(wanted) + ", where " + file.name()
                                + " has no net of the design. It has most in " + Lexer.quote(String.join("/", best))
                                + "."));
    }

    /** The design's name for a signal, if the design is so many scopes down. */
    private String name(RecordedBit signal, int depth) {
        StringBuilder path = new StringBuilder();
        for (String level : signal.scope().subList(depth, signal.scope().size())) {
            path.append(level).append('/');
        }
        return path + PathSyntax.USUAL.resolve(signal.name(), name -> net(path + name) != NONE);
    }

    /** By any of its names, or by one of its pins. */
    private int net(String name) {
        int net = design.hierarchy().findNet(name);
        int pin = net == NONE ? netlist.findPin(name) : NONE;
        return pin == NONE ? net : netlist.net(pin);
    }
}
