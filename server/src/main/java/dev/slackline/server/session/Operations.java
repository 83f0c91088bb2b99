package dev.slackline.server.session;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.operating.OperatingEditor;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out the edits and queries: each operation's one entry into the engines. */
final class Operations {
    private final Analysis analysis;
    private final Editor editor;
    private final Answers answers;
    private final Jobs jobs;
    private final Supplier<Conditions> conditions;
    /** Those of the request so far, put aside while a {@code what_if} or a job makes and discards its own. */
    private final List<String> keptWarnings = new ArrayList<>();

    Operations(Analysis analysis, Jobs jobs, Supplier<Conditions> conditions) {
        this.conditions = conditions;
        this.jobs = jobs;
        this.analysis = analysis;
        editor = analysis.editor();
        answers = new Answers(analysis);
    }

    /** On an {@link InputException} the caller must undo the journal. */
    @Nullable
    Result perform(Op op) {
        if (op instanceof Op.Query query) {
            return answer(query);
        }
        edit(op, analysis.operatingEditor());
        analysis.corners().checkLogic();
        return null;
    }

    /** Makes an edit that was accepted before, and leaves the logic and the timing to catch up later. */
    void replay(Op op) {
        if (op instanceof Op.Assign assign) {
            analysis.corners().refinement().assignUnchecked(editor.pin(assign.pin()), TwoFrames.parse(assign.value()));
        } else if (op instanceof Op.DropGroup drop) {
            analysis.design().groups().forget(drop.name());
        } else {
            edit(op, analysis.operatingEditor().unchecked());
        }
    }

    private void edit(Op op, OperatingEditor operating) {
        if (op instanceof Op.ReplaceCell replace) {
            editor.replaceCell(replace.instance(), replace.cell());
        } else if (op instanceof Op.ConnectPin connect) {
            editor.connect(connect.pin(), connect.net());
        } else if (op instanceof Op.DisconnectPin disconnect) {
            editor.disconnect(disconnect.pin());
        } else if (op instanceof Op.MakeInstance make) {
            editor.makeInstance(make.instance(), make.cell());
        } else if (op instanceof Op.DeleteInstance delete) {
            editor.deleteInstance(delete.instance());
        } else if (op instanceof Op.MakeNet make) {
            editor.makeNet(make.net());
        } else if (op instanceof Op.DeleteNet delete) {
            editor.deleteNet(delete.net());
        } else if (op instanceof Op.Move move) {
            editor.move(move.instance(), move.x(), move.y(), move.orientation());
        } else if (op instanceof Op.Assign assign) {
            analysis.corners().refinement().assign(editor.pin(assign.pin()), TwoFrames.parse(assign.value()));
        } else if (op instanceof Op.Unassign unassign) {
            analysis.corners().refinement().unassign(editor.pin(unassign.pin()));
        } else if (op instanceof Op.Sdc sdc) {
            analysis.readSdc(sdc.text());
        } else if (op instanceof Op.Spef spef) {
            analysis.readSpef(spef.text());
        } else if (op instanceof Op.Sdf sdf) {
            analysis.readSdf(sdf.text());
        } else if (op instanceof Op.SetOperatingPoint set) {
            OperatingAnswers.set(analysis, operating, set);
        } else if (op instanceof Op.SetAge age) {
            operating.setAge(AgingAnswers.age(analysis, age.years(), age.shiftMv()));
        } else if (op instanceof Op.SetGroup group) {
            GroupAnswers.set(analysis, group);
        } else if (op instanceof Op.DropGroup drop) {
            analysis.design().groups().drop(drop.name());
        } else if (op instanceof Op.Platform platform) {
            PlatformAnswers.load(analysis, platform);
        } else if (op instanceof Op.SetDies dies) {
            PartitionAnswers.setDies(analysis, dies);
        } else if (op instanceof Op.AssignDie assign) {
            PartitionAnswers.assign(editor, assign);
        } else if (op instanceof Op.Csv csv) {
            operating.readCsv(csv.text());
        } else {
            throw new IllegalArgumentException("Not an edit: " + op);
        }
    }

    Result answer(Op.Query query) {
        if (query instanceof Op.GetPin pin) {
            return PinAnswers.pin(analysis, pin);
        } else if (query instanceof Op.GetConditions) {
            return new Result.Conditions(conditions.get().states(analysis));
        } else if (query instanceof Op.GetEndpoints endpoints) {
            return answers.endpoints(endpoints);
        } else if (query instanceof Op.GetPaths paths) {
            return PathAnswers.paths(analysis, paths);
        } else if (query instanceof Op.ExplainArc arc) {
            return Explanations.arc(analysis, arc);
        } else if (query instanceof Op.Check check) {
            return Explanations.missingSlacks(analysis, check);
        } else if (query instanceof Op.GetDesignRules rules) {
            return answers.designRules(rules);
        } else if (query instanceof Op.GetPower power) {
            return PowerAnswers.power(analysis, power);
        } else if (query instanceof Op.GetOptimalRegion region) {
            return answers.optimalRegion(region);
        } else if (query instanceof Op.GetPlacement placement) {
            return PlacementAnswers.placement(analysis, placement);
        } else if (query instanceof Op.GetStrongMotions motions) {
            return PlacementAnswers.motions(analysis, motions);
        } else if (query instanceof Op.GetFamilies families) {
            return SizingAnswers.families(analysis, families);
        } else if (query instanceof Op.GetEffort effort) {
            return SizingAnswers.effort(analysis, effort);
        } else if (query instanceof Op.GetBalance balance) {
            return quietly(() -> SizingAnswers.balance(analysis, balance));
        } else if (query instanceof Op.GetSizingProgram program) {
            return SizingAnswers.program(analysis, program);
        } else if (query instanceof Op.GetOperatingPoint point) {
            return OperatingAnswers.get(analysis, point);
        } else if (query instanceof Op.GetGroups groups) {
            return GroupAnswers.groups(analysis, groups);
        } else if (query instanceof Op.ProposeGroups propose) {
            return GroupAnswers.propose(analysis, propose);
        } else if (query instanceof Op.GetPlatform platform) {
            return PlatformAnswers.platform(analysis, platform);
        } else if (query instanceof Op.GetPartition partition) {
            return PartitionAnswers.partition(analysis, partition);
        } else if (query instanceof Op.GetStresses stress) {
            return AgingAnswers.stress(analysis, stress);
        } else if (query instanceof Op.GetDesign design) {
            return new Result.FileText(analysis.write(design.format()));
        } else if (query instanceof Op.GetMethods) {
            return jobs.methods();
        } else if (query instanceof Op.WhatIf whatIf) {
            return whatIf(whatIf.alternatives());
        }
        throw new IllegalArgumentException("No answer for " + query);
    }

    /** For the queries that run as jobs. */
    Result answer(Op.Query query, Monitor monitor) {
        if (query instanceof Op.Simulate simulate) {
            return quietly(() -> Simulations.run(analysis, simulate, monitor));
        } else if (query instanceof Op.GenerateTests generate) {
            return quietly(() -> TestAnswers.run(analysis, generate, monitor));
        } else if (query instanceof Op.GetEnergyPrices prices) {
            return SizingAnswers.prices(analysis, prices, monitor);
        } else if (query instanceof Op.GetSensitivities sensitivity) {
            return quietly(() -> OperatingAnswers.sensitivity(analysis, sensitivity, monitor));
        } else if (query instanceof Op.GetLowestSupply supply) {
            return quietly(() -> OperatingAnswers.lowestSupply(analysis, supply, monitor));
        } else if (query instanceof Op.MonteCarlo chips) {
            return quietly(() -> OperatingAnswers.monteCarlo(analysis, chips, monitor));
        } else if (query instanceof Op.CalibrateDelayModel calibrate) {
            return quietly(() -> ScreeningAnswers.calibrate(analysis, calibrate, monitor));
        } else if (query instanceof Op.DeriveLibrary derive) {
            return OperatingAnswers.library(analysis, derive);
        } else if (query instanceof Op.GetAging aging) {
            return quietly(() -> AgingAnswers.aging(analysis, aging, monitor));
        } else if (query instanceof Op.GetAgedPaths paths) {
            return quietly(() -> AgingAnswers.paths(analysis, paths, monitor));
        } else if (query instanceof Op.GetLifetime lifetime) {
            return quietly(() -> AgingAnswers.lifetime(analysis, lifetime, monitor));
        }
        throw new IllegalArgumentException("No job for " + query);
    }

    /** Without the warnings that its trials raise. */
    private Result quietly(Supplier<Result> job) {
        putWarningsAside();
        Result result = job.get();
        analysis.corners().update();
        analysis.warnings().drain();
        return result;
    }

    private Result whatIf(List<Op.Alternative> alternatives) {
        for (Op.Alternative alternative : alternatives) {
            if (!alternative.ops().stream().allMatch(Operations::canBeTried)) {
                throw new InputException(
                        "bad_field",
                        "An alternative may hold edits and queries, but no checkpoint, rollback, watch, condition, what_if, job, apply or cancel. Send those apart from it.");
            }
        }
        putWarningsAside();
        List<Result.Outcome> outcomes = alternatives.stream().map(this::attempt).toList();
        analysis.corners().update();
        analysis.warnings().drain();
        return new Result.Outcomes(outcomes);
    }

    private static boolean canBeTried(Op op) {
        return (op instanceof Op.Edit || op instanceof Op.Query)
                && !(op instanceof Op.Rollback
                        || op instanceof Op.Apply
                        || op instanceof Op.WhatIf
                        || op instanceof Op.Job);
    }

    private Result.Outcome attempt(Op.Alternative alternative) {
        Journal journal = analysis.design().journal();
        long start = journal.position();
        List<@Nullable Result> results = new ArrayList<>();
        try {
            for (Op op : alternative.ops()) {
                results.add(perform(op));
            }
            return new Result.Outcome(summary(LATE), summary(EARLY), results, null);
        } catch (InputException refusal) {
            return new Result.Outcome(
                    null, null, List.of(), new Problem(refusal.code(), results.size(), refusal.getMessage()));
        } finally {
            journal.undoTo(start);
        }
    }

    Summary summary(int mode) {
        return summary(analysis.corners().slacks(), mode);
    }

    List<Event.Corner> cornerSummaries() {
        if (analysis.corners().names().isEmpty()) {
            return List.of();
        }
        return analysis.corners().names().stream()
                .map(name -> {
                    Slacks slacks = analysis.corners().slacks(name);
                    return new Event.Corner(name, summary(slacks, LATE), summary(slacks, EARLY));
                })
                .toList();
    }

    static Summary summary(Slacks slacks, int mode) {
        return new Summary(Answers.orNull(slacks.worst(mode)), slacks.totalNegative(mode), slacks.violations(mode));
    }

    /** Before trial edits, whose warnings are discarded. */
    void putWarningsAside() {
        keptWarnings.addAll(takeWarnings());
    }

    /** Times the design first, because that may warn too. */
    List<String> takeWarnings() {
        analysis.corners().update();
        List<String> fresh = analysis.warnings().drain();
        if (keptWarnings.isEmpty()) {
            return fresh;
        }
        List<String> all = Stream.concat(keptWarnings.stream(), fresh.stream()).toList();
        keptWarnings.clear();
        return all;
    }

    /** For a request that was undone. */
    void dropWarnings() {
        takeWarnings();
    }
}
