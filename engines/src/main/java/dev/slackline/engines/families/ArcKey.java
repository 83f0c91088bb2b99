package dev.slackline.engines.families;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Stage;
import java.util.LinkedHashMap;
import java.util.Map;

/** Names an arc and its output's edge alike in every cell with the same pins, whatever order their libraries list arcs in. */
public record ArcKey(int input, int output, Edge.Role role, Edge.Cause cause, int edge) {
    public static ArcKey of(Stage stage, Edge edge, int outputEdge) {
        return new ArcKey(edge.slot(), stage.slot(), edge.role(), edge.cause(), outputEdge);
    }

    /** The late tables of each of a cell's arcs. A key has several if the arc has conditions. */
    static Map<ArcKey, ArcTables[]> tablesOf(CellModel cell) {
        Map<ArcKey, ArcTables[]> tables = new LinkedHashMap<>();
        for (Stage stage : cell.whole().stages()) {
            for (Edge edge : stage.edges()) {
                for (int outputEdge = RISE; outputEdge <= FALL; outputEdge++) {
                    if (edge.arcs(Lane.of(LATE, outputEdge)).length > 0) {
                        tables.put(of(stage, edge, outputEdge), edge.arcs(Lane.of(LATE, outputEdge)));
                    }
                }
            }
        }
        return tables;
    }
}
