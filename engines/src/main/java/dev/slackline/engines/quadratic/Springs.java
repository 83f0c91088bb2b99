package dev.slackline.engines.quadratic;

import static dev.slackline.engines.design.Netlist.NONE;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Nodes on a line, joined by springs to each other and to fixed points. Solves for the shifts that leave the least energy. */
public final class Springs {
    private static final int MOST_ITERATIONS = 100;
    /** Of the first residual. */
    private static final double TOLERANCE = 1e-2;

    private final IntArrayList ends = new IntArrayList();
    private final DoubleArrayList stiffnesses = new DoubleArrayList();
    private final double[] diagonal;
    private final double[] forces;

    public Springs(int nodes) {
        diagonal = new double[nodes];
        forces = new double[nodes];
    }

    /** Takes how far {@code b} is beyond {@code a} now. Either may be {@link Netlist#NONE}, for a fixed point. */
    public void add(int a, int b, double stretch, double stiffness) {
        if (a == b) {
            return;
        }
        if (a != NONE) {
            diagonal[a] += stiffness;
            forces[a] += stiffness * stretch;
        }
        if (b != NONE) {
            diagonal[b] += stiffness;
            forces[b] -= stiffness * stretch;
        }
        if (a != NONE && b != NONE) {
            ends.add(a);
            ends.add(b);
            stiffnesses.add(stiffness);
        }
    }

    /** Conjugate gradients with Jacobi's preconditioner. Every node must have a spring to a fixed point. */
    public double[] solve() {
        int nodes = diagonal.length;
        double[] shifts = new double[nodes];
        double[] residual = forces.clone();
        double[] direction = new double[nodes];
        double[] product = new double[nodes];
        double last = 0;
        double goal = TOLERANCE * TOLERANCE * size(residual);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double size = size(residual);
            if (size <= goal) {
                break;
            }
            double carried = iteration == 0 ? 0 : size / last;
            for (int node = 0; node < nodes; node++) {
                direction[node] = residual[node] / diagonal[node] + carried * direction[node];
            }
            double step = size / multiply(direction, product);
            for (int node = 0; node < nodes; node++) {
                shifts[node] += step * direction[node];
                residual[node] -= step * product[node];
            }
            last = size;
        }
        return shifts;
    }

    private double size(double[] residual) {
        double sum = 0;
        for (int node = 0; node < residual.length; node++) {
            sum += residual[node] * residual[node] / diagonal[node];
        }
        return sum;
    }

    /** Fills {@code product}, and returns its dot product with the vector. */
    private double multiply(double[] vector, double[] product) {
        for (int node = 0; node < vector.length; node++) {
            product[node] = diagonal[node] * vector[node];
        }
        for (int spring = 0; spring < stiffnesses.size(); spring++) {
            int a = ends.getInt(2 * spring);
            int b = ends.getInt(2 * spring + 1);
            product[a] -= stiffnesses.getDouble(spring) * vector[b];
            product[b] -= stiffnesses.getDouble(spring) * vector[a];
        }
        double dot = 0;
        for (int node = 0; node < vector.length; node++) {
            dot += vector[node] * product[node];
        }
        return dot;
    }
}
