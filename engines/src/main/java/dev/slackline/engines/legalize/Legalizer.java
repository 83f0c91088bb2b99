package dev.slackline.engines.legalize;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.job.DontTouch;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Sites;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The method {@code legalize}. A placement that is legal already is left as it is. */
public final class Legalizer implements Method {
    private static final String STAGE = "legalize";

    @Override
    public String name() {
        return STAGE;
    }

    @Override
    public String summary() {
        return "Puts every cell on a legal site, moving the critical ones least.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(DontTouch.OPTION);
    }

    @Override
    public void run(Job job) {
        Floor floor = new Floor(job.analysis(), job.get(DontTouch.OPTION), false);
        legalize(job, floor);
        floor.clearFillers(job);
    }

    /** Leaves the fillers, for {@link Floor#clearFillers}. */
    public static void legalize(Job job, Floor floor) {
        Design design = job.analysis().design();
        Placement placement = design.placement();
        Sites sites = new Sites(placement, floor.rows(), floor.outlines());
        Wishes wishes = new Wishes(job.analysis().corners().slowest(), floor.outlines());
        List<Wish> all = Arrays.stream(floor.outlines().instances())
                .filter(instance -> floor.outlines().role(instance) == Outlines.Role.CELL)
                .mapToObj(cell -> wishes.of(cell, floor.rows().get(0)))
                .toList();
        List<Wish> placed =
                all.stream().filter(wish -> placement.isPlaced(wish.cell())).toList();
        Room room = new Room(design, sites, all);
        room.check();

        Set<Integer> heights = floor.rows().stream().map(Row::height).collect(Collectors.toSet());
        Map<Boolean, List<Wish>> byFit =
                all.stream().collect(Collectors.partitioningBy(wish -> heights.contains(wish.height())));
        TallCells tall = new TallCells(placement, sites);
        for (Wish wish : requireNonNull(byFit.get(false)).stream()
                .filter(wish -> !tall.keep(wish))
                .toList()) {
            job.step(STAGE, 0, all.size());
            if (!tall.place(wish)) {
                throw room.lacking(wish);
            }
        }
        pack(job, sites, requireNonNull(byFit.get(true)), room)
                .seatAll(sites, cell -> placement.location(cell).orientation().isMirrored());
        sites.write(0);
        report(job, placement, placed);
    }

    private static Abacus pack(Job job, Sites sites, List<Wish> wishes, Room room) {
        List<Wish> byX =
                wishes.stream().sorted(Comparator.comparingDouble(Wish::x)).toList();
        // The critical cells choose their rows with no others in the way, and hold that room.
        Abacus critical = new Abacus(sites);
        Abacus abacus = new Abacus(sites);
        for (Wish wish : byX) {
            if (wish.weight() > 1 && critical.add(wish)) {
                abacus.promiseAs(critical, wish);
            }
        }
        if (fill(job, abacus, byX)) {
            return abacus;
        }
        // The rows are so full that the last gaps were too narrow. Narrow cells fit any gap, so they choose last.
        Abacus tight = new Abacus(sites);
        List<Wish> byWidth = wishes.stream()
                .sorted(Comparator.comparingInt(wish -> -wish.width()))
                .toList();
        for (int done = 0; done < byWidth.size(); done++) {
            job.step(STAGE, done, byWidth.size());
            if (!tight.promise(byWidth.get(done))) {
                throw room.lacking(byWidth.get(done));
            }
        }
        fill(job, tight, byX);
        return tight;
    }

    private static boolean fill(Job job, Abacus abacus, List<Wish> byX) {
        for (int done = 0; done < byX.size(); done++) {
            job.step(STAGE, done, byX.size());
            if (!abacus.add(byX.get(done))) {
                return false;
            }
        }
        return true;
    }

    private static void report(Job job, Placement placement, List<Wish> placed) {
        DoubleSummaryStatistics distances = placed.stream()
                .mapToDouble(wish -> Math.abs(placement.location(wish.cell()).x() - wish.x())
                        + Math.abs(placement.location(wish.cell()).y() - wish.y()))
                .summaryStatistics();
        job.report("mean_displacement", placement.floorplan().um(distances.getAverage()));
        job.report("max_displacement", placement.floorplan().um(Math.max(0, distances.getMax())));
    }
}
