package dev.slackline.server.view;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.DieLayout;
import dev.slackline.engines.design.DieOccupancy;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.platform.Fabric;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The boxes that a layer of the die draws over its cells, and the names in its key. */
final class DieMarks {
    /** More could not be told apart, and would slow every frame. */
    private static final int MOST = 4000;

    private DieMarks() {}

    static List<Picture.Mark> of(Analysis analysis, @Nullable String layer) {
        Stream<Picture.Mark> marks = switch (String.valueOf(layer)) {
            case "groups" -> groups(analysis.design());
            case "platform" ->
                analysis.fabric().exists() ? platform(analysis.fabric().plan()) : Stream.empty();
            default -> Stream.empty();
        };
        return marks.limit(MOST).toList();
    }

    /** By number. A die has no place of its own, so it is named in the key. */
    static List<Picture.Name> names(Design design, @Nullable String layer) {
        if (!"dies".equals(layer)) {
            return List.of();
        }
        List<DieLayout.Die> dies = design.dies().all();
        DieOccupancy occupancy = new DieOccupancy(design);
        return IntStream.range(0, dies.size())
                .mapToObj(die -> new Picture.Name(
                        String.format(
                                Locale.ROOT,
                                "%s: %.0f of %.0f",
                                dies.get(die).name(),
                                occupancy.area(die),
                                dies.get(die).capacity()),
                        occupancy.overflow(die) > 0))
                .toList();
    }

    private static Stream<Picture.Mark> platform(Fabric.Plan plan) {
        return Stream.concat(
                plan.spines().stream()
                        .map(spine -> new Picture.Mark(
                                new Picture.Box(spine.x(), spine.bottom(), 0, spine.top() - spine.bottom()),
                                "",
                                spine.powered() ? 1 : 0)),
                plan.tiles().stream()
                        .map(tile -> new Picture.Mark(
                                new Picture.Box(
                                        tile.box().left(),
                                        tile.box().bottom(),
                                        tile.box().right() - tile.box().left(),
                                        tile.box().top() - tile.box().bottom()),
                                tile.poweredColumns() == 0 ? "" : tile.poweredColumns() + "/" + tile.columns(),
                                (double) tile.poweredColumns() / tile.columns())));
    }

    private static Stream<Picture.Mark> groups(Design design) {
        Outlines outlines = new Outlines(design, instance -> false);
        return design.groups().all().stream()
                .flatMap(group -> group
                        .cells()
                        .intStream()
                        .filter(cell -> design.placement().isPlaced(cell) && outlines.has(cell))
                        .mapToObj(outlines::box)
                        .reduce((a, b) -> new Floorplan.Box(
                                Math.min(a.left(), b.left()),
                                Math.min(a.bottom(), b.bottom()),
                                Math.max(a.right(), b.right()),
                                Math.max(a.top(), b.top())))
                        .map(box -> new Picture.Mark(
                                DieFeed.inMicrons(design.placement().floorplan(), box), group.name(), 0.2))
                        .stream());
    }
}
