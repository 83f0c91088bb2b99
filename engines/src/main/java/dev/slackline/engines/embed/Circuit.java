package dev.slackline.engines.embed;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Library;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/** A design's flat netlist, and its library. Lists are sorted by name, so they do not depend on the order of edits. */
public final class Circuit {
    private final Netlist netlist;
    private final Library library;
    private final Names names;

    Circuit(Analysis analysis) {
        netlist = analysis.design().netlist();
        library = analysis.design().library();
        names = new Names(analysis.editor());
    }

    /** Every cell instance. */
    public List<String> instances() {
        return sorted(netlist.instanceNames());
    }

    /** The top module's ports, a bit each. A port serves wherever a pin does. */
    public List<String> ports() {
        return sorted(netlist.portNames());
    }

    /** Every net, each by one name. */
    public List<String> nets() {
        return sorted(netlist.netNames());
    }

    /** The library cell that an instance is of. */
    public String cellOf(String instance) {
        return netlist.cell(names.instance(instance)).name();
    }

    /** An instance's signal pins, as {@code instance/pin}. */
    public List<String> pinsOf(String instance) {
        return pinNames(netlist.pins(names.instance(instance)));
    }

    /** The pins and ports on a net. */
    public List<String> pinsOn(String net) {
        IntList pins = new IntArrayList();
        netlist.pinsOf(names.net(net), pins);
        return pinNames(pins.intStream());
    }

    /** Empty if the pin is not connected. */
    public Optional<String> netOf(String pin) {
        int net = netlist.net(names.pin(pin));
        return net == NONE ? Optional.empty() : Optional.of(netlist.netName(net));
    }

    /** Empty for a port. */
    public Optional<String> instanceOf(String pin) {
        return owner(netlist, names.pin(pin));
    }

    /** Whether a pin can drive its net: a cell's output, an input port, or either kind of {@code inout}. */
    public boolean isDriver(String pin) {
        int id = names.pin(pin);
        return netlist.isDriver(id) || netlist.twin(id) != NONE;
    }

    /** The library's cells. */
    public List<String> cells() {
        return sorted(library.cells().keySet());
    }

    /** A cell's area, in the library's unit. */
    public double area(String cell) {
        return names.cell(cell).traits().area();
    }

    static Optional<String> owner(Netlist netlist, int pin) {
        int instance = netlist.instance(pin);
        return netlist.isPort(instance) ? Optional.empty() : Optional.of(netlist.instanceName(instance));
    }

    /** An {@code inout} pin has two ids. */
    private List<String> pinNames(IntStream pins) {
        return pins.mapToObj(netlist::pinName).distinct().sorted().toList();
    }

    private static List<String> sorted(Iterable<String> all) {
        return StreamSupport.stream(all.spliterator(), false).sorted().toList();
    }
}
