package dev.slackline.engines.geometric;

import static dev.slackline.engines.geometric.Program.FIXED;
import static dev.slackline.engines.geometric.Program.SOURCE;

import java.util.Random;

/** Seeded programs with reconvergent paths, slews, wires and fixed gates. */
final class RandomPrograms {
    private RandomPrograms() {}

    static Program.Node withNoSlew(int variable, double load) {
        return new Program.Node(variable, load, SOURCE, 0, 0, 0);
    }

    /** The last gate's size is shared with the first's when there are more than six. */
    static Program of(Random random, int gates) {
        Program program = new Program();
        int inputs = 2;
        for (int input = 0; input < inputs; input++) {
            program.add(new Program.Node(FIXED, 1, SOURCE, 2, 0.5, 0));
            program.add(new Program.Arc(SOURCE, input, random.nextDouble(3), 1, 0, 0));
        }
        for (int gate = 0; gate < gates; gate++) {
            int variable = gate == gates - 1 && gates > 6
                    ? 0
                    : program.add(new Program.Variable(1, 12, 0.5 + random.nextDouble()));
            int node = inputs + gate;
            int[] from = random.ints(Math.max(0, node - 4), node)
                    .distinct()
                    .limit(1 + random.nextInt(2))
                    .toArray();
            boolean output = gate >= gates - 2 || random.nextInt(5) == 0;
            program.add(new Program.Node(
                    variable,
                    output ? 20 : random.nextDouble(4),
                    from[0],
                    1,
                    random.nextDouble(2),
                    random.nextDouble(0.3)));
            for (int input : from) {
                program.add(new Program.Load(input, variable, 0.5 + random.nextDouble()));
                program.add(new Program.Arc(
                        input,
                        node,
                        random.nextDouble(3),
                        1 + random.nextDouble(),
                        random.nextDouble(0.3),
                        random.nextDouble(0.1)));
            }
            if (output) {
                program.add(Program.Arc.end(node, -random.nextDouble(3)));
            }
        }
        program.addCost(3);
        return program;
    }

    static double[] ones(Program program) {
        return program.variables.stream().mapToDouble(variable -> 1).toArray();
    }
}
