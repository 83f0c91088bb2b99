package dev.slackline.server.view;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** The die's part of a picture: what has changed on it, and the chosen cell. */
final class DieViewer {
    private final Analysis analysis;
    private final Netlist netlist;
    private final Function<Op.Query, Result> queries;

    /** Made on first use, so that a design that no one looks at pays nothing for its edits. */
    private final Map<DieLayer, DieFeed> feeds = new EnumMap<>(DieLayer.class);

    DieViewer(Analysis analysis, Function<Op.Query, Result> queries) {
        this.analysis = analysis;
        this.queries = queries;
        netlist = analysis.design().netlist();
    }

    Picture.Die draw(View.Die view, int mode, long revision, BooleanSupplier mayGoOn) {
        Floorplan plan = analysis.design().placement().floorplan();
        Picture.Box outline = plan.die() == null ? null : DieFeed.inMicrons(plan, plan.die());
        DieLayer layer = DieLayer.of(view.layer(), mode);
        DieFeed feed = feeds.get(layer);
        if (!analysis.design().placement().isUsed() || (feed == null && Heap.isNearLimit())) {
            String why = analysis.design().placement().isUsed()
                    ? "The server is too short of memory to draw the die."
                    : "Nothing is placed. Open the design with a placed DEF and its LEF to see the die.";
            return new Picture.Die("", 0, "", false, 0, outline, List.of(), List.of(), null, why);
        }
        if (feed == null) {
            feed = new DieFeed(analysis.design());
            feeds.put(layer, feed);
        }
        // Required times take memory, which edits need more.
        boolean colours = !Heap.isNearLimit();
        feed.refresh(revision, layer.values(analysis), colours ? mayGoOn : () -> false);
        DieFeed.Page page = feed.since(view.copy(), view.cursor());
        String problem = colours ? null : "The server is short of memory, so the colours are not kept up.";
        Picture.Cell chosen = null;
        try {
            int instance = chosen(view);
            chosen = instance == NONE
                    ? null
                    : describe(
                            instance,
                            feed,
                            DieLayer.of(null, mode).values(analysis).applyAsDouble(instance),
                            view.model());
        } catch (InputException e) {
            problem = e.getMessage();
        }
        return new Picture.Die(
                feed.copy,
                page.cursor(),
                page.cells(),
                page.more(),
                feed.staleShare(),
                outline,
                DieMarks.of(analysis, view.layer()),
                DieMarks.names(analysis.design(), view.layer()),
                chosen,
                problem);
    }

    private int chosen(View.Die view) {
        Integer id = view.id();
        if (id != null) {
            return id >= 0 && id < netlist.instanceLimit() && netlist.hasInstance(id) ? id : NONE;
        }
        String name = view.name();
        int port = name == null || netlist.findInstance(name) != NONE ? NONE : netlist.findPort(name);
        return name == null || port != NONE ? port : analysis.editor().instance(name);
    }

    private Picture.Cell describe(int instance, DieFeed feed, double slack, String model) {
        String name = netlist.instanceName(instance);
        if (netlist.isPort(instance)) {
            return new Picture.Cell(name, null, feed.box(instance), slack, null, null, "A port cannot move.");
        }
        String cell = netlist.cell(instance).name();
        Result.OperatingPoint point = analysis.environment().isUsed()
                ? (Result.OperatingPoint) queries.apply(new Op.GetOperatingPoint(name, null))
                : null;
        try {
            Result region = queries.apply(new Op.GetOptimalRegion(name, model));
            return new Picture.Cell(name, cell, feed.box(instance), slack, point, (Result.OptimalRegion) region, null);
        } catch (InputException e) {
            return new Picture.Cell(name, cell, feed.box(instance), slack, point, null, e.getMessage());
        }
    }
}
