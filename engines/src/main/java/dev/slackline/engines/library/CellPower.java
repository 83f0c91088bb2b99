package dev.slackline.engines.library;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a cell draws beside charging its load.
 *
 * @param supplies the V that each output swings, by pin; none where the library does not tell
 * @param leakage in µW, in the states that {@code leakages} leave out; NaN if the library does not tell
 */
public record CellPower(Map<String, Double> supplies, double leakage, List<Leakage> leakages, List<Energy> energies) {
    public static final CellPower NONE = new CellPower(Map.of(), Double.NaN, List.of(), List.of());

    /**
     * A {@code leakage_power} group.
     *
     * @param rail the {@code related_pg_pin}, or empty. What different rails give adds up
     */
    public record Leakage(String rail, @Nullable BoolExpr when, double microwatts) {}

    /**
     * An {@code internal_power} group for one related pin. Its tables give the fJ of one edge of {@code pin}, by the
     * input's slew and the output's load.
     *
     * @param related the input that makes an output switch
     */
    public record Energy(
            String pin,
            @Nullable String related,
            String rail,
            @Nullable BoolExpr when,
            @Nullable Table rise,
            @Nullable Table fall) {
        public @Nullable Table table(int edge) {
            return edge == Lane.RISE ? rise : fall;
        }
    }
}
