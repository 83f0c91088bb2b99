package dev.slackline.engines.placement;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a small placed design on the synthetic library, whose sites are 200 by 1400 units of 1 nm. */
public final class TestFloor {
    public static final int SITE = 200;
    public static final int ROW = 1400;

    /** Cells that have only an outline. */
    private static final String SHAPES = """
            MACRO FILL1 CLASS CORE SPACER ; SIZE 0.2 BY 1.4 ; END FILL1
            MACRO TAP CLASS CORE WELLTAP ; SIZE 0.2 BY 1.4 ; END TAP
            MACRO TALL2 CLASS CORE ; SIZE 0.8 BY 2.8 ; END TALL2
            MACRO TALL3 CLASS CORE ; SIZE 0.6 BY 4.2 ; END TALL3
            MACRO RAM CLASS BLOCK ; SIZE 2.5 BY 3.1 ; END RAM
            MACRO BUMP CLASS COVER BUMP ; SIZE 3 BY 3 ; END BUMP
            """
            + IntStream.rangeClosed(1, 9)
                    .mapToObj(sites -> "MACRO W" + sites + " CLASS CORE ; SIZE " + sites * SITE / 1000.0
                            + " BY 1.4 ; END W" + sites + "\n")
                    .collect(Collectors.joining());

    private static final SyntheticLibrary LIBRARY = new SyntheticLibrary(1);
    private static final LibraryCache CACHE = new LibraryCache();

    private final StringBuilder rows = new StringBuilder();
    private final List<String> blockages = new ArrayList<>();
    private final List<String> components = new ArrayList<>();
    private final List<String> ports = new ArrayList<>();
    private final Map<String, List<String>> nets = new LinkedHashMap<>();

    /** The even rows are upright, and the odd ones flipped. */
    public TestFloor(int rowCount, int sites) {
        for (int row = 0; row < rowCount; row++) {
            row("core 0 " + ROW * row + (row % 2 == 0 ? " N" : " FS") + " DO " + sites + " BY 1 STEP " + SITE + " 0");
        }
    }

    public void row(String text) {
        rows.append("ROW r" + rows.length() + " " + text + " ;\n");
    }

    public void blockage(int left, int bottom, int right, int top) {
        blockages.add("- PLACEMENT RECT ( " + left + " " + bottom + " ) ( " + right + " " + top + " ) ;");
    }

    /** Takes its place as DEF has it, and then pins and nets in turn. */
    public void component(String name, String cell, String place, String... pinsAndNets) {
        components.add("- " + name + " " + cell + " + " + place + " ;");
        for (int at = 0; at < pinsAndNets.length; at += 2) {
            nets.computeIfAbsent(pinsAndNets[at + 1], net -> new ArrayList<>())
                    .add("( " + name + " " + pinsAndNets[at] + " )");
        }
    }

    /** Turned to suit the row that it is in. */
    public void cell(String name, String cell, int x, int y, String... pinsAndNets) {
        component(name, cell, "PLACED ( " + x + " " + y + " ) " + (y / ROW % 2 == 0 ? "N" : "FS"), pinsAndNets);
    }

    /** On the net of its own name. */
    public void port(String name, String direction, int x, int y) {
        ports.add(
                "- " + name + " + NET " + name + " + DIRECTION " + direction + " + FIXED ( " + x + " " + y + " ) N ;");
        nets.computeIfAbsent(name, net -> new ArrayList<>()).add("( PIN " + name + " )");
    }

    public Analysis open(String sdc) {
        String def =
                "VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\n" + rows + section("BLOCKAGES", blockages)
                        + section("COMPONENTS", components) + section("PINS", ports)
                        + section(
                                "NETS",
                                nets.entrySet().stream()
                                        .map(net -> "- " + net.getKey() + " " + String.join(" ", net.getValue()) + " ;")
                                        .toList())
                        + "END DESIGN\n";
        return Analysis.open(
                List.of(
                        LIBRARY.liberty(),
                        LIBRARY.lef(),
                        SourceFile.of("shapes.lef", "SITE double CLASS CORE ; SIZE 0.2 BY 2.8 ; END double\n" + SHAPES),
                        SourceFile.of("top.def", def),
                        SourceFile.of("top.sdc", sdc + "\n")),
                Settings.parse(Map.of()),
                CACHE);
    }

    private static String section(String name, List<String> entries) {
        return name + " " + entries.size() + " ;\n" + String.join("\n", entries) + "\nEND " + name + "\n";
    }

    public static Job run(Method method, Analysis analysis, Map<String, ?> options) {
        Job job = new Job(analysis, options, Monitor.NOBODY);
        method.run(job);
        return job;
    }

    public static Placement.Location at(Analysis analysis, String instance) {
        return analysis.design().placement().location(analysis.editor().instance(instance));
    }

    /** The movable cells that are illegal on a floor of whole rows, by comparing every pair. */
    public static Set<String> illegalByBruteForce(Analysis analysis, int rowCount, int sites) {
        Design design = analysis.design();
        Map<String, Floorplan.Box> boxes = new TreeMap<>();
        for (String name : design.netlist().instanceNames()) {
            Macro macro = design.placement().macro(analysis.editor().instance(name));
            Placement.Location at = at(analysis, name);
            if (!macro.name().equals("BUMP")) {
                boxes.put(name, Floorplan.Box.at(at.x(), at.y(), (int) Math.round(1000 * macro.width()), (int)
                        Math.round(1000 * macro.height())));
            }
        }
        Set<String> illegal = new TreeSet<>();
        boxes.forEach((name, box) -> {
            Placement.Location at = at(analysis, name);
            boolean turned = (box.top() - box.bottom()) / ROW % 2 == 1
                    && at.orientation().name().matches("F?N") != (at.y() / ROW % 2 == 0);
            boolean wrong = turned
                    || at.status() != Placement.Status.PLACED
                    || at.x() % SITE != 0
                    || at.y() % ROW != 0
                    || at.x() < 0
                    || at.y() < 0
                    || box.right() > sites * SITE
                    || box.top() > rowCount * ROW
                    || design.placement().floorplan().blockages().stream().anyMatch(other -> overlap(box, other))
                    || boxes.entrySet().stream()
                            .anyMatch(other -> !other.getKey().equals(name) && overlap(box, other.getValue()));
            if (wrong && at.status() != Placement.Status.FIXED && !name.startsWith("ram")) {
                illegal.add(name);
            }
        });
        return illegal;
    }

    private static boolean overlap(Floorplan.Box a, Floorplan.Box b) {
        return a.left() < b.right() && b.left() < a.right() && a.bottom() < b.top() && b.bottom() < a.top();
    }

    /** Ten rows of 80 sites with a block, a blockage, taps, fillers, tall cells and this many plain ones, thrown anywhere. */
    public static TestFloor jumble(Random random, int cells) {
        TestFloor floor = new TestFloor(10, 80);
        floor.row("double 0 0 N DO 80 BY 1 STEP 200 0");
        floor.blockage(
                random.nextInt(4000), random.nextInt(4000), 4100 + random.nextInt(999), 4100 + random.nextInt(999));
        floor.cell("ram", "RAM", 9000 + random.nextInt(3000), random.nextInt(9000));
        floor.component("bump", "BUMP", "COVER ( 5000 5000 ) N");
        for (int row = 0; row < 10; row += 2) {
            floor.component("tap" + row, "TAP", "FIXED ( 7000 " + ROW * row + " ) N");
        }
        for (int index = 0; index < cells + 12; index++) {
            String cell = index < 2 ? "TALL" + (2 + index) : index < 12 ? "FILL1" : "W" + (1 + random.nextInt(9));
            boolean snapped = random.nextInt(4) > 0;
            int x = snapped ? SITE * random.nextInt(80) : random.nextInt(17_000) - 500;
            int y = snapped ? ROW * random.nextInt(10) : random.nextInt(15_000) - 500;
            floor.cell(cell.toLowerCase(Locale.ROOT) + "_" + index, cell, x, y);
        }
        return floor;
    }
}
