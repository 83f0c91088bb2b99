package dev.slackline.engines.numeric;

import java.util.Arrays;

/** Dense vectors, and systems of a few dozen equations. */
public final class LinearAlgebra {
    private LinearAlgebra() {}

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int index = 0; index < a.length; index++) {
            sum += a[index] * b[index];
        }
        return sum;
    }

    /**
     * Gauss-Jordan elimination with no exchange of rows, which suits normal equations. It works in place, and leaves the
     * pivots on the diagonal.
     *
     * @param rows each with its right-hand side at its end
     */
    public static double[] solve(double[][] rows) {
        int size = rows.length;
        for (int pivot = 0; pivot < size; pivot++) {
            for (int row = 0; row < size; row++) {
                double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
                for (int column = pivot; column <= size; column++) {
                    rows[row][column] -= factor * rows[pivot][column];
                }
            }
        }
        double[] solution = new double[size];
        Arrays.setAll(solution, row -> rows[row][size] / rows[row][row]);
        return solution;
    }
}
