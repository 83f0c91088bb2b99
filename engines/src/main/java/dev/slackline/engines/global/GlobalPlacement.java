package dev.slackline.engines.global;

import dev.slackline.engines.datapath.Alignment;
import dev.slackline.engines.datapath.Bands;
import dev.slackline.engines.datapath.GroupFinder;
import dev.slackline.engines.datapath.Line;
import dev.slackline.engines.datapath.Lines;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.legalize.Legalizer;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.quadratic.Placer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The method {@code global_placement}. Where the movable cells stood before does not matter. */
public final class GlobalPlacement implements Method {
    private static final String STAGE = "global_placement";
    private static final double LEAST_DEFAULT_DENSITY = 0.7;
    private static final int SWAP_PASSES = 3;

    private static final Option<Double> DENSITY = Option.amount(
            "density_percent",
            0,
            0,
            100,
            "The share of the free sites that cells may fill anywhere. 0 takes the design's own, and at least 70.");
    private static final Option<Integer> ROUNDS =
            Option.count("rounds", 100, 1, 10_000, "How often the cells are spread and solved for.");
    private static final Option<Boolean> TIMING_DRIVEN =
            Option.flag("timing_driven", false, "Weights the nets by their setup slack.");
    private static final Option<Boolean> FIND_GROUPS =
            Option.flag("find_groups", false, "Places once to find datapath groups, and again to line them up.");
    private static final Option<Boolean> DETAILED =
            Option.flag("detailed", true, "Legalises the result, and shortens its wires by swaps.");

    @Override
    public String name() {
        return STAGE;
    }

    @Override
    public String summary() {
        return "Places every movable cell from nothing, and lines up the datapath groups.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(DENSITY, TIMING_DRIVEN, FIND_GROUPS, ROUNDS, DETAILED, Floor.DONT_TOUCH);
    }

    @Override
    public void run(Job job) {
        Floor floor = Floor.perhapsUnplaced(job.analysis(), job.get(Floor.DONT_TOUCH));
        Problem problem = new Problem(job.analysis().design(), floor);
        double density = density(job, problem);
        noteLoosePorts(job, problem.design);
        List<Placer.Guide> guides = new ArrayList<>();
        if (job.get(TIMING_DRIVEN)) {
            guides.add(new SlackWeights(job.analysis(), problem, job.get(ROUNDS)));
        }
        if (job.get(FIND_GROUPS)) {
            problem.write(place(job, "finding groups", problem, density, List.of()));
            // The job's end undoes these declarations with the rest.
            GroupFinder.find(job.analysis().corners().slowest(), GroupFinder.USUAL_LEAST_CELLS)
                    .forEach(problem.design.groups()::set);
        }
        List<Line> lines = new ArrayList<>();
        List<Alignment> alignments = new ArrayList<>();
        for (Groups.Direction direction : Groups.Direction.values()) {
            Lines alike = new Lines(problem.design, direction, problem::cell);
            lines.addAll(alike.all());
            alignments.add(
                    new Alignment(problem.graph, alike.all(), alike.order(), job.get(ROUNDS), problem.rowHeight()));
        }
        guides.addAll(alignments);
        double[][] centres = place(job, STAGE, problem, density, guides);
        alignments.forEach(alignment -> alignment.align(centres));
        problem.write(centres);
        job.report("groups", lines.size());
        if (job.get(DETAILED)) {
            Legalizer.legalize(job, floor);
            job.report(
                    "half_perimeter_before_swaps", job.analysis().wireLengths().halfPerimeter());
            refine(job, problem, lines, density);
            floor.clearFillers(job);
        }
    }

    private static double density(Job job, Problem problem) {
        double own = problem.cellArea() / problem.bins.room();
        double density = job.get(DENSITY) == 0 ? Math.max(own, LEAST_DEFAULT_DENSITY) : job.get(DENSITY) / 100;
        if (own > Math.min(1, density) + 1e-9) {
            throw new InputException(
                    own > 1 ? "overfull" : "bad_field",
                    String.format(
                            Locale.ROOT,
                            "The cells fill %.1f%% of the free sites. %s",
                            100 * own,
                            own > 1
                                    ? "Add rows, or use smaller cells."
                                    : "Give a density_percent of at least that share, or leave it out."));
        }
        job.report("density_percent", 100 * density);
        return density;
    }

    private static void noteLoosePorts(Job job, Design design) {
        long loose = design.netlist()
                .ports()
                .intStream()
                .filter(port -> !design.placement().isPlaced(port))
                .count();
        if (loose > 0) {
            job.note(loose + " of the ports have no position, so they pull no cell. Place the pins in the DEF first.");
        }
    }

    private static double[][] place(Job job, String stage, Problem problem, double density, List<Placer.Guide> guides) {
        int iterations = job.get(ROUNDS);
        return new Placer(problem.graph, problem.bins)
                .place(density, iterations, job.random(), (iteration, centres, anchors) -> {
                    job.step(stage, iteration, iterations);
                    guides.forEach(guide -> guide.steer(iteration, centres, anchors));
                });
    }

    private static void refine(Job job, Problem problem, List<Line> lines, double density) {
        Sites sites = problem.floor.sites();
        Swaps swaps = new Swaps(problem, sites, density);
        List<Line> seated = lines.stream()
                .map(line -> line.keeping(cell -> sites.isSeated(problem.instances[cell])))
                .toList();
        Bands bands = new Bands(seated, swaps.spans()::centre);
        int cells = problem.graph.cells();
        for (int pass = 0; pass < SWAP_PASSES; pass++) {
            int done = pass * cells;
            swaps.pass(bands, cell -> job.step("swapping", done + cell, SWAP_PASSES * cells));
        }
        Repartitioning repartitioning = new Repartitioning(problem, swaps);
        for (int index = 0; index < seated.size(); index++) {
            job.step("repartitioning", index, seated.size());
            repartitioning.run(
                    seated.get(index).cells().toIntArray(),
                    1 - seated.get(index).across());
        }
        swaps.write();
    }
}
