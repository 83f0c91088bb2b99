package dev.slackline.server.view;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Draws {@link Picture}s of one design, and changes nothing. Only the session's thread may call it. */
public final class Viewer {
    private final Analysis analysis;
    private final Function<Op.Query, Result> queries;
    private final EndpointSlacks endpoints;
    private final DieViewer die;
    private final WindowViewer windows;

    /** Takes how the session answers a query, and the pins that it watches by name. */
    public Viewer(Analysis analysis, Function<Op.Query, Result> queries, Supplier<Set<String>> watched) {
        this.analysis = analysis;
        this.queries = queries;
        endpoints = new EndpointSlacks(analysis);
        die = new DieViewer(analysis, queries);
        windows = new WindowViewer(analysis, queries, watched, endpoints);
    }

    /** Takes the session's present state, and how long it may go on colouring the die. */
    public Picture draw(View view, Event.Opened state, BooleanSupplier mayGoOn) {
        Picture.Route path = null;
        String problem = null;
        try {
            path = view.path() == null ? null : route(view.hold(), view.path().to());
        } catch (InputException e) {
            problem = e.getMessage();
        }
        return new Picture(
                state.revision(),
                state.setup(),
                state.hold(),
                state.corners(),
                view.activity() ? state.warnings() : List.of(),
                view.methods() ? (Result.Methods) queries.apply(new Op.GetMethods()) : null,
                view.endpoints() == null ? null : endpoints.histogram(view.mode()),
                view.endpoints() == null
                        ? null
                        : endpoints.worst(
                                view.mode(),
                                view.endpoints().search(),
                                view.endpoints().count()),
                path,
                problem,
                view.die() == null ? null : die.draw(view.die(), view.mode(), state.revision(), mayGoOn),
                view.windows() == null ? null : windows.draw(view.windows(), view.mode()));
    }

    private Picture.@Nullable Route route(boolean hold, @Nullable String to) {
        Result.Paths found = (Result.Paths) queries.apply(new Op.GetPaths(1, hold ? "hold" : "setup", to));
        if (found.paths().isEmpty()) {
            return null;
        }
        Result.Path path = found.paths().get(0);
        List<Result.@Nullable Point> points = new ArrayList<>();
        Placement placement = analysis.design().placement();
        for (Result.Stage stage : path.stages()) {
            int pin = analysis.editor().pin(stage.pin());
            boolean placed = placement.isPlaced(analysis.design().netlist().instance(pin));
            points.add(placed ? new Result.Point(placement.pinX(pin), placement.pinY(pin)) : null);
        }
        return new Picture.Route(path, points);
    }
}
