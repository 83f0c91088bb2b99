package dev.slackline.engines.margins;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.aging.Age;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.operating.Headroom;
import dev.slackline.engines.operating.Trial;
import dev.slackline.engines.timing.check.Slacks;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times the design under trials, and leaves it as it was. */
public final class Prober {
    /** In ps. A slack is NaN or infinite where there is none. */
    public record Reading(double setup, double hold, double tns) {}

    /** The ps that each figure gains for one unit more of a parameter. */
    public record Sensitivity(Parameter parameter, Reading perUnit) {}

    final Job job;
    final Headroom headroom;
    private final @Nullable String corner;
    private final int endpoint;

    /** Reads one endpoint's slacks, or with {@link Netlist#NONE} the worst, of one corner or with null of all. */
    public Prober(Job job, @Nullable String corner, int endpoint) {
        this.job = job;
        this.corner = corner;
        this.endpoint = endpoint;
        headroom = job.analysis().operatingEditor().headroom();
        headroom.checkLibraries(false);
        Reading present = read();
        if (!Double.isFinite(present.setup()) && !Double.isFinite(present.hold())) {
            throw new InputException(
                    "unconstrained",
                    endpoint == NONE
                            ? "Nothing has a slack. Ask the check query why."
                            : job.analysis().design().netlist().pinName(endpoint)
                                    + " is no endpoint with a slack. Name one that get_endpoints lists.");
        }
    }

    Reading read(Trial trial) {
        return job.analysis().environment().under(trial, this::read);
    }

    Reading read(Age age) {
        return job.analysis().environment().aging().at(age, this::read);
    }

    private Reading read() {
        Slacks slacks = job.analysis().corners().slacks(corner);
        return endpoint == NONE
                ? new Reading(slacks.worst(LATE), slacks.worst(EARLY), slacks.totalNegative(LATE))
                : new Reading(slacks.of(endpoint, LATE), slacks.of(endpoint, EARLY), slacks.totalNegative(LATE));
    }

    /** By central differences about the present operating points, with every instance changing alike. */
    public List<Sensitivity> sensitivities() {
        headroom.checkLibraries(true);
        List<Sensitivity> found = new ArrayList<>();
        for (Parameter parameter : Parameter.values()) {
            job.step("probing", found.size(), Parameter.values().length);
            Reading above = read(Trial.of(parameter.by(parameter.step)));
            Reading below = read(Trial.of(parameter.by(-parameter.step)));
            double span = 2 * parameter.step;
            found.add(new Sensitivity(
                    parameter,
                    new Reading(
                            (above.setup() - below.setup()) / span,
                            (above.hold() - below.hold()) / span,
                            (above.tns() - below.tns()) / span)));
        }
        return found;
    }
}
