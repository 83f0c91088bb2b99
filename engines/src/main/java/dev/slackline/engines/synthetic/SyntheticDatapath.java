package dev.slackline.engines.synthetic;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.lef.LefReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.layout.Macro;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An unplaced datapath on the {@link SyntheticLibrary}, with the random logic that controls it. Each stage is drawn at random: a
 * shifter, a bypass, a mask, an inverting choice, or a register with an enable. Data enters on the left, a row for each bit, and leaves
 * on the right. Control enters along the top.
 *
 * <p>A column's cells are {@code c<column>[<bit>]}, and the control's {@code k<number>}.
 */
public final class SyntheticDatapath {
    private static final double UTILISATION = 0.75;
    private static final int CONTROL_INPUTS = 8;

    /** Of random logic, for each control line. */
    private static final int CONTROL_GATES = 3;

    private static final int LONGEST_SHIFT = 8;

    private final SyntheticLibrary library = new SyntheticLibrary(1);
    private final Map<String, Macro> macros =
            LefReader.read(List.of(library.lef()), new Warnings()).macros();
    private final DefDraft draft = new DefDraft();
    private final Random random;
    private final int bits;
    private final List<String> controls = new ArrayList<>();

    /** The names of the stages' outputs. */
    private final List<String> buses = new ArrayList<>(List.of("in"));

    private int columns;
    private double cellWidths;

    public SyntheticDatapath(int bits, int stages, long seed) {
        this.bits = bits;
        random = new Random(HashCommon.murmurHash3(seed));
        IntStream.range(0, CONTROL_INPUTS).forEach(index -> controls.add("op" + index));
        for (int stage = 1; stage < stages; stage++) {
            addStage("d" + stage, random.nextInt(5));
        }
        addRegister("out");
    }

    private void addStage(String bus, int kind) {
        String last = buses.get(buses.size() - 1);
        switch (kind) {
            case 0 -> {
                int by = Math.min(bits - 1, Integer.highestOneBit(1 + random.nextInt(2 * LONGEST_SHIFT - 1)));
                addColumn(
                        "MUX2_X1",
                        Map.of(
                                "A",
                                bus(last),
                                "B",
                                bit -> last + "[" + Math.max(0, bit - by) + "]",
                                "S",
                                control(),
                                "Y",
                                bus(bus)));
            }
            case 1 ->
                addColumn(
                        "MUX2_X1",
                        Map.of(
                                "A",
                                bus(last),
                                "B",
                                bus(buses.get(Math.max(0, buses.size() - 2 - random.nextInt(2)))),
                                "S",
                                control(),
                                "Y",
                                bus(bus)));
            case 2 -> addColumn("AND2_X1", Map.of("A", bus(last), "B", control(), "Y", bus(bus)));
            case 3 -> addColumn("XOR2_X1", Map.of("A", bus(last), "B", control(), "Y", bus(bus)));
            default -> addRegister(bus);
        }
        buses.add(bus);
    }

    private void addRegister(String bus) {
        addColumn(
                "MUX2_X1",
                Map.of("A", bus(bus), "B", bus(buses.get(buses.size() - 1)), "S", control(), "Y", bus(bus + "_next")));
        String clock = gate("BUF_X4", Map.of("A", "clk"));
        addColumn("DFF_X1", Map.of("D", bus(bus + "_next"), "CK", bit -> clock, "Q", bus(bus)));
    }

    private static IntFunction<String> bus(String name) {
        return bit -> name + "[" + bit + "]";
    }

    private IntFunction<String> control() {
        for (int count = 0; count < CONTROL_GATES; count++) {
            controls.add(gate(
                    random.nextBoolean() ? "NAND2_X1" : "NOR2_X1",
                    Map.of(
                            "A", controls.get(controls.size() - 1 - random.nextInt(CONTROL_INPUTS)),
                            "B", controls.get(random.nextInt(CONTROL_INPUTS)))));
        }
        String line = gate("BUF_X4", Map.of("A", controls.get(controls.size() - 1)));
        return bit -> line;
    }

    /** Returns the net that it drives. */
    private String gate(String cell, Map<String, String> inputs) {
        String name = "k" + draft.places.size();
        add(name, cell);
        new TreeMap<>(inputs).forEach((pin, net) -> draft.connect(net, name, pin));
        draft.connect(name + "_y", name, "Y");
        return name + "_y";
    }

    private void addColumn(String cell, Map<String, IntFunction<String>> nets) {
        for (int bit = 0; bit < bits; bit++) {
            String name = name(columns, bit);
            add(name, cell);
            for (Map.Entry<String, IntFunction<String>> pin : new TreeMap<>(nets).entrySet()) {
                draft.connect(pin.getValue().apply(bit), name, pin.getKey());
            }
        }
        columns++;
    }

    private void add(String name, String cell) {
        draft.add(name, cell);
        cellWidths += requireNonNull(macros.get(cell)).width();
    }

    /** Each column and each bit, in a netlist that was loaded from {@link #files}. */
    public List<Groups.Group> groups(Netlist netlist) {
        IntBinaryOperator cell = (column, bit) -> netlist.findInstance(name(column, bit));
        return Stream.concat(
                        IntStream.range(0, columns)
                                .mapToObj(column -> new Groups.Group(
                                        "column" + column,
                                        Groups.Direction.VERTICAL,
                                        IntArrayList.toList(
                                                IntStream.range(0, bits).map(bit -> cell.applyAsInt(column, bit))))),
                        IntStream.range(0, bits)
                                .mapToObj(bit -> new Groups.Group(
                                        "bit" + bit,
                                        Groups.Direction.HORIZONTAL,
                                        IntArrayList.toList(IntStream.range(0, columns)
                                                .map(column -> cell.applyAsInt(column, bit))))))
                .toList();
    }

    public void declareGroups(Design design) {
        groups(design.netlist()).forEach(design.groups()::set);
    }

    private static String name(int column, int bit) {
        return "c" + column + "[" + bit + "]";
    }

    /** The library, its LEF, the DEF and the constraints. There are as many rows more than bits as the control needs. */
    public List<SourceFile> files() {
        int rows = bits + CONTROL_GATES + 1;
        int width =
                DefDraft.SITE_PITCH * (int) Math.ceil(cellWidths / UTILISATION / rows / SyntheticLibrary.SITE_WIDTH);
        draft.port("clk", "INPUT", width / 2, rows);
        for (int index = 0; index < CONTROL_INPUTS; index++) {
            draft.port("op" + index, "INPUT", width / (CONTROL_INPUTS + 1) * (index + 1), rows);
        }
        for (int bit = 0; bit < bits; bit++) {
            draft.port("in[" + bit + "]", "INPUT", 0, bit);
            draft.port("out[" + bit + "]", "OUTPUT", width, bit);
        }
        return List.of(
                library.liberty(),
                library.lef(),
                SourceFile.of("datapath.def", draft.text("datapath", width, rows)),
                SourceFile.of(
                        "datapath.sdc",
                        "create_clock -name clk -period 1000 [get_ports clk]\nset_input_delay 0 -clock clk [get_ports {in* op*}]\n"));
    }
}
