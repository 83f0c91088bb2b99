package dev.slackline.engines.retiming;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A circuit as plain numbers, after Leiserson and Saxe. A <em>lag</em> of 1 moves one register from a vertex's outputs
 * to its inputs. Lags are counted against a host that never moves, and that stands for the ports.
 */
final class RetimingGraph {
    /** A bound on a lag that no circuit reaches. */
    static final int FAR = 1 << 20;

    /**
     * One input of a vertex. Times leave out the setup time of whatever captures them.
     *
     * @param signal wires of one signal share their registers
     * @param direct the delay from the output of {@code from} to that of {@code to}, with no register between
     * @param launched the time from a clock edge to the output of {@code to}, with one
     */
    record Wire(int from, int to, int signal, int registers, double direct, double launched) {
        int registersUnder(int[] lags) {
            return registers + lags[to] - lags[from];
        }
    }

    private final List<Wire> wires;
    private final List<List<Wire>> inputs = new ArrayList<>();
    private final List<List<Wire>> outputs = new ArrayList<>();
    private final int[] least;
    private final int[] most;
    private final double[] emphasis;

    /** Each cycle must have a register. */
    RetimingGraph(int size, List<Wire> wires) {
        this.wires = List.copyOf(wires);
        least = new int[size];
        most = new int[size];
        emphasis = new double[size];
        Arrays.fill(least, -FAR);
        Arrays.fill(most, FAR);
        Arrays.fill(emphasis, 1);
        for (int vertex = 0; vertex < size; vertex++) {
            inputs.add(new ArrayList<>(2));
            outputs.add(new ArrayList<>(2));
        }
        for (Wire wire : wires) {
            inputs.get(wire.to()).add(wire);
            outputs.get(wire.from()).add(wire);
        }
    }

    /** Narrows a vertex's lag to a range that holds 0. */
    void confine(int vertex, int from, int to) {
        least[vertex] = Math.max(least[vertex], from);
        most[vertex] = Math.min(most[vertex], to);
    }

    /** Counts the arrival at a vertex this many times against the period. */
    void emphasise(int vertex, double factor) {
        emphasis[vertex] = factor;
    }

    int size() {
        return least.length;
    }

    List<Wire> wires() {
        return wires;
    }

    List<Wire> inputs(int vertex) {
        return inputs.get(vertex);
    }

    List<Wire> outputs(int vertex) {
        return outputs.get(vertex);
    }

    int least(int vertex) {
        return least[vertex];
    }

    int most(int vertex) {
        return most[vertex];
    }

    double emphasis(int vertex) {
        return emphasis[vertex];
    }
}
