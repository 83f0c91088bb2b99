package dev.slackline.engines.geometric;

import static dev.slackline.engines.geometric.Program.FIXED;
import static dev.slackline.engines.geometric.Program.SINK;
import static dev.slackline.engines.geometric.Program.SOURCE;

import it.unimi.dsi.fastutil.ints.IntList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a program in CPLEX's LP format, with each delay replaced by its tangent at some sizes. The variables are {@code z},
 * the longest path; an arrival {@code t} for each node that the graph has kept; a slew {@code s} for each node; and the sizes {@code w}.
 */
public final class LpWriter {
    private final Program program;
    private final double[] sizes;
    private final List<List<Program.Load>> loads = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private final BitSet slewsUsed = new BitSet();

    /** The terms of one row, and what is left for its right side. */
    private final Map<String, Double> terms = new LinkedHashMap<>();

    private double constant;
    private int rows;

    private LpWriter(Program program, double[] sizes) {
        this.program = program;
        this.sizes = sizes;
        program.nodes.forEach(node -> loads.add(new ArrayList<>()));
        program.loads.forEach(load -> loads.get(load.node()).add(load));
    }

    /**
     * The least delay at no more than a cost.
     *
     * @param sizes where the tangents touch
     * @param names what each variable sizes, for a comment
     */
    public static String write(Program program, PrunedGraph graph, double[] sizes, double mostCost, List<String> names) {
        LpWriter writer = new LpWriter(program, sizes);
        StringBuilder text = writer.text;
        for (int variable = 0; variable < sizes.length; variable++) {
            text.append("\\ w")
                    .append(variable)
                    .append(" sizes ")
                    .append(names.get(variable).replaceAll("[^!-~]", "?"))
                    .append('\n');
        }
        text.append("Minimize\n delay: z\nSubject To\n");
        graph.forEachEdge(writer::pathRow);
        for (int node = program.nodes.size() - 1; node >= 0; node--) {
            writer.slewRow(node);
        }
        for (int variable = 0; variable < sizes.length; variable++) {
            writer.term("w" + variable, -program.variables.get(variable).cost());
        }
        writer.constant = mostCost - program.fixedCost;
        writer.endRow("cost", ">=");
        text.append("Bounds\n z free\n");
        Arrays.stream(graph.nodes())
                .forEach(node -> text.append(" t").append(node).append(" free\n"));
        writer.slewsUsed.stream().forEach(node -> text.append(" s").append(node).append(" free\n"));
        for (int variable = 0; variable < sizes.length; variable++) {
            // A tangent means little beyond half or twice the size.
            Program.Variable bounds = program.variables.get(variable);
            text.append(' ')
                    .append(number(Math.max(bounds.least(), sizes[variable] / 2)))
                    .append(" <= w")
                    .append(variable);
            text.append(" <= ")
                    .append(number(Math.min(bounds.most(), 2 * sizes[variable])))
                    .append('\n');
        }
        return text.append("End\n").toString();
    }

    private void pathRow(int from, int to, IntList arcs) {
        term(to == SINK ? "z" : "t" + to, 1);
        if (from != SOURCE) {
            term("t" + from, -1);
        }
        for (int index : arcs.toIntArray()) {
            Program.Arc arc = program.arcs.get(index);
            constant -= arc.fixed();
            if (arc.to() != SINK) {
                subtractEffort(arc.to(), arc.perEffort());
                subtractSlew(arc.from(), arc.perSlew());
                subtractSize(program.nodes.get(arc.to()).variable(), arc.perSize());
            }
        }
        endRow("path" + rows++, ">=");
    }

    private void slewRow(int index) {
        if (slewsUsed.get(index)) {
            Program.Node node = program.nodes.get(index);
            term("s" + index, 1);
            constant -= node.slewFixed();
            subtractEffort(index, node.slewPerEffort());
            subtractSlew(node.slewFrom(), node.slewPerSlew());
            endRow("slew" + index, "=");
        }
    }

    private void subtractSlew(int node, double factor) {
        if (node != SOURCE && factor != 0) {
            slewsUsed.set(node);
            term("s" + node, -factor);
        }
    }

    private void subtractSize(int variable, double factor) {
        if (variable == FIXED) {
            constant -= factor;
        } else {
            term("w" + variable, -factor);
        }
    }

    /** Near a load c0 and a size w0, c / w is c / w0 + c0 / w0 - w * c0 / w0². */
    private void subtractEffort(int index, double factor) {
        Program.Node node = program.nodes.get(index);
        double size = node.variable() == FIXED ? 1 : sizes[node.variable()];
        double load = node.load();
        constant -= factor * load / size;
        for (Program.Load sink : loads.get(index)) {
            load += sink.capacitance() * sizes[sink.variable()];
            subtractSize(sink.variable(), factor * sink.capacitance() / size);
        }
        constant -= factor * load / size;
        subtractSize(node.variable(), -factor * load / (size * size));
    }

    private void term(String name, double factor) {
        terms.merge(name, factor, Double::sum);
    }

    private void endRow(String name, String relation) {
        terms.values().removeIf(factor -> factor == 0);
        if (!terms.isEmpty()) {
            text.append(' ').append(name).append(':');
            int written = 0;
            for (Map.Entry<String, Double> term : terms.entrySet()) {
                // The format limits a line's length.
                text.append(++written % 8 == 0 ? "\n " : "").append(term.getValue() < 0 ? " - " : " + ");
                text.append(number(Math.abs(term.getValue()))).append(' ').append(term.getKey());
            }
            text.append(' ')
                    .append(relation)
                    .append(' ')
                    .append(number(-constant + 0.0))
                    .append('\n');
        }
        terms.clear();
        constant = 0;
    }

    private static String number(double value) {
        return new BigDecimal(value)
                .round(new MathContext(12))
                .stripTrailingZeros()
                .toString();
    }
}
