package dev.slackline.engines.motions;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.moves.TimedPlacement;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.TimedPath;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** The method {@code strong_motions}. It only moves cells. */
public final class StrongMotions implements Method {
    private static final String NAME = "strong_motions";
    /** A round takes the worst path to each of this many endpoints, and this many motions of each. */
    private static final int MOST_PATHS = 24;

    private static final int MOST_MOTIONS = 24;
    /** In ps. */
    private static final double LEAST_GAIN = 0.05;
    /** A step that the timer refuses is halved this many times. */
    private static final int HALVINGS = 2;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String summary() {
        return "Slides groups of cells that shorten a critical path where no single cell can.";
    }

    @Override
    public List<Option<?>> options() {
        return TimedPlacement.options();
    }

    @Override
    public void run(Job job) {
        TimedPlacement.run(job, trials -> {
            int[] groups = {0};
            trials.search(
                    NAME,
                    () -> plan(trials).stream()
                            .<BooleanSupplier>map(slide -> () -> {
                                boolean kept = slide.attempt(trials);
                                groups[0] += kept && slide.group().cells().size() > 1 ? 1 : 0;
                                return kept;
                            })
                            .toList());
            job.report("groups_kept", groups[0]);
        });
    }

    private static List<Slide> plan(Trials trials) {
        Timer timer = trials.timer();
        Sites sites = trials.sites();
        Map<List<Object>, Slide> slides = new LinkedHashMap<>();
        for (int endpoint : worstEndpoints(timer, trials.margin())) {
            PathFilter filter =
                    new PathFilter(timer, PathFilter.End.ANY, List.of(), new PathFilter.End(IntSet.of(endpoint), NONE));
            for (TimedPath path : PathSearch.worst(timer, LATE, 1, filter)) {
                PathMotions.of(timer, path, sites.rows().get(0), sites::isMovable).stream()
                        .filter(group -> group.gain() > LEAST_GAIN)
                        .limit(MOST_MOTIONS)
                        .forEach(group -> slides.putIfAbsent(
                                List.of(new IntOpenHashSet(group.cells()), group.heading()), Slide.of(group, sites)));
            }
        }
        return List.copyOf(slides.values());
    }

    private static IntList worstEndpoints(Timer timer, double margin) {
        Slacks slacks = timer.slacks();
        Netlist netlist = timer.design().netlist();
        IntList pins = new IntArrayList();
        slacks.forEachBelow(LATE, margin, pins::add);
        pins.sort((a, b) -> {
            int order = Double.compare(slacks.of(a, LATE), slacks.of(b, LATE));
            return order != 0 ? order : netlist.byName().comparePins(a, b);
        });
        return pins.subList(0, Math.min(MOST_PATHS, pins.size()));
    }

    /** A group with the corners that its cells had when it was found, so that earlier slides do not make it overshoot. */
    private record Slide(PathMotions.Group group, IntList xs, IntList ys) {
        static Slide of(PathMotions.Group group, Sites sites) {
            return new Slide(
                    group,
                    IntArrayList.toList(group.cells().intStream().map(sites::x)),
                    IntArrayList.toList(group.cells().intStream().map(sites::y)));
        }

        boolean attempt(Trials trials) {
            int rowHeight = trials.sites().rows().get(0).height();
            int rows =
                    Math.round((float) trials.design().placement().floorplan().units(group.distance()) / rowHeight);
            return IntStream.iterate(rows, step -> step > 0, step -> step / 2)
                    .limit(HALVINGS + 1)
                    .anyMatch(step -> trials.attempt(() -> move(trials, (double) step * rowHeight)));
        }

        private boolean move(Trials trials, double distance) {
            Sites sites = trials.sites();
            group.cells().forEach(sites::lift);
            return IntStream.range(0, xs.size()).allMatch(index -> {
                int cell = group.cells().getInt(index);
                return trials.seating()
                        .seatNear(
                                cell,
                                xs.getInt(index) + group.heading().x * distance,
                                ys.getInt(index) + group.heading().y * distance,
                                sites.isMirrored(cell));
            });
        }
    }
}
