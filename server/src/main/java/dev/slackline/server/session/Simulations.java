package dev.slackline.server.session;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.refinement.Pulses;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.refinement.Stimulus;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.graph.TruthTable;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers {@code simulate}. */
final class Simulations {
    /** Pairs times pins. The whole answer is held in memory, and is about 80 bytes for each. */
    static final int MOST_SAMPLES = 250_000;

    private static final String DIGITS = "01x";

    private final Analysis analysis;
    private final Op.Simulate query;
    private final Job job;
    private final int[] inputs;
    private final int[] pins;
    private final List<Timer> timers;
    private int done;

    private Simulations(Analysis analysis, Op.Simulate query, Monitor monitor) {
        this.analysis = analysis;
        this.query = query;
        job = new Job(analysis, Map.of(), monitor);
        timers = analysis.corners().timers(query.corner());
        inputs = query.inputs().stream().mapToInt(analysis.editor()::pin).toArray();
        pins = query.pins() == null
                ? Arrays.stream(analysis.corners().slacks(query.corner()).pins())
                        .boxed()
                        .sorted(Comparator.comparing(analysis.design().netlist()::pinName))
                        .mapToInt(Integer::intValue)
                        .toArray()
                : query.pins().stream().mapToInt(analysis.editor()::pin).toArray();
    }

    /** Refuses what it can without looking at the design. */
    static void check(Op.Simulate query) {
        Set<String> seen = new HashSet<>();
        for (String input : query.inputs()) {
            if (!seen.add(input)) {
                throw new InputException("bad_field", "inputs names " + input + " twice. Keep one.");
            }
        }
        int size = query.inputs().size();
        for (int index = 0; index < query.pairs().size(); index++) {
            String pair = query.pairs().get(index);
            boolean fits = pair.length() == 2 * size + 1;
            for (int at = 0; fits && at < pair.length(); at++) {
                fits = at == size ? pair.charAt(at) == ' ' : digit(pair, at) >= 0;
            }
            if (!fits) {
                throw new InputException(
                        "bad_field",
                        "pairs[" + index
                                + "] must be two vectors with a space between, each with a 0, 1 or x for each of the "
                                + size + " inputs, such as \"010 110\" for three.");
            }
        }
    }

    /** Takes a query that has passed {@link #check}. */
    static Result run(Analysis analysis, Op.Simulate query, Monitor monitor) {
        return new Simulations(analysis, query, monitor).run();
    }

    private Result run() {
        if (pins.length == 0) {
            throw new InputException(
                    "bad_field", "There is nothing to report. Name some pins, or constrain an endpoint.");
        }
        if ((long) pins.length * query.pairs().size() > MOST_SAMPLES) {
            throw new InputException(
                    "too_large",
                    query.pairs().size() + " pairs at " + pins.length + " pins are more than " + MOST_SAMPLES
                            + " samples. Send fewer pairs at a time, or name fewer pins.");
        }
        List<List<Result.Sample>> worst = new ArrayList<>();
        for (Timer timer : timers) {
            List<List<Result.Sample>> own =
                    analysis.corners().refined(timer, refinement -> inCorner(timer, refinement));
            worst = worst.isEmpty() ? own : zip(worst, own, (a, b) -> zip(a, b, Simulations::worst));
        }
        Netlist netlist = analysis.design().netlist();
        return new Result.Simulation(
                query.pins() != null
                        ? query.pins()
                        : Arrays.stream(pins).mapToObj(netlist::pinName).toList(),
                worst);
    }

    private List<List<Result.Sample>> inCorner(Timer timer, Refinement refinement) {
        Stimulus stimulus = new Stimulus(refinement, inputs);
        Pulses pulses = new Pulses(refinement, pins);
        List<List<Result.Sample>> samples = new ArrayList<>();
        for (String pair : query.pairs()) {
            job.step("simulating", done++, timers.size() * query.pairs().size());
            try {
                stimulus.apply(input -> new TwoFrames(digit(pair, input), digit(pair, inputs.length + 1 + input)));
            } catch (InputException conflict) {
                throw new InputException(conflict.code(), "pairs[" + samples.size() + "]: " + conflict.getMessage());
            }
            BitSet pulsing = pulses.find();
            samples.add(Arrays.stream(pins)
                    .mapToObj(pin -> sample(timer, refinement, pin, pulsing.get(pin)))
                    .toList());
        }
        return samples;
    }

    private static int digit(String pair, int at) {
        return DIGITS.indexOf(Character.toLowerCase(pair.charAt(at)));
    }

    private static Result.Sample sample(Timer timer, Refinement refinement, int pin, boolean pulse) {
        TwoFrames value = refinement.value(pin);
        if (value.first() == value.second() && value.first() != TruthTable.X) {
            return new Result.Sample(value.toString(), null, null, null, pulse);
        }
        PinTiming timing = PinTiming.of(timer, pin);
        Function<Integer, Result.Window> arrival = edge -> new Result.Window(
                Answers.orNull(timing.arrival().get(Lane.of(EARLY, edge))),
                Answers.orNull(timing.arrival().get(Lane.of(LATE, edge))));
        // As in a watch, an endpoint has the slacks of its own checks.
        Slacks slacks = timer.slacks();
        boolean isEndpoint = !Double.isNaN(slacks.of(pin, LATE)) || !Double.isNaN(slacks.of(pin, EARLY));
        return new Result.Sample(
                value.toString(),
                hull(arrival.apply(RISE), arrival.apply(FALL)),
                Answers.orNull(isEndpoint ? slacks.of(pin, LATE) : timing.worstSlack(LATE)),
                Answers.orNull(isEndpoint ? slacks.of(pin, EARLY) : timing.worstSlack(EARLY)),
                pulse);
    }

    /** Values and pulses are the same in every corner. */
    private static Result.Sample worst(Result.Sample a, Result.Sample b) {
        return new Result.Sample(
                a.value(),
                a.arrival() == null || b.arrival() == null ? null : hull(a.arrival(), b.arrival()),
                either(a.setup(), b.setup(), Math::min),
                either(a.hold(), b.hold(), Math::min),
                a.pulse());
    }

    private static Result.Window hull(Result.Window a, Result.Window b) {
        return new Result.Window(either(a.early(), b.early(), Math::min), either(a.late(), b.late(), Math::max));
    }

    private static @Nullable Double either(@Nullable Double a, @Nullable Double b, BinaryOperator<Double> both) {
        return a == null ? b : b == null ? a : both.apply(a, b);
    }

    private static <T> List<T> zip(List<T> a, List<T> b, BinaryOperator<T> both) {
        return IntStream.range(0, a.size())
                .mapToObj(index -> both.apply(a.get(index), b.get(index)))
                .toList();
    }
}
