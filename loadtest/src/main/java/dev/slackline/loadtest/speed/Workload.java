package dev.slackline.loadtest.speed;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Hierarchy;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.RcNetwork;
import dev.slackline.engines.format.spef.SpefWriter;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.library.Direction;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.programs.Programs;
import dev.slackline.engines.synthetic.SyntheticDesign;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A design as plain files in a scratch folder, which OpenSTA and Slackline both read.
 *
 * @param files the libraries, then the netlists, the constraints and perhaps parasitics
 */
public record Workload(Programs folder, String top, List<String> files) {
    /** Takes a user's files, or with none makes a design of about 17,000 cells. */
    public static Workload of(List<Path> given, Programs folder) throws IOException {
        List<SourceFile> sources = given.isEmpty()
                ? new SyntheticDesign(256, 5, 12, 1).files()
                : given.stream().map(SourceFile::of).toList();
        Analysis analysis = Analysis.open(sources, Settings.parse(Map.of()), LibraryCache.NONE);
        List<String> files = new ArrayList<>();
        for (SourceFile source : sources) {
            if (source.extension().equals("lib")) {
                files.add("cells" + files.size() + ".lib");
                // Debian's OpenSTA would apply the default wire load unasked.
                folder.write(
                        files.get(files.size() - 1),
                        TextFiles.read(source).replaceAll("default_wire_load\\s*:[^;]*;", ""));
            }
        }
        return new Workload(folder, analysis.design().name(), files)
                .with("top.v", analysis.write("v"))
                .with("top.sdc", analysis.write("sdc"));
    }

    Workload with(String name, String text) throws IOException {
        folder.write(name, text);
        return new Workload(
                folder, top, Stream.concat(files.stream(), Stream.of(name)).toList());
    }

    public List<SourceFile> sources() {
        return files.stream()
                .map(name -> SourceFile.of(folder.folder().resolve(name)))
                .toList();
    }

    Analysis analysis(Map<String, String> settings) {
        return Analysis.open(sources(), Settings.parse(settings), LibraryCache.NONE);
    }

    /** Each sink gets a branch of 2 to 30 µm from the driver, at 4 Ω and 0.1 fF a µm. */
    Workload withParasitics() throws IOException {
        Design design = analysis(Map.of()).design();
        StringBuilder spef = new StringBuilder();
        SpefWriter.write(design, net -> star(design.netlist(), net), spef);
        return with("top.spef", spef.toString());
    }

    private static @Nullable RcNetwork star(Netlist netlist, int net) {
        IntList pins = new IntArrayList();
        netlist.pinsOf(net, pins);
        if (pins.size() < 2 || netlist.soleDriver(net) == NONE) {
            return null;
        }
        Random random = new Random(HashCommon.mix(net));
        List<RcNetwork.Terminal> terminals = new ArrayList<>();
        float[] capacitances = new float[pins.size()];
        float[] resistances = new float[pins.size() - 1];
        int[] ends = new int[2 * resistances.length];
        for (int node = 0; node < pins.size(); node++) {
            int instance = netlist.instance(pins.getInt(node));
            String name = netlist.instanceName(instance);
            terminals.add(
                    netlist.isPort(instance)
                            ? new RcNetwork.Terminal(null, name, node, Float.NaN)
                            : new RcNetwork.Terminal(
                                    name, netlist.cellPin(pins.getInt(node)).name(), node, Float.NaN));
            if (node > 0) {
                int length = 2 + random.nextInt(29);
                capacitances[0] += 0.05f * length;
                capacitances[node] = 0.05f * length;
                resistances[node - 1] = 0.004f * length;
                ends[2 * node - 1] = node;
            }
        }
        return new RcNetwork(terminals, capacitances, ends, resistances, false);
    }

    /** Copies {@code u0} and so on under one top. They share the clocks, and every other port has a fifth of a period. */
    public Workload copies(int count) throws IOException {
        Analysis analysis = analysis(Map.of());
        Design design = analysis.design();
        Netlist netlist = design.netlist();
        Map<String, String> declarations = new LinkedHashMap<>();
        for (int port : netlist.ports().toIntArray()) {
            String name = netlist.instanceName(port);
            Hierarchy.Bus bus = design.hierarchy().buses().get(name.replaceFirst("\\[\\d+]$", ""));
            String direction = netlist.portDirection(port) == Direction.INPUT ? "input " : "output ";
            declarations.put(
                    bus == null ? name : bus.name(),
                    direction + (bus == null ? "" : "[" + bus.left() + ":" + bus.right() + "] "));
        }
        Clock clock = analysis.timer().constraints().clocks.values().get(0);
        String clockPort =
                clock.sources().isEmpty() ? "" : netlist.pinName(clock.sources().getInt(0));
        Map<String, String> ports = new LinkedHashMap<>(Map.of("clk", "input "));
        StringBuilder body = new StringBuilder();
        for (int copy = 0; copy < count; copy++) {
            StringJoiner connections = new StringJoiner(", ", "\\" + top + " u" + copy + " (", ");\n");
            for (Map.Entry<String, String> port : declarations.entrySet()) {
                String outer = port.getKey().equals(clockPort)
                        ? "clk"
                        : port.getValue().charAt(0) + "_" + ports.size();
                ports.putIfAbsent(outer, port.getValue());
                connections.add(".\\" + port.getKey() + " (" + outer + ")");
            }
            body.append(connections);
        }
        double period = clock.period() / design.library().units().ps();
        return new Workload(
                        folder,
                        "copies",
                        files.stream().filter(name -> !name.endsWith(".sdc")).toList())
                .with(
                        "copies" + count + ".v",
                        "module copies (" + String.join(", ", ports.keySet()) + ");\n"
                                + ports.entrySet().stream()
                                        .map(port -> port.getValue() + port.getKey() + ";\n")
                                        .collect(Collectors.joining())
                                + body + "endmodule\n")
                .with(
                        "copies.sdc",
                        "create_clock -name clk -period " + period + " [get_ports clk]\n"
                                + "set_input_delay " + period / 5 + " -clock clk [get_ports i_*]\n"
                                + "set_output_delay " + period / 5 + " -clock clk [all_outputs]\n");
    }
}
