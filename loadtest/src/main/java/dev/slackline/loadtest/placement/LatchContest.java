package dev.slackline.loadtest.placement;

import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.pyramids.Point;
import dev.slackline.engines.rebuffer.Relocation;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Pyramids-CP against the slack-weighted centre of gravity, on registers that are badly placed among far neighbours.
 * Each is first buffered where it stands. Both rivals then move it, buffer it again, and let the timer decide.
 */
final class LatchContest {
    private static final int DIE_UM = 2800;

    /** The worst slack with the register where it was, and after each rival. */
    record Outcome(double before, double pyramids, double centre) {}

    private LatchContest() {}

    static void print(PrintStream out, Random random, int registers) {
        List<Outcome> outcomes =
                Stream.generate(() -> contest(random)).limit(registers).toList();
        ToDoubleFunction<ToDoubleFunction<Outcome>> meanGain = rival -> outcomes.stream()
                .mapToDouble(each -> rival.applyAsDouble(each) - each.before())
                .average()
                .orElseThrow();
        out.printf(
                Locale.ROOT,
                "| Registers | Pyramids-CP gains | The centre of gravity gains | Pyramids-CP is better by over 1 ps | Is worse by that |%n|---|---|---|---|---|%n| %d | %.0f ps | %.0f ps | %d | %d |%n%n",
                registers,
                meanGain.applyAsDouble(Outcome::pyramids),
                meanGain.applyAsDouble(Outcome::centre),
                outcomes.stream()
                        .filter(each -> each.pyramids() > each.centre() + 1)
                        .count(),
                outcomes.stream()
                        .filter(each -> each.pyramids() < each.centre() - 1)
                        .count());
    }

    static Outcome contest(Random random) {
        Analysis analysis = design(random);
        int register = analysis.editor().instance("r");
        double before = move(
                analysis,
                relocation -> new Point(
                        analysis.design().placement().x(register),
                        analysis.design().placement().y(register)));
        long start = analysis.design().journal().position();
        ToDoubleFunction<Function<Relocation, Point>> attempt = rival -> {
            double slack = move(analysis, rival);
            analysis.design().journal().undoTo(start);
            return slack;
        };
        // The paper does not say how slack weighs, so the rival gets the better of two readings.
        return new Outcome(
                before,
                attempt.applyAsDouble(relocation -> requireNonNull(relocation.optimum(register))),
                Math.max(
                        attempt.applyAsDouble(
                                relocation -> centre(relocation.neighbours(register), slack -> Math.max(1, -slack))),
                        attempt.applyAsDouble(relocation ->
                                centre(relocation.neighbours(register), slack -> Math.max(1, 400 - slack)))));
    }

    private static double move(Analysis analysis, Function<Relocation, Point> rival) {
        Trials.run(
                new Job(analysis, Map.of("wire_budget_percent", 1000, "margin_percent", 0), Monitor.NOBODY), trials -> {
                    Relocation relocation = new Relocation(trials, List.of());
                    relocation.attempt(analysis.editor().instance("r"), rival.apply(relocation));
                });
        return analysis.corners().slacks().worst(LATE);
    }

    private static Point centre(List<Relocation.Neighbour> neighbours, DoubleUnaryOperator weight) {
        ToDoubleFunction<ToDoubleFunction<Point>> sum = axis -> neighbours.stream()
                .mapToDouble(each -> weight.applyAsDouble(each.slack()) * axis.applyAsDouble(each.point()))
                .sum();
        double total = sum.applyAsDouble(point -> 1);
        return new Point(sum.applyAsDouble(Point::x) / total, sum.applyAsDouble(Point::y) / total);
    }

    /** A register that listens to one fixed register and drives one to three, with a clock of 400 ps. */
    private static Analysis design(Random random) {
        int sinks = 1 + random.nextInt(3);
        List<String> names = Stream.concat(
                        Stream.of("r", "from"), IntStream.range(0, sinks).mapToObj(sink -> "to" + sink))
                .toList();
        StringBuilder def = new StringBuilder("DESIGN top ; UNITS DISTANCE MICRONS 1000 ;\nROW r core 0 0 N DO "
                + 5 * DIE_UM + " BY " + DIE_UM * 5 / 7 + " STEP 200 1400 ;\nCOMPONENTS " + names.size() + " ;\n");
        for (String name : names) {
            def.append("- " + name + " DFF_X2 + " + (name.equals("r") ? "PLACED" : "FIXED") + " ( "
                    + 1000 * random.nextInt(DIE_UM - 5) + " " + 1400 * random.nextInt(DIE_UM * 5 / 7) + " ) N ;\n");
        }
        def.append(
                "END COMPONENTS\nPINS 1 ;\n- clk + NET clk + DIRECTION INPUT ;\nEND PINS\nNETS 3 ;\n- d ( from Q ) ( r D ) ;\n");
        def.append(names.stream()
                .map(name -> "( " + name + " CK )")
                .collect(Collectors.joining(" ", "- clk ( PIN clk ) ", " ;\n")));
        def.append(names.stream()
                .skip(2)
                .map(name -> "( " + name + " D )")
                .collect(Collectors.joining(" ", "- q ( r Q ) ", " ;\nEND NETS\nEND DESIGN\n")));
        SyntheticLibrary library = new SyntheticLibrary(1);
        return Analysis.open(
                List.of(
                        library.liberty(),
                        library.lef(),
                        SourceFile.of("top.def", def.toString()),
                        SourceFile.of("top.sdc", "create_clock -period 400 clk\n")),
                Settings.parse(Map.of()),
                LibraryCache.NONE);
    }
}
