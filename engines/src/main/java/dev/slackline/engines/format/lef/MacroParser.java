package dev.slackline.engines.format.lef;

import dev.slackline.engines.format.text.PathSyntax;
import dev.slackline.engines.format.text.WordLexer;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.library.Direction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Parses one {@code MACRO}, from its name on. */
final class MacroParser {
    /** A pin with the extent of its shapes, measured from the macro's origin. */
    private record Shapes(Direction direction, DoubleSummaryStatistics xs, DoubleSummaryStatistics ys) {}

    private final WordLexer words;
    private final PathSyntax syntax;
    private final Map<String, Shapes> signals = new LinkedHashMap<>();
    private final Set<String> power = new LinkedHashSet<>();

    MacroParser(WordLexer words, PathSyntax syntax) {
        this.words = words;
        this.syntax = syntax;
    }

    Macro parse() {
        int line = words.line();
        String name = words.take("the macro's name");
        List<String> kind = new ArrayList<>();
        double[] size = null;
        double[] origin = {0, 0};
        boolean mirrors = false;
        while (!words.accept("END")) {
            if (words.accept("PIN")) {
                pin();
            } else if (words.accept("OBS") || words.accept("DENSITY")) {
                while (!words.accept("END")) {
                    words.skipStatement();
                }
            } else if (words.accept("TIMING")) {
                words.skipBlock("TIMING");
            } else if (words.accept("CLASS")) {
                while (!words.accept(";")) {
                    kind.add(words.take("';'").toUpperCase(Locale.ROOT));
                }
            } else if (words.accept("SYMMETRY")) {
                while (!words.accept(";")) {
                    mirrors |= words.take("';'").equalsIgnoreCase("Y");
                }
            } else if (words.accept("SIZE")) {
                size = size(words);
                words.expect(";");
            } else if (words.accept("ORIGIN")) {
                origin = point();
                words.expect(";");
            } else {
                words.skipStatement();
            }
        }
        expectName(words, name);
        if (size == null) {
            throw words.errorAt(line, "Macro " + name + " has no SIZE. Add one.");
        }
        Map<String, Macro.Pin> pins = new LinkedHashMap<>();
        for (Map.Entry<String, Shapes> signal : signals.entrySet()) {
            Shapes shapes = signal.getValue();
            double x = centre(shapes.xs(), origin[0], size[0]);
            pins.put(signal.getKey(), new Macro.Pin(x, centre(shapes.ys(), origin[1], size[1]), shapes.direction()));
        }
        return new Macro(
                PathSyntax.USUAL.plain(name),
                kind.isEmpty() ? "CORE" : String.join(" ", kind),
                size[0],
                size[1],
                mirrors,
                Collections.unmodifiableMap(pins),
                Collections.unmodifiableSet(power));
    }

    /** A pin with no shapes is in the middle of its macro. */
    private static double centre(DoubleSummaryStatistics extent, double origin, double size) {
        return extent.getCount() == 0 ? size / 2 : origin + (extent.getMin() + extent.getMax()) / 2;
    }

    private void pin() {
        String name = words.take("the pin's name");
        Direction direction = Direction.INPUT;
        boolean supply = false;
        DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
        DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
        while (!words.accept("END")) {
            if (words.accept("PORT")) {
                while (!words.accept("END")) {
                    shape(xs, ys);
                }
                continue;
            }
            if (words.accept("DIRECTION")) {
                direction = Directions.read(words);
            } else if (words.accept("USE")) {
                supply = words.is("POWER") || words.is("GROUND");
            }
            words.skipStatement();
        }
        expectName(words, name);
        if (supply) {
            power.add(syntax.plain(name));
        } else {
            signals.put(syntax.plain(name), new Shapes(direction, xs, ys));
        }
    }

    private void shape(DoubleSummaryStatistics xs, DoubleSummaryStatistics ys) {
        boolean via = words.accept("VIA");
        if (!via && !words.accept("RECT") && !words.accept("POLYGON") && !words.accept("PATH")) {
            words.skipStatement();
            return;
        }
        words.accept("ITERATE");
        if (words.accept("MASK")) {
            words.takeNumber("the mask");
        }
        words.accept("ITERATE");
        List<double[]> points = new ArrayList<>();
        do {
            points.add(point());
        } while (!via && !words.is(";") && !words.is("DO"));
        if (via) {
            words.take("the via's name");
        }
        double[] reach = {0, 0};
        if (words.accept("DO")) {
            double[] counts = size(words);
            words.expect("STEP");
            double[] step = point();
            reach = new double[] {(counts[0] - 1) * step[0], (counts[1] - 1) * step[1]};
        }
        words.expect(";");
        for (double[] point : points) {
            xs.accept(point[0]);
            xs.accept(point[0] + reach[0]);
            ys.accept(point[1]);
            ys.accept(point[1] + reach[1]);
        }
    }

    private double[] point() {
        boolean bracketed = words.accept("(");
        double[] point = {words.takeNumber("x"), words.takeNumber("y")};
        if (bracketed) {
            words.expect(")");
        }
        return point;
    }

    /** Reads {@code width BY height}. */
    static double[] size(WordLexer words) {
        double width = words.takeNumber("the width");
        words.expect("BY");
        double height = words.takeNumber("the height");
        if (width < 0 || height < 0) {
            throw words.error("This size is negative. Correct it.");
        }
        return new double[] {width, height};
    }

    /** Reads the name after an {@code END}. */
    static void expectName(WordLexer words, String name) {
        if (!words.word().equals(name) && !words.word().equals('"' + name + '"')) {
            throw words.expected("'END " + name + "'");
        }
        words.next();
    }
}
