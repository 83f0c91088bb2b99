package dev.slackline.server.answers;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.operating.OperatingEditor;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;

/** Every edit, query and job on a design, each with its one entry into the engines. A new one is a line here. */
public final class Catalog {
    private Catalog() {}

    /** A session adds the queries about itself. */
    public static Operations of(Analysis analysis) {
        Operations all = new Operations(analysis);
        addNetlistEdits(all, analysis.editor());
        addOtherEdits(all, analysis);
        addQueries(all);
        addJobs(all);
        return all;
    }

    private static void addNetlistEdits(Operations all, Editor editor) {
        all.edit(Op.ReplaceCell.class, op -> editor.replaceCell(op.instance(), op.cell()));
        all.edit(Op.MakeInstance.class, op -> editor.makeInstance(op.instance(), op.cell()));
        all.edit(Op.DeleteInstance.class, op -> editor.deleteInstance(op.instance()));
        all.edit(Op.MakeNet.class, op -> editor.makeNet(op.net()));
        all.edit(Op.DeleteNet.class, op -> editor.deleteNet(op.net()));
        all.edit(Op.ConnectPin.class, op -> editor.connect(op.pin(), op.net()));
        all.edit(Op.DisconnectPin.class, op -> editor.disconnect(op.pin()));
        all.edit(Op.Move.class, op -> editor.move(op.instance(), op.x(), op.y(), op.orientation()));
    }

    private static void addOtherEdits(Operations all, Analysis analysis) {
        Editor editor = analysis.editor();
        Corners corners = analysis.corners();
        OperatingEditor checked = analysis.operatingEditor();
        OperatingEditor unchecked = checked.unchecked();
        all.edit(Op.Sdc.class, op -> analysis.readSdc(op.text()));
        all.edit(Op.Spef.class, op -> analysis.readSpef(op.text()));
        all.edit(Op.Sdf.class, op -> analysis.readSdf(op.text()));
        all.edit(Op.Platform.class, op -> analysis.readPlatform(op.text()));
        all.edit(Op.Csv.class, op -> checked.readCsv(op.text()), op -> unchecked.readCsv(op.text()));
        all.edit(
                Op.Assign.class,
                op -> corners.refinement().assign(editor.pin(op.pin()), TwoFrames.parse(op.value())),
                op -> corners.refinement().assignUnchecked(editor.pin(op.pin()), TwoFrames.parse(op.value())));
        all.edit(Op.Unassign.class, op -> corners.refinement().unassign(editor.pin(op.pin())));
        all.edit(
                Op.SetOperatingPoint.class,
                op -> OperatingAnswers.set(analysis, checked, op),
                op -> OperatingAnswers.set(analysis, unchecked, op));
        all.edit(
                Op.SetAge.class,
                op -> checked.setAge(AgingAnswers.age(analysis, op.years(), op.shiftMv())),
                op -> unchecked.setAge(AgingAnswers.age(analysis, op.years(), op.shiftMv())));
        all.edit(Op.SetGroup.class, op -> editor.setGroup(op.name(), op.instances(), op.direction()));
        all.edit(
                Op.DropGroup.class,
                op -> analysis.design().groups().drop(op.name()),
                op -> analysis.design().groups().forget(op.name()));
        all.edit(Op.SetDies.class, op -> PartitionAnswers.setDies(analysis, op));
        all.edit(Op.AssignDie.class, op -> PartitionAnswers.assign(editor, op));
    }

    private static void addQueries(Operations all) {
        all.query(Op.GetEndpoints.class, SlackAnswers::endpoints);
        all.query(Op.GetDesignRules.class, SlackAnswers::designRules);
        all.query(Op.GetPin.class, PinAnswers::pin);
        all.query(Op.GetPaths.class, PathAnswers::paths);
        all.query(Op.ExplainArc.class, ExplanationAnswers::arc);
        all.query(Op.Check.class, ExplanationAnswers::missingSlacks);
        all.query(Op.GetPower.class, PowerAnswers::power);
        all.query(Op.GetOptimalRegion.class, new RegionAnswers()::optimalRegion);
        all.query(Op.GetPlacement.class, PlacementAnswers::placement);
        all.query(Op.GetStrongMotions.class, PlacementAnswers::motions);
        all.query(Op.GetFamilies.class, SizingAnswers::families);
        all.query(Op.GetEffort.class, SizingAnswers::effort);
        all.query(Op.GetSizingProgram.class, SizingAnswers::program);
        all.query(Op.GetOperatingPoint.class, OperatingAnswers::get);
        all.query(Op.DeriveLibrary.class, OperatingAnswers::library);
        all.query(Op.GetStresses.class, AgingAnswers::stress);
        all.query(Op.GetGroups.class, GroupAnswers::groups);
        all.query(Op.ProposeGroups.class, GroupAnswers::propose);
        all.query(Op.GetPlatform.class, PlatformAnswers::platform);
        all.query(Op.GetPartition.class, PartitionAnswers::partition);
        all.query(Op.GetDesign.class, (analysis, op) -> new Result.FileText(analysis.write(op.format())));
        all.trial(Op.GetBalance.class, SizingAnswers::balance);
        all.trial(Op.WhatIf.class, new WhatIfAnswers(all)::outcomes);
    }

    /** Those of {@code optimize} are listed in {@code Methods}. */
    private static void addJobs(Operations all) {
        all.job(Op.Simulate.class, SimulationAnswers::run, SimulationAnswers::check);
        all.job(Op.GenerateTests.class, TestAnswers::run, TestAnswers::check);
        all.job(Op.GetEnergyPrices.class, SizingAnswers::prices);
        all.job(Op.GetSensitivities.class, OperatingAnswers::sensitivity);
        all.job(Op.GetLowestSupply.class, OperatingAnswers::lowestSupply);
        all.job(Op.MonteCarlo.class, OperatingAnswers::monteCarlo);
        all.job(Op.CalibrateDelayModel.class, ScreeningAnswers::calibrate);
        all.job(Op.GetAging.class, AgingAnswers::aging);
        all.job(Op.GetAgedPaths.class, AgingAnswers::paths);
        all.job(Op.GetLifetime.class, AgingAnswers::lifetime);
    }
}
