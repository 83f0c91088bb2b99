package dev.slackline.server.answers;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.screening.DesignCalibration;
import dev.slackline.engines.screening.Errors;
import dev.slackline.engines.screening.LibraryCalibration;
import dev.slackline.engines.seaofwires.SeaOfWires;
import dev.slackline.engines.seaofwires.SlewFit;
import dev.slackline.engines.seaofwires.SlewTerm;
import dev.slackline.engines.seaofwires.WireTerm;
import dev.slackline.engines.timing.Timer;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers {@code calibrate_delay_model}. */
final class ScreeningAnswers {
    private static final List<SeaOfWires> MODELS = List.of(SeaOfWires.STATIC, SeaOfWires.DYNAMIC);

    private ScreeningAnswers() {}

    static Result calibrate(Analysis analysis, Op.CalibrateDelayModel query, Monitor monitor) {
        Timer timer = analysis.corners().timer(query.corner());
        String cell = query.cell();
        Job job = new Job(analysis, Map.of(), monitor);
        LibraryCalibration library = new LibraryCalibration(job, cells(analysis, timer, cell));
        List<LibraryCalibration.Fitted> tables = library.tables();
        return new Result.Calibration(
                analysis.corners().nameOf(timer),
                tables.size(),
                cell == null
                        ? List.of()
                        : tables.stream().map(ScreeningAnswers::coefficients).toList(),
                pooled(library),
                MODELS.stream()
                        .map(model -> new Result.HeldOut(
                                model.setting(),
                                errors(library.heldOut(model, false)),
                                errors(library.heldOut(model, true))))
                        .toList(),
                cell == null ? design(DesignCalibration.run(job, timer, MODELS)) : null);
    }

    /** As late timing has them. */
    private static List<Cell> cells(Analysis analysis, Timer timer, @Nullable String name) {
        return name != null
                ? List.of(timer.topology().model(analysis.editor().cell(name)).cell(LATE))
                : timer.options().late().cells().values().stream()
                        .sorted(Comparator.comparing(Cell::name))
                        .toList();
    }

    private static Result.Coefficients coefficients(LibraryCalibration.Fitted fitted) {
        Arc arc = fitted.arc();
        String edge = Fields.edgeName(fitted.edge());
        WireTerm wire = fitted.fit().statics().external();
        SlewTerm term = fitted.fit().slewTerm();
        return new Result.Coefficients(
                arc.from(),
                arc.to(),
                Fields.word(arc.type()),
                Fields.word(arc.sense()),
                arc.when() == null ? null : ExplanationAnswers.text(arc.when(), false),
                fitted.isSlew() ? edge + "_transition" : "cell_" + edge,
                fitted.fit().fastestSlew(),
                fitted.fit().lightestLoad(),
                fitted.fit().statics().gate(),
                wire.slope(),
                wire.offset(),
                wire.critical(),
                term.kt(),
                term.a(),
                term.b());
    }

    private static List<Result.PooledFit> pooled(LibraryCalibration library) {
        List<Result.PooledFit> fits = new ArrayList<>();
        for (int edge = RISE; edge <= FALL; edge++) {
            SlewFit fit = library.pooled(edge);
            if (fit != null) {
                fits.add(new Result.PooledFit(
                        Fields.edgeName(edge), fit.kt(), fit.a(), fit.b(), Fields.orNull(100 * fit.misfit())));
            }
        }
        return fits;
    }

    private static Result.Screening design(DesignCalibration.Outcome outcome) {
        return new Result.Screening(
                outcome.reference().setting(),
                Fields.orNull(outcome.worstSlack()),
                outcome.models().stream()
                        .map(each -> new Result.Agreement(
                                each.model().setting(),
                                Fields.orNull(each.worstSlack()),
                                errors(each.slack()),
                                errors(each.path()),
                                Fields.orNull(each.optimism()),
                                Fields.orNull(each.rankCorrelation()),
                                Fields.orNull(100 * each.worstTenthKept())))
                        .toList());
    }

    private static Result.Errors errors(Errors errors) {
        return new Result.Errors(errors.count(), Fields.orNull(errors.mean()), Fields.orNull(errors.largest()));
    }
}
