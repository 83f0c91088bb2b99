package dev.slackline.engines.effort;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.families.LinearFit;
import dev.slackline.engines.families.LinearLibrary;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.TimedPath;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A small design whose input is {@code a}, with a virtual clock of 100 ps. Nets whose names start with y are outputs. */
final class Circuit {
    static final SourceFile SYNTHETIC = new SyntheticLibrary(1).liberty();

    /** Its inverters follow logical effort exactly, and its buffers' capacitance hardly grows. */
    static final SourceFile LINEAR = new LinearLibrary("linear", 1)
            .family("INV_X", "!A", new LinearFit(0, 1), 1, 2, 4, 8, 16)
            .family("BUF_X", "A", new LinearFit(1, 0.125), 1, 2, 4, 8)
            .family("NAND2_X", "!(A & B)", new LinearFit(0, 1.5), 1, 2, 4)
            .file();

    private static final LibraryCache CACHE = new LibraryCache();

    final Analysis analysis;
    final Timer timer;

    /** Takes gates as their name, cell, output net and input nets, or as Verilog. */
    Circuit(SourceFile library, List<String> gates, String sdc, SourceFile... more) {
        Set<String> outputs = new TreeSet<>();
        StringBuilder body = new StringBuilder();
        for (String gate : gates) {
            Pattern.compile("\\by\\w*").matcher(gate).results().forEach(match -> outputs.add(match.group()));
            body.append(gate.endsWith(";") ? gate : instance(gate.split(" ", -1)))
                    .append('\n');
        }
        String ports = String.join(", ", outputs);
        List<SourceFile> files = new ArrayList<>(List.of(more));
        files.add(library);
        files.add(SourceFile.of(
                "top.v",
                "module top (a, ck, " + ports + "); input a, ck; output " + ports + ";\n" + body + "endmodule\n"));
        files.add(SourceFile.of(
                "top.sdc",
                "create_clock -name c -period 100 ck; set_input_delay 0 -clock c a\n"
                        + "set_output_delay 0 -clock c [all_outputs]\n" + sdc + "\n"));
        analysis = Analysis.open(files, Settings.parse(Map.of("delay_calc", "elmore", "threads", "1")), CACHE);
        timer = analysis.timer();
    }

    private static String instance(String[] words) {
        return IntStream.range(3, words.length)
                .mapToObj(at -> ", ." + "ABC".charAt(at - 3) + "(" + words[at] + ")")
                .collect(Collectors.joining("", words[1] + " " + words[0] + " (.Y(" + words[2] + ")", ");"));
    }

    TimedPath worstPath(int mode) {
        timer.update();
        return PathSearch.worst(
                        timer, mode, 1, new PathFilter(timer, PathFilter.End.ANY, List.of(), PathFilter.End.ANY))
                .get(0);
    }

    PathEffort effort() {
        return PathEffort.of(timer, worstPath(LATE));
    }

    ForkBalance balance(String net) {
        return ForkBalance.of(analysis.corners(), timer, analysis.editor().net(net));
    }

    double slack() {
        return timer.slacks().worst(LATE);
    }

    void apply(ForkBalance balance) {
        balance.swaps().forEach(swap -> analysis.editor().replaceCell(swap.instance(), swap.cell()));
    }

    /** The best worst slack of all the ways to give these instances these sizes. */
    double bestSlack(List<String> instances, List<Integer> sizes) {
        long start = analysis.design().journal().position();
        double best = Double.NEGATIVE_INFINITY;
        for (int way = 0; way < StrictMath.pow(sizes.size(), instances.size()); way++) {
            int rest = way;
            for (String name : instances) {
                String cell = analysis.design()
                        .netlist()
                        .cell(analysis.editor().instance(name))
                        .name();
                String next = cell.replaceAll("\\d+$", "") + sizes.get(rest % sizes.size());
                if (!next.equals(cell)) {
                    analysis.editor().replaceCell(name, next);
                }
                rest /= sizes.size();
            }
            best = Math.max(best, slack());
        }
        analysis.design().journal().undoTo(start);
        return best;
    }

    /** A gate of any size, with all its inputs but the first on a net that never switches. */
    static String randomGate(Random random, String name, String output, String input) {
        SyntheticCell gate = SyntheticCell.GATES.get(random.nextInt(8));
        return name + " " + gate.name(SyntheticCell.SIZES.get(random.nextInt(3))) + " " + output + " " + input
                + " still".repeat(gate.inputs().size() - 1);
    }
}
