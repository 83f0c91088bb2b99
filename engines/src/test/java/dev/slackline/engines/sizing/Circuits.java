package dev.slackline.engines.sizing;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Designs on the synthetic library, and jobs on them. */
final class Circuits {
    static final SyntheticLibrary LIBRARY = new SyntheticLibrary(1);
    static final LibraryCache CACHE = new LibraryCache();
    static final String PORTS = """
            set_input_delay 0 -clock clk [all_inputs -no_clocks]
            set_output_delay 0 -clock clk [all_outputs]
            set_driving_cell -lib_cell INV_X2 [all_inputs -no_clocks]
            """;

    private Circuits() {}

    static Analysis open(String verilog, String sdc, Map<String, String> settings, SourceFile... more) {
        List<SourceFile> files = new ArrayList<>(
                List.of(LIBRARY.liberty(), SourceFile.of("top.v", verilog), SourceFile.of("top.sdc", sdc + "\n")));
        files.addAll(List.of(more));
        return Analysis.open(files, Settings.parse(settings), CACHE);
    }

    /** Gates {@code g0} and on, from the inputs {@code n0} to {@code n2}. Those that feed no other drive heavy outputs. */
    static Analysis random(Random random, int gates, SourceFile... more) {
        List<String> kinds = List.of("INV", "NAND2", "NOR2", "XOR2", "BUF", "NAND2");
        StringBuilder body = new StringBuilder();
        Set<Integer> unused = new TreeSet<>();
        for (int gate = 0; gate < gates; gate++) {
            String kind = kinds.get(random.nextInt(kinds.size()));
            int[] inputs = random.ints(Math.max(0, gate - gates / 3), gate + 3)
                    .distinct()
                    .limit(kind.endsWith("2") ? 2 : 1)
                    .toArray();
            body.append(kind + "_X" + (1 << random.nextInt(3)) + " g" + gate + " (.Y(n" + (gate + 3) + ")");
            for (int input = 0; input < inputs.length; input++) {
                body.append(", ." + (char) ('A' + input) + "(n" + inputs[input] + ")");
                unused.remove(inputs[input]);
            }
            body.append(");\n");
            unused.add(gate + 3);
        }
        String outputs = unused.stream().map(net -> "output n" + net).collect(Collectors.joining(", "));
        String loads = unused.stream()
                .map(net -> "set_load " + (4 + random.nextInt(30)) + " n" + net + "\n")
                .collect(Collectors.joining());
        return open(
                "module top (input n0, input n1, input n2, " + outputs + ");\n" + body + "endmodule\n",
                "create_clock -name clk -period 1000\n" + PORTS + loads,
                Map.of(),
                more);
    }

    static Proposal propose(Analysis analysis, String method, Map<String, ?> options) {
        return new JobRunner(Methods.ALL).run(analysis, method, options, Monitor.NOBODY);
    }

    /** With a short search, and the edits made. */
    static Proposal size(Analysis analysis, Map<String, ?> options) {
        Map<String, Object> all = new HashMap<>(Map.of("effort", 3));
        all.putAll(options);
        Proposal proposal = propose(analysis, "sizing", all);
        proposal.applyTo(analysis.editor());
        return proposal;
    }

    static String cellOf(Analysis analysis, String instance) {
        return analysis.design()
                .netlist()
                .cell(analysis.editor().instance(instance))
                .name();
    }

    static double worst(Analysis analysis) {
        return analysis.corners().slacks().worst(LATE);
    }

    /** Calls back with every combination of the gates' three sizes in place, and then restores them. */
    static void tryAll(Analysis analysis, int gates, Runnable visit) {
        long start = analysis.design().journal().position();
        for (int combination = 0; combination < Math.pow(3, gates); combination++) {
            for (int gate = 0, rest = combination; gate < gates; gate++, rest /= 3) {
                String wanted = cellOf(analysis, "g" + gate).replaceFirst("\\d$", "" + (1 << (rest % 3)));
                if (!wanted.equals(cellOf(analysis, "g" + gate))) {
                    analysis.editor().replaceCell("g" + gate, wanted);
                }
            }
            visit.run();
        }
        analysis.design().journal().undoTo(start);
    }
}
