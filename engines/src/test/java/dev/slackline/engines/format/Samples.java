package dev.slackline.engines.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.RcNetwork;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.def.DefWriter;
import dev.slackline.engines.format.spef.SpefWriter;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.verilog.VerilogWriter;
import dev.slackline.engines.load.DesignReader;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.load.LoadedDesign;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** One small design in every format, and ways to look at what was read. */
public final class Samples {
    public static final DesignReader.Options AS_GIVEN = new DesignReader.Options(null, null, null);

    private static final LibraryCache CACHE = new LibraryCache();

    private Samples() {}

    public static String text(String name) {
        try (InputStream in = Samples.class.getResourceAsStream("/formats/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static SourceFile file(String name) {
        return SourceFile.of(name, text(name));
    }

    /** Loads files with the sample library. */
    static LoadedDesign load(Warnings warnings, SourceFile... files) {
        List<SourceFile> all = new ArrayList<>(List.of(files));
        all.add(file("cells.lib"));
        return DesignReader.read(all, AS_GIVEN, CACHE, warnings);
    }

    static Design verilog(String text, Warnings warnings) {
        return load(warnings, SourceFile.of("t.v", text)).design();
    }

    /** A line for each net, such as {@code n: g/A u/Y} or {@code zero=0: g/B}. */
    static List<String> nets(Design design) {
        List<String> lines = new ArrayList<>();
        for (String name : design.netlist().netNames()) {
            lines.add(name + pins(design, design.netlist().findNet(name)));
        }
        lines.sort(null);
        return lines;
    }

    /** What timing sees: the cells, and which pins are joined or tied, whatever the nets are called. */
    static Set<String> circuit(Design design) {
        Netlist netlist = design.netlist();
        TreeSet<String> lines = new TreeSet<>();
        netlist.instanceNames().forEach(name -> lines.add(name + " is " + netlist.cell(netlist.findInstance(name))));
        netlist.portNames().forEach(name -> lines.add(name + " is " + netlist.portDirection(netlist.findPort(name))));
        IntArrayList pins = new IntArrayList();
        for (String name : netlist.netNames()) {
            int net = netlist.findNet(name);
            netlist.pinsOf(net, pins);
            if (pins.size() > (design.ties().has(net) ? 0 : 1)) {
                lines.add(pins(design, net));
            }
        }
        return lines;
    }

    private static String pins(Design design, int net) {
        IntArrayList pins = new IntArrayList();
        design.netlist().pinsOf(net, pins);
        TreeSet<String> names = new TreeSet<>();
        pins.forEach((int pin) -> names.add(" " + design.netlist().pinName(pin)));
        Boolean tie = design.ties().get(net);
        return (tie == null ? "" : tie ? "=1" : "=0") + ":" + String.join("", names);
    }

    static RcNetwork wire(Design design, String net) {
        return design.parasitics().fitting(design.hierarchy().findNet(net), new IntArrayList());
    }

    static String asVerilog(Design design) throws IOException {
        StringBuilder text = new StringBuilder();
        VerilogWriter.write(design, text);
        return text.toString();
    }

    static String asSpef(Design design) throws IOException {
        StringBuilder text = new StringBuilder();
        SpefWriter.write(design, net -> design.parasitics().fitting(net, new IntArrayList()), text);
        return text.toString();
    }

    static String asDef(LoadedDesign loaded, Warnings warnings) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DefWriter.write(loaded.design(), loaded.def(), bytes, warnings);
        return bytes.toString(UTF_8);
    }
}
