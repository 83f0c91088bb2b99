package dev.slackline.engines.variation;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Cell;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a user has stated of the conditions in some place. NaN leaves a field to the wider place, and in the end to the library.
 *
 * @param vdd in V, like {@code vss}
 * @param temperature in °C
 * @param vtnMv how much the magnitude of the nMOS threshold has grown, like {@code vtpMv} for the pMOS
 * @param length the channel's, as a multiple of the library's
 */
public record OperatingPoint(double vdd, double vss, double temperature, double vtnMv, double vtpMv, double length) {
    public static final OperatingPoint UNSET = of(name -> null);

    /** As users write them. */
    public static final List<String> FIELDS = List.of("vdd", "vss", "temperature", "vtn_mv", "vtp_mv", "length");

    /**
     * Takes the value of each of the {@link #FIELDS}, or null.
     *
     * @throws InputException if one is far from any chip's, as a wrong unit makes it
     */
    public static OperatingPoint of(Function<String, @Nullable Double> fields) {
        return new OperatingPoint(
                field(fields, "vdd", 0, 50, "Give it in volts, from 0 to 50."),
                field(fields, "vss", -1, 1, "Give it in volts, from -1 to 1."),
                field(fields, "temperature", -100, 200, "Give it in °C, from -100 to 200."),
                field(fields, "vtn_mv", -500, 500, "Give the shift in mV, from -500 to 500."),
                field(fields, "vtp_mv", -500, 500, "Give the shift in mV, from -500 to 500."),
                field(fields, "length", 0.5, 2, "Give it as a multiple of the library's, from 0.5 to 2."));
    }

    private static double field(
            Function<String, @Nullable Double> fields, String name, double least, double most, String cure) {
        Double value = fields.apply(name);
        if (value != null && !(value >= least && value <= most)) {
            throw new InputException(Refusal.BAD_FIELD, name + " cannot be " + value + ". " + cure);
        }
        // Adding 0 turns -0 into 0, so that equal points are equal records.
        return value == null ? Double.NaN : value + 0.0;
    }

    public boolean isUnset() {
        return equals(UNSET);
    }

    /** With the other's fields where this has none. */
    public OperatingPoint over(OperatingPoint wider) {
        return combine(wider, OperatingPoint::or);
    }

    /** Less the fields that the other has. */
    public OperatingPoint without(OperatingPoint other) {
        return combine(other, (own, theirs) -> Double.isNaN(theirs) ? own : Double.NaN);
    }

    private OperatingPoint combine(OperatingPoint other, DoubleBinaryOperator rule) {
        return new OperatingPoint(
                rule.applyAsDouble(vdd, other.vdd),
                rule.applyAsDouble(vss, other.vss),
                rule.applyAsDouble(temperature, other.temperature),
                rule.applyAsDouble(vtnMv, other.vtnMv),
                rule.applyAsDouble(vtpMv, other.vtpMv),
                rule.applyAsDouble(length, other.length));
    }

    /** With every field, those that it lacks being the library's. */
    public OperatingPoint in(Cell.Origin library) {
        return over(new OperatingPoint(library.supply(), 0, library.temperature(), 0, 0, 1));
    }

    /** The supply and the ground alone. */
    public OperatingPoint rails() {
        return new OperatingPoint(vdd, vss, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    public Deviation from(Cell.Origin library) {
        return new Deviation(
                difference(vdd, library.supply()),
                difference(vss, 0),
                difference(temperature, library.temperature()),
                difference(vtnMv, 0) / 1000,
                difference(vtpMv, 0) / 1000,
                difference(length, 1));
    }

    /** Rounded, so that the library's own value is no deviation whatever unit it was written in. */
    private static double difference(double value, double nominal) {
        return Double.isNaN(value) ? 0 : Math.rint(1e6 * (value - nominal)) / 1e6 + 0.0;
    }

    private static double or(double value, double fallback) {
        return Double.isNaN(value) ? fallback : value;
    }
}
