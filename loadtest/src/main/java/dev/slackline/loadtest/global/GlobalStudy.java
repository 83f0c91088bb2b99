package dev.slackline.loadtest.global;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.datapath.GroupShape;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Figures;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.layout.Orientation;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.synthetic.SyntheticDatapath;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Prints the tables of docs/global.md. */
@Command(name = "global", description = "Measures global placement with groups and without.")
public final class GlobalStudy implements Callable<Integer> {
    private static final int SEEDS = 5;
    private static final List<List<Integer>> SHAPES = List.of(List.of(16, 50), List.of(32, 24), List.of(64, 40));

    /** The side of the squares in which density is measured, in rows. */
    private static final int ROWS_IN_SQUARE = 10;

    @CommandLine.Parameters(
            paramLabel = "FILE",
            description = "A placed design to place again. With none, generated datapaths are placed.")
    private List<Path> files = new ArrayList<>();

    @CommandLine.Option(names = "--seed", description = "That of the first datapath.")
    private int seed = 1;

    @CommandLine.Option(
            names = "--picture",
            paramLabel = "FILE",
            description = "Where to draw a datapath without and with groups, as SVG.")
    private @Nullable Path picture;

    private final JobRunner runner = new JobRunner(Methods.ALL);
    private final LibraryCache libraries = new LibraryCache();

    @Override
    public Integer call() throws IOException {
        if (!files.isEmpty()) {
            placeAgain(open(files.stream().map(SourceFile::of).toList()));
            return 0;
        }
        System.out.println(
                "| Bits × stages | Groups | Steiner length | worst | Half perimeter | worst | Spread |\n|---|---|---|---|---|---|---|");
        SHAPES.forEach(shape -> compare(shape.get(0), shape.get(1)));
        if (picture != null) {
            SyntheticDatapath datapath = new SyntheticDatapath(32, 24, seed);
            Analysis analysis = open(datapath.files());
            GroupPicture drawing = new GroupPicture();
            place(analysis, "global_placement", Map.of());
            datapath.declareGroups(analysis.design());
            drawing.add("Without groups", analysis);
            place(analysis, "global_placement", Map.of());
            drawing.add("With groups", analysis);
            Files.writeString(picture, drawing.svg());
        }
        return 0;
    }

    private Analysis open(List<SourceFile> sources) {
        return Analysis.open(sources, Settings.parse(Map.of()), libraries);
    }

    private Figures place(Analysis analysis, String method, Map<String, ?> options) {
        Proposal proposal = runner.run(analysis, method, options, Monitor.NOBODY);
        proposal.applyTo(analysis.editor());
        return proposal.after();
    }

    private void placeAgain(Analysis analysis) {
        System.out.println(
                "| Placement | Half perimeter | Steiner length | Density | Worst slack, ps | TNS, ps | Seconds |\n|---|---|---|---|---|---|---|");
        Figures given = place(analysis, "legalize", Map.of());
        print("As given, after `legalize`", analysis, given, 0);
        for (String option : List.of("", "timing_driven", "find_groups")) {
            long start = System.nanoTime();
            place(analysis, "global_placement", option.isEmpty() ? Map.of() : Map.of(option, true));
            print(
                    option.isEmpty() ? "`global_placement`" : "with `" + option + "`",
                    analysis,
                    given,
                    (System.nanoTime() - start) / 1e9);
        }
    }

    private static void print(String row, Analysis analysis, Figures given, double seconds) {
        Figures now = Figures.of(analysis);
        System.out.printf(
                Locale.ROOT,
                "| %s | %.3f | %.3f | %.2f | %.0f | %.0f | %.0f |%n",
                row,
                requireNonNull(now.halfPerimeter()) / requireNonNull(given.halfPerimeter()),
                requireNonNull(now.steiner()) / requireNonNull(given.steiner()),
                density(analysis.design()),
                now.setup().worstSlack(),
                now.setup().tns(),
                seconds);
    }

    /** That of the square which the mean movable cell is in, by area. */
    private static double density(Design design) {
        Outlines outlines = new Outlines(design);
        int side = ROWS_IN_SQUARE * new Rows(design.placement()).get(0).height();
        Collection<Double> shares = Arrays.stream(outlines.instances())
                .filter(instance -> outlines.role(instance) == Outlines.Role.CELL)
                .mapToObj(outlines::box)
                .collect(Collectors.groupingBy(
                        box -> List.of(box.left() / side, box.bottom() / side),
                        Collectors.summingDouble(
                                box -> (double) (box.right() - box.left()) * (box.top() - box.bottom()) / side / side)))
                .values();
        return shares.stream().mapToDouble(share -> share * share).sum()
                / shares.stream().mapToDouble(share -> share).sum();
    }

    /** Each figure is the median over the seeds, as a share of that without groups. */
    private void compare(int bits, int stages) {
        for (String kind : List.of("Declared", "Found", "Put on a grid")) {
            double[][] ratios = new double[3][SEEDS];
            for (int index = 0; index < SEEDS; index++) {
                SyntheticDatapath datapath = new SyntheticDatapath(bits, stages, (long) seed + index);
                Analysis analysis = open(datapath.files());
                Figures plain = place(analysis, "global_placement", Map.of());
                double spread = spread(analysis, datapath);
                if (kind.equals("Declared")) {
                    datapath.declareGroups(analysis.design());
                } else if (!kind.equals("Found")) {
                    putOnGrid(analysis, datapath);
                }
                Figures aligned = place(
                        analysis,
                        "global_placement",
                        kind.equals("Put on a grid")
                                ? Map.of("dont_touch", "c*")
                                : Map.of("find_groups", kind.equals("Found")));
                ratios[0][index] = requireNonNull(aligned.steiner()) / requireNonNull(plain.steiner());
                ratios[1][index] = requireNonNull(aligned.halfPerimeter()) / requireNonNull(plain.halfPerimeter());
                ratios[2][index] = spread(analysis, datapath) / spread;
            }
            Arrays.stream(ratios).forEach(Arrays::sort);
            System.out.printf(
                    Locale.ROOT,
                    "| %d × %d | %s | %.2f | %.2f | %.2f | %.2f | %.2f |%n",
                    bits,
                    stages,
                    kind,
                    ratios[0][SEEDS / 2],
                    ratios[0][SEEDS - 1],
                    ratios[1][SEEDS / 2],
                    ratios[1][SEEDS - 1],
                    ratios[2][SEEDS / 2]);
        }
    }

    /** A row for each bit, and the columns in their order, with even gaps between them. */
    private static void putOnGrid(Analysis analysis, SyntheticDatapath datapath) {
        Design design = analysis.design();
        Outlines outlines = new Outlines(design);
        Rows rows = new Rows(design.placement());
        List<IntList> columns = datapath.groups(design.netlist()).stream()
                .filter(group -> group.direction() == Groups.Direction.VERTICAL)
                .map(Groups.Group::cells)
                .toList();
        double gap = (double) (rows.get(0).right()
                        - columns.stream()
                                .mapToInt(cells -> outlines.width(cells.getInt(0)))
                                .sum())
                / columns.size();
        double x = 0;
        for (IntList cells : columns) {
            for (int bit = 0; bit < cells.size(); bit++) {
                Row row = rows.get(bit);
                design.placement()
                        .place(
                                cells.getInt(bit),
                                new Placement.Location(
                                        row.siteX(row.siteNear(x, 1)),
                                        row.y(),
                                        Orientation.N,
                                        Placement.Status.PLACED));
            }
            x += outlines.width(cells.getInt(0)) + gap;
        }
    }

    /** The mean of the generator's groups, whether they are declared or not. */
    private static double spread(Analysis analysis, SyntheticDatapath datapath) {
        return datapath.groups(analysis.design().netlist()).stream()
                .mapToDouble(group -> GroupShape.of(analysis.design(), analysis.wireLengths(), group)
                        .spread())
                .average()
                .orElseThrow();
    }
}
