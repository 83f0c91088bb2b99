package dev.slackline.engines.timing.graph;

import dev.slackline.engines.constraints.DisabledArcs;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.timing.delay.DelayModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Compiles cells on first use, and the wirings that constants and disabled arcs leave of them. */
public final class CellModels {
    /** The values are one character a slot: 0, 1, x, or - for a disabled pin. */
    private record Situation(CellModel model, String values, List<DisabledArcs> disabled) {}

    private record Varied(CellModel nominal, Variation variation) {}

    /** Past this many, varied models are no longer shared with those made before. Instances keep the ones they have. */
    private static final int MOST_VARIED = 1 << 14;

    private final Map<Varied, CellModel> varied = new HashMap<>();
    private final Library early;
    private final Library late;
    private final @Nullable Profiles profiles;
    private final Warnings warnings;
    /** Kept for each delay model, so that a timer that returns to one finds the same objects. */
    private final IdentityHashMap<DelayModel, IdentityHashMap<Cell, CellModel>> byDelayModel = new IdentityHashMap<>();

    private final Map<Situation, Wiring> reduced = new HashMap<>();
    private IdentityHashMap<Cell, CellModel> models = new IdentityHashMap<>();
    private DelayModel delayModel;

    /** With no profiles, inputs switch one at a time. */
    public CellModels(
            Library early, Library late, DelayModel delayModel, @Nullable Profiles profiles, Warnings warnings) {
        this.profiles = profiles;
        this.warnings = warnings;
        this.early = early;
        this.late = late;
        this.delayModel = delayModel;
        byDelayModel.put(delayModel, models);
    }

    /** From now on, gives cells with that model's tables. */
    public void compileFor(DelayModel delayModel) {
        this.delayModel = delayModel;
        models = byDelayModel.computeIfAbsent(delayModel, key -> new IdentityHashMap<>());
    }

    public CellModel of(Cell cell) {
        CellModel model = models.get(cell);
        if (model == null) {
            model = new CellModel(cell, inLibrary(cell, early), inLibrary(cell, late), profiles, delayModel);
            models.put(cell, model);
            // Where nothing at all is characterised, loading says so once.
            if (model.isEstimated() && !Profiles.EMPTY.equals(profiles)) {
                warnings.add(
                        "cells whose simultaneous switching is an estimate",
                        "No .char file covers " + cell.name() + ", so its simultaneous switching is an estimate."
                                + " Add it with `slackline characterize`.");
            }
        }
        return model;
    }

    CellModel under(CellModel nominal, @Nullable Variation variation) {
        if (variation == null) {
            return nominal;
        }
        if (varied.size() >= MOST_VARIED) {
            varied.clear();
            reduced.keySet().removeIf(situation -> situation.model().variation() != null);
        }
        return varied.computeIfAbsent(new Varied(nominal, variation), key -> new CellModel(nominal, variation));
    }

    private static Cell inLibrary(Cell cell, Library library) {
        Cell found = cell.kind() == Cell.Kind.PORT ? null : library.cells().get(cell.name());
        return found != null && found.hasSamePinsAs(cell) ? found : cell;
    }

    /** Takes each slot's logic value, and whether the pin is disabled. */
    Wiring reduced(CellModel model, byte[] values, IntPredicate isDisabled, List<DisabledArcs> disabled) {
        StringBuilder key = new StringBuilder();
        for (int slot = 0; slot < values.length; slot++) {
            key.append(values[slot] == TruthTable.X && isDisabled.test(slot) ? '-' : "01x".charAt(values[slot]));
        }
        return reduced.computeIfAbsent(
                new Situation(model, key.toString(), disabled), situation -> reduce(situation, values));
    }

    private static Wiring reduce(Situation situation, byte[] values) {
        CellModel model = situation.model();
        List<Stage> stages = new ArrayList<>();
        for (Stage stage : model.whole().stages()) {
            List<Edge> edges = new ArrayList<>();
            for (Edge edge : stage.edges()) {
                boolean inverted = edge.cause() == Edge.Cause.OPPOSITE;
                boolean own = responds(stage, edge, inverted, values);
                boolean any = own || responds(stage, edge, !inverted, values);
                Edge kept = edge.keeping(
                        arc -> any && isLive(arc, situation, values),
                        own && situation.values().charAt(stage.slot()) != '-');
                if (kept != null) {
                    edges.add(kept);
                }
            }
            stages.add(new Stage(model, stage.slot(), edges));
        }
        List<List<CheckArc>> checks = new ArrayList<>();
        for (int slot = 0; slot < model.cell().sinkCount(); slot++) {
            checks.add(Arrays.stream(model.whole().checks(slot))
                    .filter(check -> isLive(check.arc(), situation, values))
                    .toList());
        }
        return new Wiring(model, stages, checks);
    }

    private static boolean isLive(Arc arc, Situation situation, byte[] values) {
        Cell cell = situation.model().cell();
        int to = arc.type().isCheck() ? cell.sinkSlot(arc.to()) : cell.driverSlot(arc.to());
        if (situation.values().charAt(cell.slot(arc.from())) != 'x'
                || (arc.type().isCheck() ? situation.values().charAt(to) != 'x' : values[to] != TruthTable.X)
                || situation.disabled().stream().anyMatch(arcs -> arcs.covers(arc.from(), arc.to()))) {
            return false;
        }
        CellModel model = situation.model();
        TruthTable condition = model.condition(arc);
        return condition != null ? condition.evaluate(values, 0) != 0 : !isSuperseded(arc, model, values);
    }

    /** An arc with no condition is the default, and gives way to any between its pins whose condition surely holds. */
    private static boolean isSuperseded(Arc arc, CellModel model, byte[] values) {
        for (Arc other : model.conditionalArcs()) {
            if (other.from().equals(arc.from()) && other.to().equals(arc.to())) {
                TruthTable condition = model.condition(other);
                if (condition != null && condition.evaluate(values, 0) == 1) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether the constants let the output follow the edge's input, or with {@code inverted} oppose it. */
    private static boolean responds(Stage stage, Edge edge, boolean inverted, byte[] values) {
        if (edge.cause() != Edge.Cause.SAME && edge.cause() != Edge.Cause.OPPOSITE) {
            return true;
        }
        TruthTable floats = stage.cell().floatsWhen(stage.slot());
        if (edge.role() == Edge.Role.GATE && floats != null && floats.evaluate(values, 0) == 1) {
            return false;
        }
        TruthTable function = stage.cell().function(stage.slot());
        int variable = function == null ? -1 : function.variable(edge.slot());
        return function == null || variable < 0 || function.follows(variable, inverted, values, 0);
    }
}
