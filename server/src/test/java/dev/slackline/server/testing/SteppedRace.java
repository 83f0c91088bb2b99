package dev.slackline.server.testing;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Thresholds;
import dev.slackline.engines.switching.Profile;
import java.util.List;

/** Inputs that switch in parallel, by the formulas of docs/switching.md and bisection, with the default ratios. */
public record SteppedRace(double time, double slew) {
    /** An input's edge, and the output's by that input alone. */
    public record Input(double arrival, double slew, double end, double outputSlew) {}

    private record Work(double tail, double start, double half, double end, double boost, double slew) {
        double share(double time) {
            return (within((time - start) / (half - start)) + within((time - half) / (end - half))) / 2;
        }

        double rate(double time) {
            double reach = within((time - tail) / (half - tail));
            return (share(time) + boost * Math.min(2 * (1 - share(time)), reach)) / slew;
        }
    }

    public static SteppedRace of(Cell cell, List<Input> inputs) {
        List<Work> works = inputs.stream().map(input -> work(cell, input)).toList();
        double late = inputs.stream().mapToDouble(Input::end).min().orElseThrow();
        for (double step = 1024; step > 1e-9; step /= 2) {
            double earlier = late - step;
            late = works.stream().mapToDouble(work -> work.share(earlier)).sum() >= 1 ? earlier : late;
        }
        double time = late;
        return new SteppedRace(
                time, 1 / works.stream().mapToDouble(work -> work.rate(time)).sum());
    }

    private static Work work(Cell cell, Input input) {
        Thresholds levels = cell.traits().rise();
        double stretch = levels.slewDerate() / (levels.slewUpper() - levels.slewLower());
        double[] times = Profile.estimate(cell.arcs().get(0).sense() == Arc.Sense.NEGATIVE).parts().stream()
                .mapToDouble(ratios -> ratios.delay() * (input.end() - input.arrival())
                        + stretch * (ratios.inputSwing() * input.slew() + ratios.outputSwing() * input.outputSlew()))
                .toArray();
        double half = input.end() - Math.max(times[0], 1e-5);
        double start = Math.min(input.end() - times[1], half - 1e-5);
        double tail = Math.min(input.end() - times[2], start);
        return new Work(
                tail, start, half, input.end(), within(times[3] / stretch / input.outputSlew()), input.outputSlew());
    }

    private static double within(double share) {
        return Math.max(0, Math.min(1, share));
    }
}
