package dev.slackline.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.Names;
import dev.slackline.protocol.json.RequestReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** One of each query and of each method, at little effort. The lists come from the code, so a new one is not forgotten. */
public final class Catalogue {
    public static final List<String> METHODS =
            Methods.ALL.stream().map(Method::name).toList();

    private static final RequestReader READER = new RequestReader(Spelling::suggest);

    /** The fields of the queries that need any, or that would take long without. */
    private static final Map<Class<? extends Op>, String> FIELDS = Map.ofEntries(
            Map.entry(Op.GetPin.class, "'pin': 'GATE/Y'"),
            Map.entry(Op.ExplainArc.class, "'from': 'GATE/A', 'to': 'GATE/Y'"),
            Map.entry(Op.GetOptimalRegion.class, "'instance': 'GATE'"),
            Map.entry(Op.GetBalance.class, "'net': 'NET'"),
            Map.entry(Op.GetFamilies.class, "'cell': 'INV_X1'"),
            Map.entry(Op.GetDesign.class, "'format': 'sdf'"),
            Map.entry(Op.Simulate.class, "'inputs': ['REGISTER/Q'], 'pairs': ['0 1', '1 0'], 'pins': ['GATE/Y']"),
            Map.entry(Op.GenerateTests.class, "'random_targets': 3, 'backtracks': 10"),
            Map.entry(Op.CalibrateDelayModel.class, "'cell': 'INV_X1'"),
            Map.entry(Op.MonteCarlo.class, "'samples': 2, 'local_sigma_mv': 10"),
            Map.entry(Op.DeriveLibrary.class, "'file': 'synthetic.lib', 'vdd': 1"),
            Map.entry(Op.GetAging.class, "'years': 5, 'shift_mv': 30"),
            Map.entry(Op.GetAgedPaths.class, "'years': 5, 'shift_mv': 30"),
            Map.entry(Op.GetLifetime.class, "'shift_mv': 30"),
            Map.entry(Op.WhatIf.class, "'alternatives': [{'ops': [{'op': 'delete_instance', 'instance': 'GATE'}]}]"));

    private static final Map<String, Object> LITTLE_EFFORT =
            Map.of("effort", 1, "rounds", 2, "point_count", 2, "best_effort", true);

    private Catalogue() {}

    /** The name on the wire. */
    public static String name(Op op) {
        return Names.snakeCase(op.getClass().getSimpleName());
    }

    /** The names of the edits and the controls. */
    public static Set<String> lasting() {
        Set<String> names = new TreeSet<>(Names.recordsOf(Op.Edit.class).keySet());
        names.addAll(Names.recordsOf(Op.Control.class).keySet());
        return names;
    }

    /** Takes a gate with the pins A and Y, a net that forks, and a register. */
    public static List<Op> queries(String gate, String net, String register) {
        List<Op> queries = new ArrayList<>();
        Names.recordsOf(Op.Query.class)
                .forEach((name, type) -> queries.addAll(read("{'ops': [{'op': '%s'%s}]}"
                                .formatted(name, FIELDS.containsKey(type) ? ", " + FIELDS.get(type) : "")
                                .replace("GATE", gate)
                                .replace("NET", net)
                                .replace("REGISTER", register)
                                .replace('\'', '"'))
                        .ops()));
        return queries;
    }

    public static Request read(String json) {
        try {
            return READER.read(json.getBytes(UTF_8));
        } catch (BadRequestException e) {
            throw new AssertionError(json + ": " + e.getMessage(), e);
        }
    }

    public static Op.Optimize optimize(String method, boolean apply, Map<String, Object> more) {
        Map<String, Object> options = new HashMap<>(LITTLE_EFFORT);
        List<Option<?>> known = Methods.ALL.get(METHODS.indexOf(method)).options();
        options.keySet().retainAll(known.stream().map(Option::name).toList());
        known.stream()
                .filter(option -> option.name().equals("effort")
                        && option.reader().apply(0).isPresent())
                .forEach(option -> options.put(option.name(), 0));
        options.putAll(more);
        return new Op.Optimize(method, apply, options);
    }
}
