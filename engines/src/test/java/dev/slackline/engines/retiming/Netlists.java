package dev.slackline.engines.retiming;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small sequential designs on the synthetic library. A line is a cell, an instance, and pins with their nets. */
final class Netlists {
    static final SyntheticLibrary LIBRARY = new SyntheticLibrary(1);
    static final LibraryCache CACHE = new LibraryCache();
    static final String PORT_DELAYS =
            "set_input_delay 20 -clock clk [get_ports in*]\nset_output_delay 20 -clock clk [all_outputs]\n";

    private Netlists() {}

    static String clock(int period) {
        return "create_clock -name clk -period " + period + " [get_ports clk]\n";
    }

    static String flop(String name, String from, String to) {
        return "DFF_X1 " + name + " CK=clk D=" + from + " Q=" + to;
    }

    /** Buffers in a row, numbered from 0 after the name. */
    static List<String> chain(String name, int length, String from, String to) {
        return IntStream.range(0, length)
                .mapToObj(at -> "BUF_X1 " + name + at + " A=" + (at == 0 ? from : name + "_" + at) + " Y="
                        + (at == length - 1 ? to : name + "_" + (at + 1)))
                .toList();
    }

    /** The ports are the nets that start with {@code clk}, {@code in} and {@code out}. */
    static Analysis open(List<String> lines, String sdc, SourceFile... more) {
        return open(lines, sdc, Map.of(), more);
    }

    static Analysis open(List<String> lines, String sdc, Map<String, String> settings, SourceFile... more) {
        Set<String> nets = new TreeSet<>();
        StringBuilder body = new StringBuilder();
        for (String line : lines) {
            List<String> words = List.of(line.split(" ", -1));
            StringJoiner pins = new StringJoiner(", ", " (", ");\n");
            for (String pin : words.subList(2, words.size())) {
                nets.add(pin.substring(pin.indexOf('=') + 1));
                pins.add("." + pin.replace("=", "(") + ")");
            }
            body.append(words.get(0)).append(' ').append(words.get(1)).append(pins);
        }
        List<String> ports =
                nets.stream().filter(net -> net.matches("(clk|in|out).*")).toList();
        String declarations = ports.stream()
                .map(port -> (port.startsWith("out") ? "output " : "input ") + port + ";\n")
                .collect(Collectors.joining());
        List<SourceFile> files = new ArrayList<>(List.of(
                LIBRARY.liberty(),
                SourceFile.of(
                        "top.v",
                        "module top (" + String.join(", ", ports) + ");\n" + declarations + body + "endmodule\n"),
                SourceFile.of("top.sdc", sdc + "\n")));
        files.addAll(List.of(more));
        return Analysis.open(files, Settings.parse(settings), CACHE);
    }

    /** Runs the job, and makes its edits. */
    static Proposal retime(Analysis analysis, Map<String, ?> options) {
        Proposal proposal = new JobRunner(List.of(new Retiming())).run(analysis, "retiming", options, Monitor.NOBODY);
        proposal.applyTo(analysis.editor());
        return proposal;
    }

    /** Up to six registers, some in rows, side by side or used inverted, among gates of which some have two outputs. */
    static List<String> random(Random random, boolean loops) {
        List<String> lines = new ArrayList<>();
        List<String> nets = new ArrayList<>(List.of("in0", "in1"));
        int fedBack = loops ? 1 + random.nextInt(2) : 0;
        IntStream.range(0, fedBack).forEach(index -> nets.add(0, "state" + index));
        Set<String> unused = new LinkedHashSet<>(nets);
        Supplier<String> pick = () -> {
            String net = nets.get(
                    random.nextInt(4) == 0 ? random.nextInt(nets.size()) : nets.size() - 1 - random.nextInt(2));
            unused.remove(net);
            return net;
        };
        int registers = fedBack;
        for (int at = 0; at < 16; at++) {
            List<String> made = List.of("n" + at);
            if (registers < 6 && random.nextInt(at < 3 || at > 11 ? 2 : 8) == 0) {
                registers++;
                boolean both = random.nextInt(3) == 0;
                made = both ? List.of("n" + at, "m" + at) : made;
                lines.add("DFF_X1 r" + at + " CK=clk D=" + pick.get() + (both ? " Q=m" + at : "")
                        + (both || random.nextInt(4) == 0 ? " QN=n" : " Q=n") + at);
            } else if (random.nextInt(10) == 0) {
                made = List.of("n" + at, "m" + at);
                lines.add("HA_X1 g" + at + " A=" + pick.get() + " B=" + pick.get() + " S=n" + at + " CO=m" + at);
            } else {
                SyntheticCell gate = SyntheticCell.GATES.get(random.nextInt(SyntheticCell.GATES.size()));
                lines.add(gate.name(1) + " g" + at + " Y=n" + at
                        + gate.inputs().stream()
                                .map(pin -> " " + pin + "=" + pick.get())
                                .collect(Collectors.joining()));
            }
            nets.addAll(made);
            unused.addAll(made);
        }
        for (int index = 0; index < fedBack; index++) {
            lines.add(flop("s" + index, pick.get(), "state" + index));
        }
        unused.add(nets.get(nets.size() - 1));
        unused.removeIf(net -> net.startsWith("in"));
        lines.add("AND2_X1 both A=in0 B=in1 Y=out_both");
        return lines.stream()
                .map(line -> Pattern.compile("=(\\w+)")
                        .matcher(line)
                        .replaceAll(net -> (unused.contains(net.group(1)) ? "=out_" : "=") + net.group(1)))
                .toList();
    }
}
