package dev.slackline.server.answers;

import dev.slackline.engines.format.text.Sha256;
import dev.slackline.engines.job.CurvePoint;
import dev.slackline.engines.job.Edit;
import dev.slackline.engines.job.Figures;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.job.Proposal;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import dev.slackline.protocol.json.Json;
import java.math.BigDecimal;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;

/** Puts methods and their proposals in the protocol's terms. */
public final class JobAnswers {
    private static final int NAME_BYTES = 8;

    private JobAnswers() {}

    public static Result.Methods methods(List<Method> methods) {
        return new Result.Methods(methods.stream()
                .map(method -> new Result.Method(
                        method.name(),
                        method.summary(),
                        JobRunner.options(method).stream()
                                .map(JobAnswers::option)
                                .toList()))
                .toList());
    }

    public static Result.Proposal proposal(String method, long revision, boolean applied, Proposal proposal) {
        List<Op.Edit> edits = proposal.edits().stream().map(JobAnswers::op).toList();
        List<Result.CurvePoint> points = proposal.points().stream()
                .map(point ->
                        point(point, point.edits().stream().map(JobAnswers::op).toList()))
                .toList();
        return new Result.Proposal(
                method,
                revision,
                applied,
                applied ? null : name(revision, edits, points),
                figures(proposal.before()),
                figures(proposal.after()),
                proposal.figures(),
                proposal.notes(),
                edits,
                points);
    }

    public static Result.CurvePoint point(CurvePoint point, List<Op.Edit> edits) {
        return new Result.CurvePoint(point.slack(), point.delay(), point.energy(), point.area(), point.corner(), edits);
    }

    /** By content, so that a name never comes to stand for other edits, whoever else proposes and whatever restarts. */
    private static String name(long revision, List<Op.Edit> edits, List<Result.CurvePoint> points) {
        MessageDigest digest = Sha256.digest();
        edits.forEach(edit -> digest.update(Json.write(edit)));
        points.forEach(point -> digest.update(Json.write(point)));
        return revision + "-" + HexFormat.of().formatHex(digest.digest(), 0, NAME_BYTES);
    }

    private static Result.Option option(Option<?> option) {
        // Events round a double as they do a time.
        Object fallback = option.fallback() instanceof Double amount
                ? BigDecimal.valueOf(amount).stripTrailingZeros()
                : option.fallback();
        return new Result.Option(option.name(), fallback, option.expected(), option.help());
    }

    private static Result.Figures figures(Figures figures) {
        return new Result.Figures(
                summary(figures.setup()),
                summary(figures.hold()),
                figures.halfPerimeter(),
                figures.steiner(),
                figures.area());
    }

    private static Summary summary(Figures.Check check) {
        return new Summary(Fields.orNull(check.worstSlack()), check.tns(), check.violations());
    }

    private static Op.Edit op(Edit edit) {
        if (edit instanceof Edit.Move move) {
            return new Op.Move(
                    move.instance(), move.x(), move.y(), move.orientation().name());
        } else if (edit instanceof Edit.ReplaceCell replace) {
            return new Op.ReplaceCell(replace.instance(), replace.cell());
        } else if (edit instanceof Edit.Connect connect) {
            return new Op.ConnectPin(connect.pin(), connect.net());
        } else if (edit instanceof Edit.Disconnect disconnect) {
            return new Op.DisconnectPin(disconnect.pin());
        } else if (edit instanceof Edit.MakeInstance make) {
            return new Op.MakeInstance(make.instance(), make.cell());
        } else if (edit instanceof Edit.DeleteInstance delete) {
            return new Op.DeleteInstance(delete.instance());
        } else if (edit instanceof Edit.MakeNet make) {
            return new Op.MakeNet(make.net());
        } else if (edit instanceof Edit.DeleteNet delete) {
            return new Op.DeleteNet(delete.net());
        } else if (edit instanceof Edit.AssignDie assign) {
            return PartitionAnswers.op(assign.die(), assign.instances(), assign.ports());
        }
        throw new IllegalArgumentException("No operation for " + edit);
    }
}
