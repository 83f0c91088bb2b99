package dev.slackline.loadtest.sizing;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.families.Choices;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import java.util.List;
import java.util.Set;

/**
 * The usual sizer, for comparison. From the smallest cells, it upsizes whichever cell of the worst paths gains the most negative
 * slack for its area, until the clock is met or none gains. Then it takes back what it can.
 */
final class Greedy {
    private static final int PATHS = 4;

    private final Timer timer;
    private final Netlist netlist;
    private final Choices choices;
    private final int[] instances;

    private Greedy(Analysis analysis) {
        timer = analysis.timer();
        netlist = analysis.design().netlist();
        choices = new Choices(timer, Set.of(), false);
        instances = analysis.design().netlist().byName().instances();
    }

    static void size(Analysis analysis) {
        Greedy greedy = new Greedy(analysis);
        for (int instance : greedy.instances) {
            greedy.netlist.replaceCell(instance, greedy.sizes(instance).get(0));
        }
        boolean gained = true;
        while (gained && greedy.lack() > 0) {
            gained = greedy.upsizeOne();
        }
        for (int instance : greedy.instances) {
            greedy.downsize(instance);
        }
    }

    private List<Cell> sizes(int instance) {
        return choices.families().of(netlist.cell(instance)).cells().stream()
                .filter(choices.of(instance)::contains)
                .toList();
    }

    private double lack() {
        return -timer.slacks().totalNegative(LATE) - Math.min(0, timer.slacks().worst(LATE));
    }

    private boolean upsizeOne() {
        PathFilter any = new PathFilter(timer, PathFilter.End.ANY, List.of(), PathFilter.End.ANY);
        int[] critical = PathSearch.worst(timer, LATE, PATHS, any).stream()
                .flatMapToInt(path -> path.steps().stream().mapToInt(step -> netlist.instance(step.pin())))
                .distinct()
                .toArray();
        double before = lack();
        double most = 0;
        Runnable best = null;
        for (int instance : critical) {
            Cell present = netlist.cell(instance);
            List<Cell> sizes = sizes(instance);
            for (Cell cell : sizes.subList(sizes.indexOf(present) + 1, sizes.size())) {
                netlist.replaceCell(instance, cell);
                double gain = (before - lack())
                        / Math.max(1e-3, cell.traits().area() - present.traits().area());
                netlist.replaceCell(instance, present);
                if (gain > most) {
                    most = gain;
                    best = () -> netlist.replaceCell(instance, cell);
                }
            }
        }
        if (best != null) {
            best.run();
        }
        return best != null;
    }

    private void downsize(int instance) {
        List<Cell> sizes = sizes(instance);
        for (int size = sizes.indexOf(netlist.cell(instance)) - 1; size >= 0; size--) {
            double before = lack();
            netlist.replaceCell(instance, sizes.get(size));
            if (lack() > before) {
                netlist.replaceCell(instance, sizes.get(size + 1));
                return;
            }
        }
    }
}
