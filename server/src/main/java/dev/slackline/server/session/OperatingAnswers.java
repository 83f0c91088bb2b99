package dev.slackline.server.session;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.InstanceNames;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.export.DerivedLibrary;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.margins.LowestSupply;
import dev.slackline.engines.margins.MonteCarlo;
import dev.slackline.engines.margins.Parameter;
import dev.slackline.engines.margins.Prober;
import dev.slackline.engines.operating.Environment;
import dev.slackline.engines.operating.OperatingEditor;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.engines.variation.Region;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The edits and queries of operating points. */
final class OperatingAnswers {
    private static final int MOST_SAMPLES = 100_000;

    private OperatingAnswers() {}

    static void set(Analysis analysis, OperatingEditor editor, Op.SetOperatingPoint edit) {
        OperatingPoint point = point(edit);
        boolean reset = Boolean.TRUE.equals(edit.reset());
        List<String> instances = edit.instances();
        Op.Region region = edit.region();
        if (point.isUnset() && !reset) {
            throw new InputException(
                    "missing_field",
                    "set_operating_point sets nothing. Give any of " + String.join(", ", OperatingPoint.FIELDS)
                            + ", or reset.");
        } else if (instances != null && (region != null || instances.isEmpty())) {
            throw new InputException("bad_field", "Give one or more instances, or a region, or neither.");
        } else if (instances != null) {
            editor.setInstances(InstanceNames.matching(analysis.editor(), analysis.design(), instances), point, reset);
        } else if (region != null) {
            Region.Box box = new Region.Box(region.left(), region.bottom(), region.right(), region.top());
            editor.setRegion(new Region(box, point), reset);
        } else {
            editor.setEverywhere(point, reset);
        }
    }

    static OperatingPoint point(Op.SetOperatingPoint edit) {
        return OperatingPoint.of(field -> switch (field) {
            case "vdd" -> edit.vdd();
            case "vss" -> edit.vss();
            case "temperature" -> edit.temperature();
            case "vtn_mv" -> edit.vtnMv();
            case "vtp_mv" -> edit.vtpMv();
            default -> edit.length();
        });
    }

    static Result get(Analysis analysis, Op.GetOperatingPoint query) {
        Environment environment = analysis.environment();
        Timer timer = analysis.corners().timers(query.corner()).get(0);
        int instance = query.instance() == null ? NONE : analysis.editor().instance(query.instance());
        OperatingPoint point = instance == NONE
                ? environment.everywhere().in(origin(timer))
                : environment
                        .at(instance)
                        .in(timer.topology().model(instance).cell(LATE).traits().origin());
        return new Result.OperatingPoint(
                Answers.orNull(point.vdd()),
                point.vss(),
                Answers.orNull(point.temperature()),
                point.vtnMv(),
                point.vtpMv(),
                point.length(),
                environment.regions().size(),
                environment.instances().length,
                environment.currents().isEstimated());
    }

    /** Of the first library that late timing uses. */
    private static Cell.Origin origin(Timer timer) {
        return timer.options().late().cells().values().stream()
                .map(cell -> cell.traits().origin())
                .findFirst()
                .orElse(Cell.Origin.UNKNOWN);
    }

    static Result sensitivity(Analysis analysis, Op.GetSensitivities query, Monitor monitor) {
        List<Result.Sensitivity> found = prober(analysis, query.corner(), query.pin(), monitor).sensitivities().stream()
                .map(each -> new Result.Sensitivity(
                        Answers.word(each.parameter()),
                        each.parameter().unit(),
                        Answers.orNull(each.perUnit().setup()),
                        Answers.orNull(each.perUnit().hold()),
                        each.perUnit().tns()))
                .toList();
        return new Result.Sensitivities(found, isEstimate(analysis));
    }

    static Result lowestSupply(Analysis analysis, Op.GetLowestSupply query, Monitor monitor) {
        Prober prober = prober(analysis, query.corner(), null, monitor);
        Timer timer = query.corner() == null
                ? analysis.corners().slowest()
                : analysis.corners().timers(query.corner()).get(0);
        Cell.Origin library = origin(timer);
        LowestSupply found =
                LowestSupply.find(prober, Objects.requireNonNullElse(query.slack(), 0.0), library.supply());
        return new Result.LowestSupply(
                analysis.environment().everywhere().in(library).vdd() + found.shiftMv() / 1000.0,
                found.shiftMv(),
                Answers.word(found.limit()),
                Answers.orNull(found.reading().setup()),
                Answers.orNull(found.reading().hold()),
                analysis.corners().nameOf(timer),
                isEstimate(analysis));
    }

    static Result monteCarlo(Analysis analysis, Op.MonteCarlo query, Monitor monitor) {
        Map<Parameter, Double> sigmas = Map.of(
                Parameter.VDD, sigma("vdd_sigma_mv", query.vddSigmaMv()),
                Parameter.TEMPERATURE, sigma("temperature_sigma", query.temperatureSigma()),
                Parameter.VTN, sigma("vtn_sigma_mv", query.vtnSigmaMv()),
                Parameter.VTP, sigma("vtp_sigma_mv", query.vtpSigmaMv()),
                Parameter.LENGTH, sigma("length_sigma_percent", query.lengthSigmaPercent()));
        double local = sigma("local_sigma_mv", query.localSigmaMv());
        int samples = Objects.requireNonNullElse(query.samples(), 200);
        if (local == 0 && sigmas.values().stream().allMatch(sigma -> sigma == 0)) {
            throw new InputException(
                    "missing_field",
                    "Nothing would vary. Give the standard deviation of any of vdd_sigma_mv, temperature_sigma, vtn_sigma_mv,"
                            + " vtp_sigma_mv, length_sigma_percent and local_sigma_mv.");
        }
        if (samples < 2 || samples > MOST_SAMPLES) {
            throw new InputException("bad_field", "samples is " + samples + ". Give from 2 to " + MOST_SAMPLES + ".");
        }
        List<Prober.Reading> chips = new MonteCarlo(sigmas, local, samples, Objects.requireNonNullElse(query.seed(), 1))
                .run(prober(analysis, query.corner(), query.pin(), monitor));
        long passing = chips.stream()
                .filter(chip -> !(chip.setup() < 0 || chip.hold() < 0))
                .count();
        return new Result.Chips(
                100.0 * passing / samples,
                spread(chips, Prober.Reading::setup),
                spread(chips, Prober.Reading::hold),
                isEstimate(analysis));
    }

    private static double sigma(String field, @Nullable Double value) {
        if (value != null && !(value >= 0)) {
            throw new InputException("bad_field", field + " is " + value + ". Give a standard deviation of 0 or more.");
        }
        return value == null ? 0 : value;
    }

    private static Result.@Nullable Spread spread(List<Prober.Reading> chips, ToDoubleFunction<Prober.Reading> slack) {
        double[] slacks = chips.stream().mapToDouble(slack).toArray();
        double mean = Arrays.stream(slacks).average().orElse(Double.NaN);
        double squares =
                Arrays.stream(slacks).map(each -> (each - mean) * (each - mean)).sum();
        return Double.isFinite(mean)
                ? new Result.Spread(
                        mean,
                        Math.sqrt(squares / (slacks.length - 1)),
                        Arrays.stream(slacks).boxed().toList())
                : null;
    }

    static Result library(Analysis analysis, Op.DeriveLibrary query) {
        Map<Boolean, List<SourceFile>> files = analysis.libraryFiles().stream()
                .collect(Collectors.partitioningBy(file -> file.extension().equals("lib")));
        List<SourceFile> all = requireNonNull(files.get(true));
        List<SourceFile> named = all.stream()
                .filter(file -> query.file() == null || file.name().equals(query.file()))
                .toList();
        if (named.size() != 1) {
            throw new InputException(
                    query.file() == null ? "missing_field" : "bad_field",
                    "file must name one of the session's libraries: "
                            + all.stream().map(SourceFile::name).collect(Collectors.joining(", ")) + ".");
        }
        OperatingPoint point = point(new Op.SetOperatingPoint(
                query.vdd(),
                null,
                query.temperature(),
                query.vtnMv(),
                query.vtpMv(),
                query.length(),
                null,
                null,
                null));
        return new Result.FileText(DerivedLibrary.write(
                named.get(0),
                requireNonNull(files.get(false)),
                point.over(analysis.environment().everywhere()),
                analysis.warnings()));
    }

    static Prober prober(Analysis analysis, @Nullable String corner, @Nullable String pin, Monitor monitor) {
        return new Prober(
                new Job(analysis, Map.of(), monitor),
                corner,
                pin == null ? NONE : analysis.editor().pin(pin));
    }

    static boolean isEstimate(Analysis analysis) {
        return analysis.environment().currents().isEstimated();
    }
}
