package dev.slackline.engines.timing.graph;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.library.Thresholds;
import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A cell compiled for the timer from its early and its late library. */
public final class CellModel {
    private record EdgeKey(int slot, Edge.Role role, Edge.Cause cause) {}

    private final Cell cell;
    private final Cell[] byMode;
    private final float[] capacitances;
    private final @Nullable TruthTable[] functions;
    private final @Nullable TruthTable[] floats;
    private final IdentityHashMap<Arc, @Nullable TruthTable> conditions;
    private final @Nullable Variation variation;
    private final @Nullable Rivals[] rivals;
    private final Wiring whole;
    private final boolean hasInnerArcs;
    private final List<Arc> conditionalArcs;

    /** The three cells must have the same pins. With no profiles, inputs switch one at a time. */
    CellModel(Cell cell, Cell early, Cell late, @Nullable Profiles profiles, DelayModel delayModel) {
        this.cell = cell;
        variation = null;
        conditions = new IdentityHashMap<>();
        byMode = new Cell[] {early, late};
        capacitances = new float[LANES * cell.slotCount()];
        functions = new TruthTable[cell.slotCount()];
        floats = new TruthTable[cell.slotCount()];
        for (int slot = 0; slot < cell.slotCount(); slot++) {
            for (int lane = 0; lane < LANES; lane++) {
                CellPin pin = byMode[Lane.mode(lane)].pin(slot);
                capacitances[LANES * slot + lane] = (float) Grid.capacitance(pin.capacitance(Lane.edge(lane)));
            }
            if (slot >= cell.sinkCount()) {
                functions[slot] = TruthTable.of(cell.pin(slot).function(), cell);
                floats[slot] = TruthTable.of(cell.pin(slot).threeState(), cell);
            }
        }
        rivals = new Rivals[2 * cell.slotCount()];
        for (int at = 2 * cell.sinkCount(); profiles != null && at < rivals.length; at++) {
            rivals[at] = Rivals.of(cell, at / 2, at % 2, profiles);
        }
        whole = compile(delayModel);
        conditionalArcs = cell.arcs().stream().filter(arc -> arc.when() != null).toList();
        hasInnerArcs = Stream.of(early, late)
                .flatMap(each -> each.arcs().stream())
                .anyMatch(arc -> cell.sinkSlot(arc.from()) < 0);
    }

    /** Shares all but its tables with the library's model. */
    CellModel(CellModel nominal, Variation variation) {
        this.variation = variation;
        cell = nominal.cell;
        byMode = nominal.byMode;
        capacitances = nominal.capacitances;
        functions = nominal.functions;
        floats = nominal.floats;
        conditions = nominal.conditions;
        rivals = nominal.rivals;
        hasInnerArcs = nominal.hasInnerArcs;
        conditionalArcs = nominal.conditionalArcs;
        List<Stage> stages = new ArrayList<>();
        for (Stage stage : nominal.whole.stages()) {
            stages.add(new Stage(
                    this,
                    stage.slot(),
                    Stream.of(stage.edges())
                            .map(edge -> edge.under(variation, nominal))
                            .toList()));
        }
        List<List<CheckArc>> checks = new ArrayList<>();
        for (int slot = 0; slot < cell.sinkCount(); slot++) {
            checks.add(Stream.of(nominal.whole.checks(slot))
                    .map(check -> check.stretched(variation.pace(nominal.cell(check.mode()))))
                    .toList());
        }
        whole = new Wiring(this, stages, checks);
    }

    /** Null for the library's own model. */
    public @Nullable Variation variation() {
        return variation;
    }

    public Cell cell() {
        return cell;
    }

    /** The cell as the early or the late library has it. */
    public Cell cell(int mode) {
        return byMode[mode];
    }

    public double capacitance(int slot, int lane) {
        return capacitances[LANES * slot + lane];
    }

    public Thresholds thresholds(int lane) {
        Cell.Traits traits = byMode[Lane.mode(lane)].traits();
        return Lane.edge(lane) == RISE ? traits.rise() : traits.fall();
    }

    public @Nullable TruthTable function(int outputSlot) {
        return functions[outputSlot];
    }

    @Nullable
    Rivals rivals(int outputSlot, int edge) {
        return rivals[2 * outputSlot + edge];
    }

    /** Whether its simultaneous switching rests on the default ratios. */
    boolean isEstimated() {
        return Arrays.stream(rivals).anyMatch(each -> each != null && each.isEstimated());
    }

    /** When a three-state output floats. */
    public @Nullable TruthTable floatsWhen(int outputSlot) {
        return floats[outputSlot];
    }

    /** An arc's {@code when}. */
    public @Nullable TruthTable condition(Arc arc) {
        return arc.when() == null ? null : conditions.computeIfAbsent(arc, key -> TruthTable.of(key.when(), cell));
    }

    List<Arc> conditionalArcs() {
        return conditionalArcs;
    }

    /** Whether an arc starts at an output or an internal pin, as from an adder's carry to its sum. */
    public boolean hasInnerArcs() {
        return hasInnerArcs;
    }

    /** With every arc live. */
    public Wiring whole() {
        return whole;
    }

    private Wiring compile(DelayModel delayModel) {
        List<List<CheckArc>> checks = new ArrayList<>();
        for (int slot = 0; slot < cell.sinkCount(); slot++) {
            checks.add(new ArrayList<>());
        }
        for (int mode = EARLY; mode <= LATE; mode++) {
            for (Arc arc : byMode[mode].arcs()) {
                CheckArc check = CheckArc.of(arc, cell);
                if (check != null && check.mode() == mode && cell.sinkSlot(arc.to()) >= 0) {
                    checks.get(cell.sinkSlot(arc.to())).add(check);
                }
            }
        }
        List<Stage> stages = new ArrayList<>();
        for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
            stages.add(new Stage(this, slot, edgesInto(cell.pin(slot).name(), checks, delayModel)));
        }
        return new Wiring(this, stages, checks);
    }

    private List<Edge> edgesInto(String output, List<List<CheckArc>> checks, DelayModel delayModel) {
        Map<EdgeKey, ArcTables[][]> grouped = new LinkedHashMap<>();
        IdentityHashMap<Table, ArcTables> compiled = new IdentityHashMap<>();
        for (int lane = 0; lane < LANES; lane++) {
            for (Arc arc : byMode[Lane.mode(lane)].arcs()) {
                Table delay = arc.table(Lane.edge(lane));
                int input = cell.slot(arc.from());
                if (delay == null
                        || input == cell.driverSlot(output)
                        || !arc.to().equals(output)) {
                    continue;
                }
                ArcTables tables = compiled.get(delay);
                if (tables == null || !tables.arc().equals(arc) || Lane.mode(lane) == EARLY) {
                    Table slew = arc.slewTable(Lane.edge(lane));
                    tables = new ArcTables(arc, delayModel.table(delay), slew == null ? null : delayModel.table(slew));
                    compiled.put(delay, tables);
                }
                Edge.Role role = role(arc, input < checks.size() ? checks.get(input) : List.of());
                for (Edge.Cause cause : causes(arc)) {
                    ArcTables[][] lanes =
                            grouped.computeIfAbsent(new EdgeKey(input, role, cause), key -> new ArcTables[LANES][0]);
                    lanes[lane] = Arrays.copyOf(lanes[lane], lanes[lane].length + 1);
                    lanes[lane][lanes[lane].length - 1] = tables;
                }
            }
        }
        List<Edge> edges = new ArrayList<>();
        grouped.forEach((key, lanes) -> edges.add(new Edge(key.slot(), key.role(), key.cause(), lanes, true)));
        return edges;
    }

    private static Edge.Role role(Arc arc, List<CheckArc> inputChecks) {
        if (arc.type().launches()) {
            return Edge.Role.LAUNCH;
        }
        boolean latched = inputChecks.stream().anyMatch(check -> check.kind() == CheckArc.Kind.LATCH_SETUP);
        return latched ? Edge.Role.LATCH_DATA : Edge.Role.GATE;
    }

    /** Asynchronous set and clear start no paths, as in other sign-off timers: recovery and removal cover them. */
    private static List<Edge.Cause> causes(Arc arc) {
        return switch (arc.type()) {
            case RISING_EDGE -> List.of(Edge.Cause.INPUT_RISE);
            case FALLING_EDGE -> List.of(Edge.Cause.INPUT_FALL);
            case COMBINATIONAL -> bySense(arc, Edge.Cause.SAME, Edge.Cause.OPPOSITE);
            case THREE_STATE_ENABLE, THREE_STATE_DISABLE -> bySense(arc, Edge.Cause.INPUT_RISE, Edge.Cause.INPUT_FALL);
            default -> List.of();
        };
    }

    private static List<Edge.Cause> bySense(Arc arc, Edge.Cause positive, Edge.Cause negative) {
        return switch (arc.sense()) {
            case POSITIVE -> List.of(positive);
            case NEGATIVE -> List.of(negative);
            case NON_UNATE -> List.of(positive, negative);
        };
    }
}
