package dev.slackline.loadtest.accuracy;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.programs.Programs;
import dev.slackline.engines.timing.report.PinTiming;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Nets on copies of one driver, as the files that a timer reads. Results are in the order of {@link Spice#simulate}. */
final class Bench {
    private static final String SPEF_HEADER = """
            *SPEF "IEEE 1481-1998"
            *DESIGN "bench"
            *DATE "-"
            *VENDOR "Slackline"
            *PROGRAM "-"
            *VERSION "1"
            *DESIGN_FLOW "PIN_CAP NONE"
            *DIVIDER /
            *DELIMITER :
            *BUS_DELIMITER [ ]
            *T_UNIT 1 PS
            *C_UNIT 1 FF
            *R_UNIT 1 KOHM
            *L_UNIT 1 HENRY
            """;
    private static final String SCRIPT = """
            read_liberty bench.lib
            read_verilog bench.v
            link_design bench
            read_sdc bench.sdc
            read_spef bench.spef
            set sta_report_default_digits 4
            foreach pin {%s} {report_arrival $pin; report_slews $pin}
            """;
    /** OpenSTA prints each figure as early:late. */
    private static final Pattern LATE_FIGURE = Pattern.compile("\\d:\\s*(-?\\d+\\.\\d+)");

    private final Programs programs;
    private final List<String> pins = new ArrayList<>();

    /** Writes the files. */
    Bench(Programs programs, String liberty, double slew, List<Net> nets) throws IOException {
        this.programs = programs;
        StringBuilder verilog = new StringBuilder("module bench (in);\ninput in;\n");
        StringBuilder spef = new StringBuilder(SPEF_HEADER);
        for (int index = 0; index < nets.size(); index++) {
            String name = "n" + index;
            Net net = nets.get(index);
            verilog.append("wire %s;\nDRIVER %s_0 (.A(in), .Y(%s));\n".formatted(name, name, name));
            net.sinks().forEach(sink -> verilog.append("SINK %s_%d (.A(%s));\n".formatted(name, sink, name)));
            net.pins().forEach(pin -> pins.add(node(name, net, pin).replace(':', '/')));
            appendWire(spef, name, net);
        }
        programs.write("bench.lib", liberty);
        programs.write("bench.v", verilog + "endmodule\n");
        programs.write("bench.spef", spef.toString());
        programs.write(
                "bench.sdc",
                "create_clock -name c -period 1e6\nset_input_delay 0 -clock c in\nset_input_transition " + slew
                        + " in\n");
    }

    private static String node(String name, Net net, int node) {
        return net.pins().contains(node) ? name + "_" + node + (node == 0 ? ":Y" : ":A") : name + ":" + node;
    }

    private static void appendWire(StringBuilder spef, String name, Net net) {
        spef.append("*D_NET %s %s\n*CONN\n".formatted(name, net.ff()));
        net.pins().forEach(pin -> spef.append("*I " + node(name, net, pin) + (pin == 0 ? " O\n" : " I\n")));
        spef.append("*CAP\n");
        for (int node = 0; node <= net.lastNode(); node++) {
            spef.append("%d %s %s\n".formatted(node + 1, node(name, net, node), net.wireFf(node)));
        }
        spef.append("*RES\n");
        for (int node = 1; node <= net.lastNode(); node++) {
            spef.append("%d %s %s %s\n"
                    .formatted(node, node(name, net, net.parent(node)), node(name, net, node), net.segmentKohm()));
        }
        spef.append("*END\n");
    }

    List<MeasuredEdge> slackline(String delayCalc) {
        List<SourceFile> files = Stream.of("lib", "v", "sdc", "spef")
                .map(extension -> SourceFile.of(programs.folder().resolve("bench." + extension)))
                .toList();
        Analysis analysis = Analysis.open(files, Settings.parse(Map.of("delay_calc", delayCalc)), new LibraryCache());
        List<MeasuredEdge> timings = new ArrayList<>();
        for (String pin : pins) {
            PinTiming timing = PinTiming.of(analysis.timer(), analysis.editor().pin(pin));
            for (int edge = RISE; edge <= FALL; edge++) {
                int lane = Lane.of(LATE, edge);
                timings.add(new MeasuredEdge(
                        timing.arrival().get(lane), timing.slew().get(lane)));
            }
        }
        return timings;
    }

    List<MeasuredEdge> openSta(String program) throws IOException, InterruptedException {
        programs.write("bench.tcl", SCRIPT.formatted(String.join(" ", pins)));
        String log = programs.run(program, "-no_init", "-no_splash", "-exit", "bench.tcl");
        double[] figures = LATE_FIGURE
                .matcher(log)
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group(1)))
                .toArray();
        if (figures.length != 4 * pins.size()) {
            throw new IOException(
                    program + " did not report two arrivals and two slews for each pin. It said:\n" + log);
        }
        List<MeasuredEdge> timings = new ArrayList<>();
        for (int at = 0; at < figures.length; at += 4) {
            timings.add(new MeasuredEdge(figures[at], figures[at + 2]));
            timings.add(new MeasuredEdge(figures[at + 1], figures[at + 3]));
        }
        return timings;
    }
}
