package dev.slackline.loadtest.speed;

import static dev.slackline.engines.design.Netlist.NONE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Cell;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A sizer's seeded requests: 70% resize a cell, and the rest put a buffer before a pin or take one out again. */
public final class EditStream {
    private static final Pattern PLAIN = Pattern.compile("\\w+");

    private record Sink(String pin, String net) {}

    private record Buffered(Sink sink, String buffer) {}

    private final Random random;
    private final String prefix;
    private final int mostBuffers;
    private final Map<String, List<Cell>> families = new HashMap<>();
    private final Map<String, Cell> cells = new HashMap<>();
    private final List<String> resizable = new ArrayList<>();
    private final List<Sink> sinks = new ArrayList<>();
    private final List<Buffered> buffered = new ArrayList<>();
    private final Cell buffer;
    private int made;

    /** Takes the flat design, and the path of the copy of it to edit, such as {@code u0/}; or nothing. */
    public EditStream(Design design, String prefix) {
        this.prefix = prefix;
        random = new Random(1);
        mostBuffers = Integer.MAX_VALUE;
        Collection<Cell> library = design.library().cells().values();
        library.forEach(cell -> families.computeIfAbsent(family(cell), name -> new ArrayList<>())
                .add(cell));
        buffer = library.stream()
                .filter(Cell::isBuffer)
                .min(Comparator.comparingDouble((Cell cell) -> cell.traits().area())
                        .thenComparing(Cell::name))
                .orElseThrow(() -> new InputException(
                        Refusal.BAD_USAGE, "The library has no buffer to insert. Add one that has."));
        Netlist netlist = design.netlist();
        for (int instance = 0; instance < netlist.instanceLimit(); instance++) {
            if (netlist.hasInstance(instance)
                    && !netlist.isPort(instance)
                    && PLAIN.matcher(netlist.instanceName(instance)).matches()) {
                add(netlist, instance);
            }
        }
    }

    private EditStream(EditStream unused, String prefix, long seed, int mostBuffers) {
        this.prefix = prefix;
        this.mostBuffers = mostBuffers;
        random = new Random(seed);
        buffer = unused.buffer;
        families.putAll(unused.families);
        cells.putAll(unused.cells);
        resizable.addAll(unused.resizable);
        sinks.addAll(unused.sinks);
    }

    /**
     * Another stream for the same design, which shares the names of this unused one.
     *
     * @param mostBuffers how many inserted buffers may stand at once, so that a long run does not grow the design
     */
    public EditStream fork(String prefix, long seed, int mostBuffers) {
        if (resizable.isEmpty() || sinks.isEmpty()) {
            throw new InputException(
                    Refusal.BAD_USAGE,
                    "The sizer needs gates with plain names and more than one size, and this design has none."
                            + " Give a flat netlist, or choose another mix.");
        }
        return new EditStream(this, prefix, seed, Math.min(mostBuffers, sinks.size()));
    }

    private static String family(Cell cell) {
        return cell.name().replaceFirst("_?[Xx]?\\d+$", "") + cell.pinNames();
    }

    private void add(Netlist netlist, int instance) {
        Cell cell = netlist.cell(instance);
        if (families.getOrDefault(family(cell), List.of()).size() > 1) {
            resizable.add(netlist.instanceName(instance));
            cells.put(netlist.instanceName(instance), cell);
        }
        for (int slot = 0; cell.kind() == Cell.Kind.COMBINATIONAL && slot < cell.sinkCount(); slot++) {
            int pin = netlist.firstPin(instance) + slot;
            if (netlist.net(pin) != NONE
                    && PLAIN.matcher(netlist.netName(netlist.net(pin))).matches()) {
                sinks.add(new Sink(netlist.pinName(pin), netlist.netName(netlist.net(pin))));
            }
        }
    }

    List<Request> next(int count) {
        return Stream.generate(this::next).limit(count).toList();
    }

    public Request next() {
        double draw = random.nextDouble();
        if (draw < 0.7) {
            return resize();
        }
        return buffered.isEmpty() || (draw < 0.86 && buffered.size() < mostBuffers) ? insertBuffer() : removeBuffer();
    }

    public Request resize() {
        String name = resizable.get(random.nextInt(resizable.size()));
        Cell old = requireNonNull(cells.get(name));
        List<Cell> sizes = requireNonNull(families.get(family(old)));
        Cell cell = sizes.get((sizes.indexOf(old) + 1 + random.nextInt(sizes.size() - 1)) % sizes.size());
        cells.put(name, cell);
        return Request.of(new Op.ReplaceCell(prefix + name, cell.name()));
    }

    Request insertBuffer() {
        Collections.swap(sinks, random.nextInt(sinks.size()), sinks.size() - 1);
        Sink sink = sinks.remove(sinks.size() - 1);
        String name = prefix.replace('/', '_') + "eco" + made++;
        buffered.add(new Buffered(sink, name));
        return Request.of(
                new Op.MakeInstance(name, buffer.name()),
                new Op.MakeNet(name + "n"),
                new Op.DisconnectPin(prefix + sink.pin()),
                new Op.ConnectPin(prefix + sink.pin(), name + "n"),
                new Op.ConnectPin(name + "/" + buffer.pin(0).name(), prefix + sink.net()),
                new Op.ConnectPin(name + "/" + buffer.pin(1).name(), name + "n"));
    }

    Request removeBuffer() {
        Buffered old = buffered.remove(random.nextInt(buffered.size()));
        sinks.add(old.sink());
        return Request.of(
                new Op.DisconnectPin(prefix + old.sink().pin()),
                new Op.DeleteInstance(old.buffer()),
                new Op.DeleteNet(old.buffer() + "n"),
                new Op.ConnectPin(prefix + old.sink().pin(), prefix + old.sink().net()));
    }
}
