package dev.slackline.server.view;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The arrival windows of a few pins, and the values that have narrowed them. */
final class WindowViewer {
    private static final int MOST_PINS = 24;
    private static final int USUAL_PINS = 6;
    private static final int MOST_VALUES = 200;

    private final Analysis analysis;
    private final Function<Op.Query, Result> queries;
    private final Supplier<Set<String>> watched;
    private final EndpointSlacks endpoints;

    WindowViewer(
            Analysis analysis,
            Function<Op.Query, Result> queries,
            Supplier<Set<String>> watched,
            EndpointSlacks endpoints) {
        this.analysis = analysis;
        this.queries = queries;
        this.watched = watched;
        this.endpoints = endpoints;
    }

    /** Those asked for and those that the session's clients watch, or with neither the worst endpoints. */
    Picture.Windows draw(List<String> asked, int mode) {
        Set<String> watches = watched.get();
        Stream<String> pins = asked.isEmpty() && watches.isEmpty()
                ? endpoints.worst(mode, "", USUAL_PINS).worst().stream().map(PinSlack::pin)
                : Stream.concat(
                        watches.stream().sorted().limit(MOST_PINS),
                        asked.stream().limit(MOST_PINS));
        List<Picture.Window> windows =
                pins.distinct().map(pin -> window(pin, watches.contains(pin))).toList();
        if (!analysis.corners().refine()) {
            return new Picture.Windows(false, 0, Map.of(), windows);
        }
        Refinement refinement = analysis.corners().refinement();
        int[] assigned = refinement.assignedPins();
        Map<String, String> values = new TreeMap<>();
        for (int index = 0; index < Math.min(assigned.length, MOST_VALUES); index++) {
            values.put(
                    analysis.design().netlist().pinName(assigned[index]),
                    refinement.value(assigned[index]).toString());
        }
        return new Picture.Windows(true, assigned.length, values, windows);
    }

    private Picture.Window window(String pin, boolean isWatched) {
        try {
            return new Picture.Window(pin, isWatched, (Result.Pin) queries.apply(new Op.GetPin(pin)), null);
        } catch (InputException e) {
            return new Picture.Window(pin, isWatched, null, e.getMessage());
        }
    }
}
