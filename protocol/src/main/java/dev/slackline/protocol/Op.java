package dev.slackline.protocol;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One step of a request. A pin is written {@code instance/pin}, and a port is its own name. */
public sealed interface Op {
    /** Changes the design. An applied request that holds an edit raises the revision by one. */
    sealed interface Edit extends Op {}

    /** Changes nothing, sees the edits before it, and has the {@link Result} that its {@link AnsweredBy} names. */
    sealed interface Query extends Op {}

    /** Changes what the session remembers or reports, but neither the design nor the revision. */
    sealed interface Control extends Op {}

    /** May take long. Its request sends {@link Event.Progress}, and a {@link Cancel} can stop it. */
    sealed interface Job extends Op {}

    /** Swaps an instance's cell for another with the same pins. */
    record ReplaceCell(String instance, String cell) implements Edit {}

    /** Adds an instance, unconnected and unplaced. */
    record MakeInstance(String instance, String cell) implements Edit {}

    /** Disconnects and removes an instance, with the constraints that name it. */
    record DeleteInstance(String instance) implements Edit {}

    /** Adds a net with no pins. */
    record MakeNet(String net) implements Edit {}

    /** Disconnects a net's pins and removes it. */
    record DeleteNet(String net) implements Edit {}

    /** Connects a free pin or port. */
    record ConnectPin(String pin, String net) implements Edit {}

    /** Takes a pin or port off its net. */
    record DisconnectPin(String pin) implements Edit {}

    /** Puts an instance's lower left corner at a point. {@code orientation} is DEF's, such as {@code FS}. */
    record Move(
            String instance,
            @Fine double x,
            @Fine double y,
            @Nullable String orientation) implements Edit {
        public Move(String instance, double x, double y) {
            this(instance, x, y, null);
        }
    }

    /** Runs SDC commands, in the library's units. */
    record Sdc(String text) implements Edit {}

    /** Gives new parasitics to the nets that a SPEF text names. */
    record Spef(String text) implements Edit {}

    /** Gives delays and timing checks to the instances and wires that an SDF text names. */
    record Sdf(String text) implements Edit {}

    /**
     * Sets the conditions of the whole design, of some instances or of a region. A field that is left out keeps its value.
     *
     * @param vdd in V, like {@code vss}
     * @param temperature in °C
     * @param vtnMv how much higher the nMOS threshold is, like {@code vtpMv} for the magnitude of the pMOS's
     * @param length the channel's, as a multiple of the library's
     * @param instances names, modules or patterns
     * @param reset first drops what was set for those instances or for that box, or with neither all that was set
     */
    record SetOperatingPoint(
            @Nullable Double vdd,
            @Nullable Double vss,
            @Nullable Double temperature,
            @Nullable Double vtnMv,
            @Nullable Double vtpMv,
            @Nullable Double length,
            @Nullable List<String> instances,
            @Nullable Region region,
            @Nullable Boolean reset)
            implements Edit {
        /** For the whole design. */
        public SetOperatingPoint(@Nullable Double vdd, @Nullable Double temperature) {
            this(vdd, null, temperature, null, null, null, null, null, null);
        }
    }

    /** A box on the die, in µm. It holds the cells whose lower left corners lie in it, or on its left or bottom side. */
    record Region(double left, double bottom, double right, double top) {}

    /** Sets the operating points that a CSV text gives, by instance or by tile. */
    record Csv(String text) implements Edit {}

    /**
     * Times the design as it will be after years of NBTI.
     *
     * @param shiftMv a pMOS threshold's growth in 10 years under stress for half the time; the one last given if left out
     */
    record SetAge(double years, @Nullable Double shiftMv) implements Edit {}

    /**
     * Asks {@code global_placement} to line some cells up. An older group of that name is replaced.
     *
     * @param instances names, modules or patterns
     * @param direction {@code horizontal} or {@code vertical}
     */
    record SetGroup(String name, List<String> instances, String direction) implements Edit {}

    /** Forgets a group. */
    record DropGroup(String name) implements Edit {}

    /** Takes the text of a structured ASIC's platform file, in place of any earlier one. An empty text takes the platform away. */
    record Platform(String text) implements Edit {}

    /**
     * Defines the dies, in place of any earlier ones. Instances stay on the dies whose names remain. An empty list removes them all.
     *
     * @param distances in steps, with a row and a column for each die; those along the grid if left out
     * @param crossingDelay what any wire between two dies takes; needed unless there are no dies
     * @param stepDelay what each step of distance adds; 0 if left out
     */
    record SetDies(
            List<Die> dies,
            @Nullable List<List<Integer>> distances,
            @Nullable Double crossingDelay,
            @Nullable Double stepDelay)
            implements Edit {}

    /**
     * One die of {@link SetDies}.
     *
     * @param capacity in the library's unit of area
     * @param x its column in the grid, like its row {@code y}; left out if there are distances
     */
    record Die(
            String name,
            @Fine double capacity,
            @Nullable Integer x,
            @Nullable Integer y) {}

    /**
     * Puts instances and ports on a die.
     *
     * @param die unassigns them if left out
     * @param instances names, modules or patterns
     * @param ports names or patterns
     */
    record AssignDie(
            @Nullable String die,
            @Nullable List<String> instances,
            @Nullable List<String> ports) implements Edit {}

    /** Adds to what is known of a pin's value: two of {@code 0}, {@code 1} and {@code x}, first frame first. */
    record Assign(String pin, String value) implements Edit {}

    /** Withdraws a pin's assignment and all that it implied. */
    record Unassign(String pin) implements Edit {}

    /** Returns to a checkpoint and drops those made after it. */
    record Rollback(String name) implements Edit {}

    /**
     * Makes the edits of the session's last {@link Result.Proposal}, if the design has not changed since.
     *
     * @param point makes those of one point of its curve instead, counted from 0
     */
    record Apply(String proposal, @Nullable Integer point) implements Edit {
        public Apply(String proposal) {
            this(proposal, null);
        }
    }

    /** Names the present state. An older checkpoint of that name is replaced. */
    record Checkpoint(String name) implements Control {}

    /** Forgets a checkpoint, which frees the history kept for it. */
    record DropCheckpoint(String name) implements Control {}

    /**
     * Chooses what {@code changes} reports from now on. A field that is left out keeps its setting.
     *
     * @param endpoints whether every endpoint is watched
     * @param pins the pins watched by name; replaces the earlier list
     * @param threshold a slack is held back until it is at least this far from the one last reported
     * @param windows whether the pins watched by name also report each change in their {@link Result.Pin}
     * @param extras what those reports add, as for {@link GetPin}
     */
    record Watch(
            @Nullable Boolean endpoints,
            @Nullable List<String> pins,
            @Nullable Double threshold,
            @Nullable Boolean windows,
            @Nullable List<String> extras)
            implements Control {
        public Watch(@Nullable Boolean endpoints, @Nullable List<String> pins, @Nullable Double threshold) {
            this(endpoints, pins, threshold, null, null);
        }
    }

    /**
     * States what a search needs of an edge, so that events say when that becomes impossible. It takes either {@code
     * laterThan}, or {@code within} and the other edge. An older condition of that name is replaced.
     *
     * @param edge {@code rise} or {@code fall}, like {@code otherEdge}
     * @param laterThan the edge can come after this time
     * @param within the two edges can come at most this far apart
     * @param corner in this corner; in any if left out
     */
    record SetCondition(
            String name,
            String pin,
            String edge,
            @Nullable Double laterThan,
            @Nullable Double within,
            @Nullable String otherPin,
            @Nullable String otherEdge,
            @Nullable String corner)
            implements Control {
        public SetCondition(String name, String pin, String edge, double laterThan) {
            this(name, pin, edge, laterThan, null, null, null, null);
        }

        public SetCondition(String name, String pin, String edge, double within, String otherPin, String otherEdge) {
            this(name, pin, edge, null, within, otherPin, otherEdge, null);
        }
    }

    /** Forgets a condition. */
    record DropCondition(String name) implements Control {}

    /** Answered by {@link Result.Conditions}. */
    @AnsweredBy(Result.Conditions.class)
    record GetConditions() implements Query {}

    /**
     * Times pairs of vectors, and keeps none. Answered by {@link Result.Simulation}.
     *
     * @param inputs the pins that the vectors set, such as inputs and register outputs
     * @param pairs each is two vectors with a space between; a vector has a {@code 0}, {@code 1} or {@code x} for each input
     * @param pins those to report; the constrained endpoints if left out
     * @param corner only this corner; the worst of all if left out
     */
    @AnsweredBy(Result.Simulation.class)
    record Simulate(
            List<String> inputs,
            List<String> pairs,
            @Nullable List<String> pins,
            @Nullable String corner) implements Query, Job {}

    /** Answered by {@link Result.Endpoints}: those of one corner, or if none is named the worst of all. */
    @AnsweredBy(Result.Endpoints.class)
    record GetEndpoints(@Nullable String corner) implements Query {
        public GetEndpoints() {
            this(null);
        }
    }

    /**
     * Answered by {@link Result.Pin}: for one corner, or if none is named the worst of all.
     *
     * @param extras any of {@code widest} and {@code pulse}, which are worked out only when asked for
     */
    @AnsweredBy(Result.Pin.class)
    record GetPin(
            String pin, @Nullable String corner, @Nullable List<String> extras) implements Query {
        public GetPin(String pin) {
            this(pin, null, null);
        }

        public GetPin(String pin, @Nullable String corner) {
            this(pin, corner, null);
        }
    }

    /**
     * Answered by {@link Result.Paths}.
     *
     * @param count how many of the worst paths; 1 if left out
     * @param check {@code setup} (if left out) or {@code hold}
     * @param from only paths that start at this pin, port, instance or clock
     * @param through only paths that pass these pins, instances or nets, in this order
     * @param to only paths that end at this pin, port, instance or clock
     * @param corner only this corner's
     */
    @AnsweredBy(Result.Paths.class)
    record GetPaths(
            @Nullable Integer count,
            @Nullable String check,
            @Nullable String from,
            @Nullable List<String> through,
            @Nullable String to,
            @Nullable String corner)
            implements Query {
        public GetPaths(@Nullable Integer count, @Nullable String check, @Nullable String to) {
            this(count, check, null, null, to, null);
        }
    }

    /** Asks how a cell's delay or check between two of its pins comes about. Answered by {@link Result.Lookups}. */
    @AnsweredBy(Result.Lookups.class)
    record ExplainArc(String from, String to, @Nullable String corner) implements Query {}

    /** Asks why a pin has no slack, or with no pin why any endpoint has none. Answered by {@link Result.Reasons}. */
    @AnsweredBy(Result.Reasons.class)
    record Check(@Nullable String pin) implements Query {}

    /** Answered by {@link Result.DesignRules}, with those whose slack is below {@code maxSlack}, or else below 0. */
    @AnsweredBy(Result.DesignRules.class)
    record GetDesignRules(
            @Nullable Double maxSlack, @Nullable String corner) implements Query {}

    /** Answered by {@link Result.Power}, which lists the {@code count} hungriest instances; none if left out. */
    @AnsweredBy(Result.Power.class)
    record GetPower(@Nullable Integer count, @Nullable String corner) implements Query {}

    /** Answered by {@link Result.OptimalRegion}. {@code model} is {@code dp} (unbuffered; if left out) or {@code cp}. */
    @AnsweredBy(Result.OptimalRegion.class)
    record GetOptimalRegion(String instance, @Nullable String model) implements Query {}

    /** Answered by {@link Result.Placement}, which lists the first {@code count} illegal cells; 1000 if left out. */
    @AnsweredBy(Result.Placement.class)
    record GetPlacement(@Nullable Integer count) implements Query {}

    /** Answered by {@link Result.Groups}: the one of that name, or else all. */
    @AnsweredBy(Result.Groups.class)
    record GetGroups(@Nullable String name) implements Query {}

    /**
     * Looks for datapath groups among the cells that have none. Answered by {@link Result.ProposedGroups}.
     *
     * @param minInstances the fewest in a vertical group; 8 if left out
     */
    @AnsweredBy(Result.ProposedGroups.class)
    record ProposeGroups(@Nullable Integer minInstances) implements Query {}

    /** Answered by {@link Result.Platform}, which lists the first {@code count} illegal cells; 1000 if left out. */
    @AnsweredBy(Result.Platform.class)
    record GetPlatform(@Nullable Integer count) implements Query {}

    /**
     * Asks how full the dies are, and which wires between them are too long. Answered by {@link Result.Partition}.
     *
     * @param slack the setup slack that the limits allow for; 0 if left out
     * @param count how many broken limits and unassigned cells to list; 100 if left out
     * @param withEdits whether to give the edits that restore the dies and the assignment
     * @param corner only this corner; the worst of all if left out
     */
    @AnsweredBy(Result.Partition.class)
    record GetPartition(
            @Nullable Double slack,
            @Nullable Integer count,
            @Nullable Boolean withEdits,
            @Nullable String corner) implements Query {}

    /** Asks which cells would shorten the worst setup path, of those that {@link GetPaths} would choose from. Answered by {@link Result.Motions}. */
    @AnsweredBy(Result.Motions.class)
    record GetStrongMotions(
            @Nullable String from,
            @Nullable List<String> through,
            @Nullable String to,
            @Nullable String corner) implements Query {}

    /** Answered by {@link Result.Families}: that of one cell, or else all. */
    @AnsweredBy(Result.Families.class)
    record GetFamilies(@Nullable String cell, @Nullable String corner) implements Query {}

    /** Asks for the logical effort of the worst setup path, of those that {@link GetPaths} would choose from. Answered by {@link Result.Effort}. */
    @AnsweredBy(Result.Effort.class)
    record GetEffort(
            @Nullable String from,
            @Nullable List<String> through,
            @Nullable String to,
            @Nullable String corner) implements Query {}

    /** Asks how best to size the branches of a net that forks. Answered by {@link Result.Balance}. */
    @AnsweredBy(Result.Balance.class)
    record GetBalance(String net, @Nullable String corner) implements Query {}

    /**
     * Asks what a ps at each endpoint is worth, with the design sized for the least energy. Answered by {@link Result.Prices}.
     *
     * @param slack that every endpoint must have, or keep what it has if that is less; 0 if left out
     */
    @AnsweredBy(Result.Prices.class)
    record GetEnergyPrices(@Nullable Double slack, @Nullable String corner) implements Query, Job {}

    /**
     * Asks for the least delay in an area as a linear program. Answered by {@link Result.SizingProgram}.
     *
     * @param instances only these may change: names, modules or patterns
     * @param pathCount only the cells on so many of the worst paths may change
     * @param area the most; the present one if left out
     * @param prune false to keep every arrival time
     */
    @AnsweredBy(Result.SizingProgram.class)
    record GetSizingProgram(
            @Nullable List<String> instances,
            @Nullable Integer pathCount,
            @Nullable Double area,
            @Nullable Boolean prune,
            @Nullable String corner)
            implements Query {}

    /** Answered by {@link Result.OperatingPoint}: that of one instance, or else the design's. */
    @AnsweredBy(Result.OperatingPoint.class)
    record GetOperatingPoint(
            @Nullable String instance, @Nullable String corner) implements Query {}

    /**
     * Fits the coarse delay models to the library, and measures their errors. Answered by {@link Result.Calibration}.
     *
     * @param cell lists this cell's coefficients, and leaves out the other cells and the design
     * @param corner the one with the worst setup slack if left out
     */
    @AnsweredBy(Result.Calibration.class)
    record CalibrateDelayModel(
            @Nullable String cell, @Nullable String corner) implements Query, Job {}

    /** Asks how the worst slacks, or one endpoint's, change with each condition. Answered by {@link Result.Sensitivities}. */
    @AnsweredBy(Result.Sensitivities.class)
    record GetSensitivities(@Nullable String pin, @Nullable String corner) implements Query, Job {}

    /** Asks for the least supply at which the worst setup slack is {@code slack}, or else 0. Answered by {@link Result.LowestSupply}. */
    @AnsweredBy(Result.LowestSupply.class)
    record GetLowestSupply(@Nullable Double slack, @Nullable String corner) implements Query, Job {}

    /**
     * Times chips drawn at random about the present operating points. Answered by {@link Result.Chips}.
     *
     * @param samples 200 if left out
     * @param vddSigmaMv the standard deviation from chip to chip, like the four fields after it
     * @param localSigmaMv that of each instance's thresholds within a chip
     * @param pin the endpoint whose slacks count; the worst if left out
     */
    @AnsweredBy(Result.Chips.class)
    record MonteCarlo(
            @Nullable Integer samples,
            @Nullable Integer seed,
            @Nullable Double vddSigmaMv,
            @Nullable Double temperatureSigma,
            @Nullable Double vtnSigmaMv,
            @Nullable Double vtpSigmaMv,
            @Nullable Double lengthSigmaPercent,
            @Nullable Double localSigmaMv,
            @Nullable String pin,
            @Nullable String corner)
            implements Query, Job {}

    /**
     * Asks for one of the session's libraries at another operating point. A field that is left out is the design's.
     * Answered by {@link Result.FileText}.
     *
     * @param file the Liberty file's name; needed if there are several
     */
    @AnsweredBy(Result.FileText.class)
    record DeriveLibrary(
            @Nullable String file,
            @Nullable Double vdd,
            @Nullable Double temperature,
            @Nullable Double vtnMv,
            @Nullable Double vtpMv,
            @Nullable Double length)
            implements Query, Job {}

    /**
     * Asks for the slacks when fresh and when aged. Answered by {@link Result.Aging}.
     *
     * @param years the session's if left out, like {@code shiftMv}
     * @param count how many endpoints to list; 10 if left out
     */
    @AnsweredBy(Result.Aging.class)
    record GetAging(
            @Nullable Double years,
            @Nullable Double shiftMv,
            @Nullable Integer count,
            @Nullable String corner) implements Query, Job {}

    /**
     * Asks for the worst aged path to each endpoint that has {@code slack} when fresh and loses it with age. Answered by {@link Result.AgedPaths}.
     *
     * @param years the session's if left out, like {@code shiftMv}
     * @param slack 0 if left out
     * @param check {@code setup} (if left out) or {@code hold}
     * @param count 10 if left out
     */
    @AnsweredBy(Result.AgedPaths.class)
    record GetAgedPaths(
            @Nullable Double years,
            @Nullable Double shiftMv,
            @Nullable Double slack,
            @Nullable String check,
            @Nullable Integer count,
            @Nullable String corner)
            implements Query, Job {}

    /**
     * Asks for the most stressed cells, or for every pin of one {@code instance}. Answered by {@link Result.Stresses}.
     *
     * @param count 10 if left out
     * @param maxSlack only cells with less setup slack than this
     */
    @AnsweredBy(Result.Stresses.class)
    record GetStresses(
            @Nullable String instance,
            @Nullable Integer count,
            @Nullable Double maxSlack) implements Query {}

    /**
     * Asks after how many years a setup or hold slack first falls below {@code slack}, or else 0. Answered by {@link Result.Lifetime}.
     *
     * @param maxYears how far to look; 30 if left out
     * @param shiftMv the session's if left out
     */
    @AnsweredBy(Result.Lifetime.class)
    record GetLifetime(
            @Nullable Double maxYears,
            @Nullable Double shiftMv,
            @Nullable Double slack,
            @Nullable String corner) implements Query, Job {}

    /** Answered by {@link Result.FileText}. {@code format} is a file extension without its dot, such as {@code v}. */
    @AnsweredBy(Result.FileText.class)
    record GetDesign(String format) implements Query {}

    /** Tries each alternative from the present state and keeps none. Answered by {@link Result.Outcomes}. */
    @AnsweredBy(Result.Outcomes.class)
    record WhatIf(List<Alternative> alternatives) implements Query {}

    /** Edits and queries for {@link WhatIf} to try together. */
    record Alternative(List<Op> ops) {}

    /** Asks what {@link Optimize} can run. Answered by {@link Result.Methods}. */
    @AnsweredBy(Result.Methods.class)
    record GetMethods() implements Query {}

    /**
     * Runs an optimiser. Answered by {@link Result.Proposal}.
     *
     * @param apply whether to make the edits too; false if left out
     * @param options the method's own, as booleans, numbers, strings, lists and maps. In JSON they stand beside {@code method}
     */
    @AnsweredBy(Result.Proposal.class)
    record Optimize(
            String method,
            @Nullable Boolean apply,
            @JsonAnyGetter @JsonAnySetter Map<String, Object> options) implements Job {
        public Optimize {
            // Sorted, so that a repeat is known whatever the order of its fields.
            options = Collections.unmodifiableMap(new TreeMap<>(options));
        }

        public Optimize(String method, boolean apply) {
            this(method, apply, Map.of());
        }
    }

    /**
     * Looks for a crosstalk delay test for each target, and changes nothing. It takes one of the first three fields. Answered by {@link Result.Tests}.
     *
     * @param randomTargets how many to draw
     * @param coupledTargets how many of the most strongly coupled pairs of the SPEF
     * @param maxSlack draws and ranks only victims with less slack than this
     * @param skew how close the two edges must come; two gate delays if left out
     * @param addedDelay how much later that makes the victim; one gate delay if left out
     * @param backtracks for each target; 1000 if left out
     * @param refine false to prune by static windows alone
     * @param withStil whether to give the patterns as STIL too
     * @param corner the one with the worst setup slack if left out
     */
    @AnsweredBy(Result.Tests.class)
    record GenerateTests(
            @Nullable List<Target> targets,
            @Nullable Integer randomTargets,
            @Nullable Integer coupledTargets,
            @Nullable Integer seed,
            @Nullable Double maxSlack,
            @Nullable Double skew,
            @Nullable Double addedDelay,
            @Nullable Integer backtracks,
            @Nullable Boolean refine,
            @Nullable Boolean withStil,
            @Nullable String corner)
            implements Query, Job {}

    /** Two nets, each by its name or that of one of its pins. */
    record Target(String aggressor, String victim) {}

    /**
     * Stops the jobs that were sent before it and have not ended. It acts when it arrives and is answered in its turn, by
     * {@link Result.Cancelled}. It must be alone in its request.
     *
     * @param job only the jobs of requests with this id
     */
    @AnsweredBy(Result.Cancelled.class)
    record Cancel(@Nullable String job) implements Op {}
}
