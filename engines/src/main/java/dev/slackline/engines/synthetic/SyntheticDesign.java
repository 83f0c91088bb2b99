package dev.slackline.engines.synthetic;

import dev.slackline.engines.format.text.SourceFile;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * A placed pipeline of random logic on the {@link SyntheticLibrary}. Columns of cells run from left to right, and each
 * gate listens to nearby rows of the columns before it. A few cells are then swapped far from home, as a placer that
 * knew nothing of timing might leave them.
 *
 * <p>The ports are {@code clk}, {@code in<row>} and {@code out<row>}. Registers are {@code r<column>_<row>}, gates
 * {@code g<column>_<row>}, and each drives the net {@code n<column>_<row>}.
 */
public final class SyntheticDesign {
    private static final int COLUMN_PITCH = 4000;

    private static final int REACH = 3;
    private static final double SHARE_MISPLACED = 0.008;
    private static final int PS_PER_GATE = 34;
    private static final int ROWS_PER_CLOCK_BUFFER = 16;

    private final int rows;
    private final int depth;
    private final int columns;
    private final Random random;
    private final DefDraft draft = new DefDraft();

    /** Takes the number of pipeline stages, and the gates in a row of each. */
    public SyntheticDesign(int rows, int stages, int depth, long seed) {
        this.rows = rows;
        this.depth = depth;
        columns = stages * (depth + 1) + 1;
        random = new Random(seed);
        for (int column = 0; column < columns; column++) {
            for (int row = 0; row < rows; row++) {
                if (column % (depth + 1) == 0) {
                    addRegister(column, row);
                } else {
                    addGate(column, row);
                }
            }
        }
        List<String> places = draft.places;
        for (int swaps = (int) (SHARE_MISPLACED * places.size() / 2); swaps > 0; swaps--) {
            Collections.swap(places, random.nextInt(places.size()), random.nextInt(places.size()));
        }
        addClockTree();
    }

    public int cellCount() {
        return draft.places.size();
    }

    /** The library, its LEF, the DEF and the constraints. */
    public List<SourceFile> files() {
        SyntheticLibrary library = new SyntheticLibrary(1);
        return List.of(
                library.liberty(),
                library.lef(),
                SourceFile.of("pipeline.def", def()),
                SourceFile.of("pipeline.sdc", sdc()));
    }

    private void addRegister(int column, int row) {
        String name = add("r", column, row, "DFF_X1", "Q");
        draft.connect(column == 0 ? "in" + row : net(column - 1, row), name, "D");
        draft.connect("ck" + column + "_" + row / ROWS_PER_CLOCK_BUFFER, name, "CK");
    }

    private void addGate(int column, int row) {
        SyntheticCell gate = SyntheticCell.GATES.get(random.nextInt(SyntheticCell.GATES.size()));
        String name = add("g", column, row, gate.name(random.nextInt(4) == 0 ? 2 : 1), "Y");
        Set<String> sources = new LinkedHashSet<>(List.of(net(column - 1, row)));
        while (sources.size() < gate.inputs().size()) {
            int back = 1 + random.nextInt(Math.min(2, column % (depth + 1)));
            sources.add(net(
                    column - back, Math.max(0, Math.min(rows - 1, row + random.nextInt(2 * REACH + 1) - REACH))));
        }
        Iterator<String> source = sources.iterator();
        gate.inputs().forEach(pin -> draft.connect(source.next(), name, pin));
    }

    /** A buffer for each column of registers and one for each group of its rows, in the gaps between the columns. */
    private void addClockTree() {
        for (int column = 0; column < columns; column += depth + 1) {
            addClockBuffer("clk", "ck" + column, column, rows / 2 | 1);
            for (int row = 0; row < rows; row += ROWS_PER_CLOCK_BUFFER) {
                addClockBuffer("ck" + column, "ck" + column + "_" + row / ROWS_PER_CLOCK_BUFFER, column, row);
            }
        }
    }

    private void addClockBuffer(String from, String to, int column, int row) {
        draft.add(to + "_buf", "BUF_X4", COLUMN_PITCH * (column + 1) + 2200, row);
        draft.connect(from, to + "_buf", "A");
        draft.connect(to, to + "_buf", "Y");
    }

    private String add(String prefix, int column, int row, String cell, String output) {
        String name = prefix + column + "_" + row;
        draft.add(name, cell, COLUMN_PITCH * (column + 1), row);
        draft.connect(net(column, row), name, output);
        return name;
    }

    private String net(int column, int row) {
        return column == columns - 1 ? "out" + row : "n" + column + "_" + row;
    }

    private String def() {
        int width = COLUMN_PITCH * (columns + 2);
        draft.port("clk", "INPUT", width / 2, 0);
        for (int row = 0; row < rows; row++) {
            draft.port("in" + row, "INPUT", 0, row);
            draft.port("out" + row, "OUTPUT", width, row);
        }
        return draft.text("pipeline", width, rows);
    }

    private String sdc() {
        return "create_clock -name clk -period " + (120 + PS_PER_GATE * depth) + " [get_ports clk]\n"
                + "set_input_delay 200 -clock clk [get_ports in*]\n"
                + "set_output_delay 50 -clock clk [all_outputs]\n"
                + "set_input_transition 15 [all_inputs]\n"
                + "set_load 2 [all_outputs]\n";
    }
}
