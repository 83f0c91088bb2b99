package dev.slackline.protocol;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The answer to a query. A record with a single list component is that bare list in JSON. */
public sealed interface Result {
    /**
     * A result as read by someone who does not know the query.
     *
     * @param tree the JSON value, made of maps, lists, strings, numbers and booleans
     */
    record Untyped(Object tree) implements Result {}

    /** Every constrained endpoint, sorted by name. */
    record Endpoints(List<PinSlack> endpoints) implements Result {}

    /**
     * A pin's timing. An edge that cannot occur is {@code null}.
     *
     * @param value the two-frame logic value under {@code analysis=itr}
     * @param pulse if asked for, whether the values so far let the pin change more than once
     */
    record Pin(
            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String value,

            @Nullable Edge rise,
            @Nullable Edge fall,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Boolean pulse)
            implements Result {
        public Pin(@Nullable String value, @Nullable Edge rise, @Nullable Edge fall) {
            this(value, rise, fall, null);
        }
    }

    /**
     * One edge at a pin. The early slack is for hold and the late one for setup.
     *
     * @param widest if asked for, the required times outside which the edge fails by every path
     */
    record Edge(
            Window arrival,
            Window slew,
            Window required,
            Window slack,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Window widest) {
        public Edge(Window arrival, Window slew, Window required, Window slack) {
            this(arrival, slew, required, slack, null);
        }
    }

    /** Every standing condition, sorted by name. */
    record Conditions(List<ConditionState> conditions) implements Result {}

    /** For each pair of vectors, a sample of each of {@code pins}. */
    record Simulation(List<String> pins, List<List<Sample>> pairs) implements Result {}

    /**
     * What one pair of vectors does at one pin.
     *
     * @param arrival of whichever edge it makes; {@code null} if it makes none
     * @param setup the slack, like {@code hold}
     * @param pulse whether it may change more than once, which the times leave out
     */
    record Sample(
            String value,
            @Nullable Window arrival,
            @Nullable Double setup,
            @Nullable Double hold,
            boolean pulse) {}

    /** {@code [early, late]} in JSON. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Window(@Nullable Double early, @Nullable Double late) {}

    /** Worst first. */
    record Paths(List<Path> paths) implements Result {}

    /**
     * A path from a clock's source or an input to an endpoint.
     *
     * @param check {@code setup} or {@code hold}
     * @param kind what the endpoint asks, such as {@code setup}, {@code recovery} or {@code output}
     * @param margin the library's setup or hold time, or the output delay
     * @param credit the common path pessimism removed; part of {@code required}
     * @param borrowed the time that a latch lends; part of {@code required}
     * @param exception {@code multicycle} or {@code path_delay} if one moved the capture
     * @param corner {@code null} unless the session has named corners
     * @param clockPath the launching clock's way to the register, without its clock pin
     * @param stages from the startpoint to the endpoint
     * @param capturePath the capturing clock's way to the check
     */
    record Path(
            String check,
            String kind,
            double slack,
            double arrival,
            double required,
            double margin,
            double uncertainty,
            double credit,
            double borrowed,
            @Nullable String exception,
            @Nullable String corner,
            @Nullable String launchClock,
            @Nullable String captureClock,
            List<Stage> clockPath,
            List<Stage> stages,
            List<Stage> capturePath) {}

    /**
     * One pin of a path.
     *
     * @param cell {@code null} for a port
     * @param edge {@code rise} or {@code fall}
     * @param load {@code null} unless the pin drives a net
     * @param delay from the stage before
     */
    record Stage(
            String pin,
            @Nullable String cell,
            String edge,
            @Nullable Double load,
            double slew,
            double delay,
            double arrival) {}

    /** One for each arc between the two pins, each of its edges, and early and late. */
    record Lookups(List<Lookup> lookups) implements Result {}

    /**
     * One reading of an arc's tables.
     *
     * @param type Liberty's {@code timing_type}
     * @param mode {@code early} or {@code late}
     * @param live false if a constant, a disabled arc or the cut in a loop keeps it out of the timing
     * @param delay the delay or the check's margin, before {@code derate}
     * @param slew {@code null} for a check
     */
    record Lookup(
            String type,
            @Nullable String when,
            String mode,
            String fromEdge,
            String toEdge,
            boolean live,
            List<Table> tables,
            double delay,
            @Nullable Double slew,
            double derate) {}

    /**
     * The part of a library table that a result is interpolated from.
     *
     * @param x the slew at the arc's first pin
     * @param y the effective load, or for a check the slew at the checked pin
     * @param values for each of {@code xs}, a value for each of {@code ys}
     */
    record Table(
            String name,
            double x,
            double y,
            List<Double> xs,
            List<Double> ys,
            List<List<Double>> values,
            double result) {}

    /** Sorted by pin. Empty if every slack asked about exists. */
    record Reasons(List<Reason> reasons) implements Result {}

    /**
     * One cause of a missing slack.
     *
     * @param check {@code setup} or {@code hold}
     * @param code such as {@code no_clock} or {@code false_path}
     * @param at the pin where the cause lies
     */
    record Reason(String pin, String check, String code, String at, String message) {}

    /** Worst first. */
    record DesignRules(List<DesignRule> rules) implements Result {}

    /** A pin against {@code max_transition}, {@code max_capacitance}, {@code max_fanout} or a least pulse width. */
    record DesignRule(String pin, String rule, double limit, double value, double slack) {}

    /**
     * Where a cell's lower left corner gives the best worst slack around it, with its neighbours held still.
     *
     * @param region the corners of a convex polygon, which may be a segment or a point
     * @param slack the worst setup slack around the cell now, under the model
     * @param predictedSlack the same anywhere in the region
     * @param move to the region's nearest point, ready to send back; carries its {@code op} field in JSON
     */
    record OptimalRegion(String model, List<Point> region, double slack, double predictedSlack, Op.Move move)
            implements Result {}

    /**
     * The wire length of the placed pins in µm, and the cells that cannot stay where they are.
     *
     * @param illegalCount how many there are, listed or not
     * @param illegal sorted by name
     */
    record Placement(double halfPerimeter, double steiner, int illegalCount, List<Illegal> illegal) implements Result {}

    /**
     * A cell with its first fault.
     *
     * @param code such as {@code off_site} or {@code overlap}
     * @param other the instance that it overlaps
     */
    record Illegal(String instance, String code, @Nullable String other) {}

    /**
     * How a design is split over its dies.
     *
     * @param crossings how many sinks are on another die than a driver of theirs
     * @param unassignedCount how many cells are on no die, listed or not
     * @param unassigned sorted by name
     * @param brokenCount how many limits are broken, listed or not
     * @param broken the worst slack first
     * @param edits empty unless asked for
     */
    record Partition(
            List<DieUse> dies,
            int crossings,
            int unassignedCount,
            List<String> unassigned,
            int brokenCount,
            List<BrokenLimit> broken,
            List<Op.Edit> edits)
            implements Result {}

    /**
     * What is on a die.
     *
     * @param overflow by how much {@code area} exceeds {@code capacity}, or 0
     */
    record DieUse(
            String name,
            int instanceCount,
            @Fine double capacity,
            @Fine double area,
            @Fine double overflow) {}

    /**
     * A wire between two dies on a path that lacks slack.
     *
     * @param limit the most steps that it could span with the other crossings as they are; 0 if it cannot leave its die
     * @param delay what the crossing adds, underated
     * @param slack of the worst setup path through the sink
     */
    record BrokenLimit(
            String driver, String sink, String from, String to, int distance, int limit, double delay, double slack) {}

    /**
     * One corner's power in µW.
     *
     * @param energy in fJ, over a cycle of the fastest clock
     * @param corner with named corners, the one asked for, or else the one that draws the most
     * @param groups {@code registers}, {@code combinational}, {@code clock} and {@code other}
     * @param instances the hungriest first
     * @param cellsWithoutData the cells in use whose supply, leakage or internal energy the library does not give
     */
    record Power(
            @Fine double switching,
            @Fine double internal,
            @Fine double leakage,
            @Fine double total,
            double energy,
            @Nullable String corner,
            List<PowerShare> groups,
            List<PowerShare> instances,
            ActivityCounts activity,
            List<String> cellsWithoutData)
            implements Result {}

    /** The power of a group or an instance in µW, with the switching of the nets that it drives. */
    record PowerShare(
            String name,
            @Fine double switching,
            @Fine double internal,
            @Fine double leakage,
            @Fine double total) {}

    /**
     * Where the activity of the driven nets comes from.
     *
     * @param source {@code vcd}, {@code saif} or {@code saif+vcd}; with no such file, {@code simulation}
     * @param measured the nets that a file covers
     * @param stated those with a clock, a constant or an activity from the SDC
     * @param assumed inputs, and outputs of black boxes and memories, that have the default
     * @param simulated the others, which follow from those
     */
    record ActivityCounts(String source, int measured, int stated, int assumed, int simulated) {}

    /** The greatest gain first. */
    record Motions(List<Motion> motions) implements Result {}

    /**
     * Cells that shorten a path by moving together, more than any part of them would.
     *
     * @param direction {@code left}, {@code right}, {@code down} or {@code up}
     * @param distance in µm
     * @param sensitivity the ps that the first µm adds to the path; negative
     * @param predictedGain in ps, for the whole distance
     * @param moves ready to send back, though they may overlap other cells
     */
    record Motion(
            List<String> instances,
            String direction,
            @Fine double distance,
            double sensitivity,
            double predictedGain,
            List<Op.Move> moves) {}

    /** A place on the die. */
    record Point(@Fine double x, @Fine double y) {}

    /** The text of a file. */
    record FileText(String text) implements Result {}

    /**
     * What an optimiser would do, or has done.
     *
     * @param revision the one to send the edits at; if they are applied, the one that their request found
     * @param proposal names it for {@link Op.Apply}; {@code null} if it is applied
     * @param figures the method's own
     * @param edits ready to send back, in this order; each carries its {@code op} field in JSON
     * @param points of its trade-off curve, the fastest first
     */
    record Proposal(
            String method,
            long revision,
            boolean applied,
            @Nullable String proposal,
            Figures before,
            Figures after,
            Map<String, Double> figures,
            List<String> notes,
            List<Op.Edit> edits,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<CurvePoint> points)
            implements Result {
        public Proposal {
            points = Objects.requireNonNullElse(points, List.of());
        }
    }

    /**
     * One design on a trade-off curve.
     *
     * @param slack the worst setup slack
     * @param delay the fastest clock's period less that
     * @param energy in fJ a cycle; {@code null} on a curve of area
     * @param corner the one that it is sized for and measured in, if the job chose between them
     * @param edits in place of the proposal's own
     */
    record CurvePoint(
            double slack,
            double delay,
            @Nullable Double energy,
            double area,
            @Nullable String corner,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Op.Edit> edits) {
        public CurvePoint {
            edits = Objects.requireNonNullElse(edits, List.of());
        }
    }

    /** By their weakest cells' names. */
    record Families(List<Family> families) implements Result {}

    /**
     * The drive strengths of one cell, the weakest first.
     *
     * @param continuous whether the sizer's solver varies its size; otherwise only the repair does
     */
    record Family(List<Member> cells, boolean continuous, Residuals residualsPercent) {}

    /** A cell. Its size is how many times less its delay grows with load than that of its family's weakest. */
    record Member(String cell, double size, double area, boolean dontUse) {}

    /** How far a family's fitted models are from its tables: root mean squares, in percent. */
    record Residuals(double delay, double slew, double capacitance, double area) {}

    /**
     * A path's efforts, and the sizes that would make it fastest if no other path mattered.
     *
     * @param tau the unit of effort, in ps
     * @param timedDelay as the timer has it
     * @param delay under the model, as are the next two
     * @param bestDelay with the ideal sizes
     * @param nearestDelay with the nearest cells
     */
    record Effort(
            double tau,
            double timedDelay,
            double delay,
            double bestDelay,
            double nearestDelay,
            List<EffortStage> stages)
            implements Result {}

    /**
     * A gate and the wire after it. Its delay is {@code tau * (logical * electrical + parasitic) + slewDelay}.
     *
     * @param wireResistance to the path's next pin, like {@code wireDelay}
     * @param sideLoad of the net's other pins
     */
    record EffortStage(
            String instance,
            String cell,
            double logical,
            double electrical,
            double parasitic,
            double slewDelay,
            double wireResistance,
            double wireCapacitance,
            double wireDelay,
            double sideLoad,
            double size,
            double idealSize,
            String nearestCell) {}

    /**
     * The best capacitance for a net's branches to put on it, and its split among them.
     *
     * @param trunk the gates up to the net's driver
     * @param branches the most critical first
     * @param sideLoad the net's wire, and its pins that start no branch
     * @param budget the sum of the branches' capacitances
     * @param idealSlack the worst branch's under the model, with the ideal sizes
     * @param slack the worst through the net as the timer has it, and {@code slackAfter} with the edits
     * @param edits ready to send back; none if no swap gains without harm elsewhere
     */
    record Balance(
            List<SizedGate> trunk,
            List<Branch> branches,
            double sideLoad,
            double budget,
            double idealBudget,
            double idealSlack,
            double slack,
            double slackAfter,
            List<Op.ReplaceCell> edits)
            implements Result {}

    /** A gate, with its size against the weakest cell of its family. */
    record SizedGate(String instance, String cell, double size, double idealSize) {}

    /** The worst path on from one sink, whose capacitance this is. */
    record Branch(
            String pin,
            String endpoint,
            List<SizedGate> gates,
            double capacitance,
            double idealCapacitance,
            double slack,
            double idealSlack) {}

    /**
     * The conditions that count somewhere. One that neither an edit nor the library states is null.
     *
     * @param regionCount how many the design has, like {@code instanceCount} of those with values of their own
     * @param estimate whether delays away from the library's conditions rest on assumed currents
     */
    record OperatingPoint(
            @Fine @Nullable Double vdd,
            @Fine double vss,
            @Nullable Double temperature,
            double vtnMv,
            double vtpMv,
            @Fine double length,
            int regionCount,
            int instanceCount,
            boolean estimate)
            implements Result {}

    /** One for each of {@code vdd}, {@code temperature}, {@code vtn}, {@code vtp} and {@code length}. */
    record Sensitivities(List<Sensitivity> parameters, boolean estimate) implements Result {}

    /** The ps that the slacks, and the design's setup TNS, gain for one {@code unit} more of a parameter everywhere. */
    record Sensitivity(
            String parameter,
            String unit,
            @Nullable Double setup,
            @Nullable Double hold,
            double tns) {}

    /**
     * The least supply, with the worst slacks there.
     *
     * @param vdd the design's supply in {@code corner}, once every supply has moved by {@code vddShiftMv}
     * @param limit {@code setup}; {@code threshold} if the model ends first; {@code unmet} if no supply is enough
     */
    record LowestSupply(
            double vdd,
            int vddShiftMv,
            String limit,
            @Nullable Double setup,
            @Nullable Double hold,
            @Nullable String corner,
            boolean estimate)
            implements Result {}

    /** The share of the chips that meet both setup and hold, and their slacks. */
    record Chips(
            double yieldPercent,
            @Nullable Spread setup,
            @Nullable Spread hold,
            boolean estimate) implements Result {}

    /** Each chip's slack in the order drawn, with their mean and standard deviation. */
    record Spread(double mean, double sigma, List<Double> slacks) {}

    /** The design's slacks when fresh and after {@code years}, and the endpoints with the least aged setup slack. */
    record Aging(
            @Fine double years,
            double shiftMv,
            Summary freshSetup,
            Summary freshHold,
            Summary setup,
            Summary hold,
            List<AgedEndpoint> endpoints,
            boolean estimate)
            implements Result {}

    /** An endpoint's slacks when fresh and when aged. */
    record AgedEndpoint(
            String pin,
            @Nullable Double freshSetup,
            @Nullable Double freshHold,
            @Nullable Double setup,
            @Nullable Double hold) {}

    /** The worst first, with how many endpoints turn critical in all. */
    record AgedPaths(int endpointCount, List<AgedPath> paths) implements Result {}

    /** A path when aged, with the worst slack through the same pins when fresh. */
    record AgedPath(@Nullable Double freshSlack, Path path) {}

    /**
     * The most stressed first, and of equals the most critical.
     *
     * @param unsettled how many registers and loops have a probability that swings or was still moving
     */
    record Stresses(List<Stress> pins, int unsettled) implements Result {}

    /**
     * The pMOS that an input turns on, or that drives an output.
     *
     * @param probability the share of the time that the pin is at 1
     * @param stress the share of the time that the pMOS is on
     * @param vtpMv its threshold's shift, at the session's age
     * @param setup the worst slack through the cell
     */
    record Stress(
            String pin,
            String cell,
            @Fine double probability,
            @Fine double stress,
            double vtpMv,
            @Nullable Double setup) {}

    /**
     * The first violation, with the worst slacks then.
     *
     * @param years 0 if the fresh design fails; {@code null}, like the next two, if it lasts as long as was asked
     * @param check {@code setup} or {@code hold}
     */
    record Lifetime(
            @Fine @Nullable Double years,
            @Nullable String check,
            @Nullable String pin,
            @Nullable Double setup,
            @Nullable Double hold,
            boolean estimate)
            implements Result {}

    /**
     * The coarse delay models of a library or of one cell, and their errors.
     *
     * @param tableCount how many delay and slew tables were fitted
     * @param coefficients empty unless a cell was named
     * @param design {@code null} if a cell was named
     */
    record Calibration(
            @Nullable String corner,
            int tableCount,
            List<Coefficients> coefficients,
            List<PooledFit> pooled,
            List<HeldOut> heldOut,
            @Nullable Screening design)
            implements Result {}

    /**
     * One table's fit, in ps and fF. With L the load less {@code lightestLoad}, the static value is {@code gate + slope L},
     * and {@code offset} more from L = {@code critical} on. The dynamic one adds {@code kt (slew - fastestSlew)^a static^b}.
     */
    record Coefficients(
            String from,
            String to,
            String type,
            String sense,
            @Nullable String when,
            String table,
            double fastestSlew,
            double lightestLoad,
            double gate,
            @Fine double slope,
            double offset,
            double critical,
            @Fine double kt,
            double a,
            double b) {}

    /** One slew correction for all inverting arcs after an input edge, and how widely their own constants spread about it. */
    record PooledFit(
            String inputEdge,
            @Fine double kt,
            double a,
            double b,
            @Nullable Double spreadPercent) {}

    /** A model's errors at table points that its fit did not see. */
    record HeldOut(String model, Errors delayPercent, Errors slewPercent) {}

    /** The mean and the largest magnitude of so many errors. */
    record Errors(
            int count, @Nullable Double mean, @Nullable Double largest) {}

    /** The design's worst setup slack with the exact model {@code reference}, and how each coarse model compares. */
    record Screening(String reference, @Nullable Double worstSlack, List<Agreement> models) {}

    /**
     * A coarse model's setup slacks against the exact ones.
     *
     * @param pathPercent the errors as shares of the delay of each endpoint's exact worst path, where that passes a cell
     * @param optimism the mean by which its slacks are higher
     * @param rankCorrelation Spearman's
     * @param worstTenthPercent how many of its worst tenth of the endpoints are in the exact worst tenth
     */
    record Agreement(
            String model,
            @Nullable Double worstSlack,
            Errors slack,
            Errors pathPercent,
            @Nullable Double optimism,
            @Nullable Double rankCorrelation,
            @Nullable Double worstTenthPercent) {}

    /** Sorted by name. */
    record Groups(List<Group> groups) implements Result {}

    /**
     * A datapath group as it is placed. Lengths are in µm, and {@code null} while none of its cells is placed.
     *
     * @param spread the standard deviation of its cells' centres across its direction
     * @param halfPerimeter of the nets on its cells, like {@code steiner}
     * @param setup the worst slack through its cells
     */
    record Group(
            String name,
            String direction,
            int instanceCount,
            @Nullable Double spread,
            @Nullable Double halfPerimeter,
            @Nullable Double steiner,
            @Nullable Double setup) {}

    /** The edits that would declare them, and how many cells they name. */
    record ProposedGroups(int instanceCount, List<Op.Edit> edits) implements Result {}

    /** A structured ASIC's parts and how many are powered, with the cells that stand where they may not. */
    record Platform(int spines, int tiles, int columns, PlatformPower powered, int illegalCount, List<Illegal> illegal)
            implements Result {}

    /**
     * What a structured ASIC must keep powered for its cells as they stand.
     *
     * @param clockCapacitance in fF, of all its clocks
     * @param leakage in µW, like {@code clockPower}
     */
    record PlatformPower(
            int spines,
            int tiles,
            int columns,
            double clockCapacitance,
            @Fine double leakage,
            @Fine double clockPower) {}

    /** The dearest first. An endpoint that is not listed has time to spare. */
    record Prices(List<Price> prices) implements Result {}

    /** The fJ a cycle that a ps more at an endpoint would save, and a ps less cost. */
    record Price(String pin, @Fine double price) {}

    /**
     * A linear program, with its counts.
     *
     * @param arrivals how many arrival times the timing graph has, with {@code constraints} between them
     * @param keptArrivals how many the text has, with {@code keptConstraints}
     * @param text in CPLEX's LP format
     */
    record SizingProgram(int sizes, int arrivals, int constraints, int keptArrivals, int keptConstraints, String text)
            implements Result {}

    /**
     * What a design is judged by.
     *
     * @param halfPerimeter the wire length in µm, like {@code steiner}; {@code null} when nothing is placed
     * @param area of the cells, in the library's unit
     */
    record Figures(
            Summary setup,
            Summary hold,
            @Nullable Double halfPerimeter,
            @Nullable Double steiner,
            double area) {}

    /** Every method of {@code optimize}. */
    record Methods(List<Method> methods) implements Result {}

    /** An optimiser, and all the options that it takes. */
    record Method(String name, String summary, List<Option> options) {}

    /**
     * One of a method's options.
     *
     * @param fallback its value when it is left out; {@code default} in JSON
     * @param expected what a value must be, in words
     */
    record Option(String name, @JsonProperty("default") Object fallback, String expected, String help) {}

    /**
     * What test generation came to, with the skew and the delay that it used.
     *
     * @param inputs what each digit of a vector sets: input ports and register outputs
     * @param outputs what each digit of a response is read at: the endpoints
     */
    record Tests(
            int detected,
            int undetectable,
            int aborted,
            double skew,
            double addedDelay,
            List<String> inputs,
            List<String> outputs,
            List<TargetOutcome> targets,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String stil)
            implements Result {}

    /**
     * How one target ended.
     *
     * @param outcome {@code detected}, {@code undetectable} or {@code aborted}
     * @param code the reason for the last two
     * @param backtracks how many it used
     */
    record TargetOutcome(
            String aggressor,
            String victim,
            String outcome,
            @Nullable String code,
            int backtracks,
            @Nullable Pattern pattern) {}

    /**
     * A test, as simulated with the fault in place.
     *
     * @param edge the victim's: {@code rise} or {@code fall}
     * @param pair as {@link Op.Simulate} takes it
     * @param response the good design's, to the second vector
     * @param skew how much later the aggressor is than the victim would be without the fault
     * @param slack at the endpoint with the fault; {@code goodSlack} is that without it
     * @param pulse whether the endpoint may change more than once, which could hide the fault
     */
    record Pattern(
            String edge,
            String pair,
            String response,
            double skew,
            String endpoint,
            double slack,
            double goodSlack,
            boolean pulse) {}

    /** How many jobs a {@code cancel} stopped. */
    record Cancelled(int jobs) implements Result {}

    /** One for each alternative of a {@code what_if}. */
    record Outcomes(List<Outcome> outcomes) implements Result {}

    /** Either the summaries and results that an alternative gives, or the error that refuses it. */
    record Outcome(
            @Nullable Summary setup,
            @Nullable Summary hold,
            List<@Nullable Result> results,
            @Nullable Problem error) {}
}
