package dev.slackline.engines.legalize;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.placement.Sites;
import java.util.List;
import java.util.Locale;

/** The area that the cells need against what the rows have, for refusing a design that cannot fit. */
final class Room {
    private final Design design;
    private final double needed;
    private final double free;

    Room(Design design, Sites sites, List<Wish> wishes) {
        this.design = design;
        needed = wishes.stream()
                .mapToDouble(wish -> (double) wish.width() * wish.height())
                .sum();
        free = sites.freeArea();
    }

    void check() {
        if (needed > free) {
            throw new InputException(Refusal.OVERFULL, figures() + " Add rows, or use smaller cells.");
        }
    }

    InputException lacking(Wish wish) {
        Floorplan plan = design.placement().floorplan();
        return new InputException(
                Refusal.OVERFULL,
                String.format(
                        Locale.ROOT,
                        "No free sites are left that take %s, which is %.3f by %.3f µm. %s Add rows of its height, or free some of the fixed cells.",
                        design.netlist().instanceName(wish.cell()),
                        plan.um(wish.width()),
                        plan.um(wish.height()),
                        figures()));
    }

    private String figures() {
        Floorplan plan = design.placement().floorplan();
        return String.format(
                Locale.ROOT,
                "The cells need %.2f µm², and the rows have %.2f µm² beside the fixed cells and blockages%s.",
                plan.um(plan.um(needed)),
                plan.um(plan.um(free)),
                free > 0 ? String.format(Locale.ROOT, " (%.1f%% full)", 100 * needed / free) : "");
    }
}
