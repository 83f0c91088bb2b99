package dev.slackline.engines.platform;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPower;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a platform to fit a design. */
public final class PlatformGenerator {
    /** The paper's. */
    private static final int CLOCKS = 32;

    private static final int CLOCKS_PER_TILE = 4;

    private PlatformGenerator() {}

    /** Takes the percent of the sites of either kind that the design may fill at most. */
    public static Platform fit(Design design, Constraints constraints, double utilisation) {
        if (!(utilisation >= 1 && utilisation <= 100)) {
            throw new InputException(Refusal.BAD_FIELD, "utilization is wrong. Give a percent from 1 to 100.");
        }
        Domains domains = new Domains(design, constraints);
        List<Cell> gates = new ArrayList<>();
        List<Cell> registers = new ArrayList<>();
        Map<Integer, Integer> byDomain = new TreeMap<>();
        for (int instance = 0; instance < design.netlist().instanceLimit(); instance++) {
            int domain = domains.of(instance);
            if (domain == Fabric.LOGIC) {
                gates.add(design.netlist().cell(instance));
            } else if (domain != Netlist.NONE) {
                registers.add(design.netlist().cell(instance));
                byDomain.merge(domain, 1, Integer::sum);
            }
        }
        List<Cell> all = Stream.concat(gates.stream(), registers.stream()).toList();
        double sites = Math.max(1, all.size()) * 100 / utilisation;
        // Tiles are square, and about as many as one has sites, up to the paper's 64 to a column.
        int depth = (int) Math.max(4, Math.min(64, Math.round(Math.pow(sites, 0.25))));
        int registerColumns = (int) Math.max(
                1, Math.min(depth - 1, Math.round(depth * (double) registers.size() / Math.max(1, all.size()))));
        String pattern = IntStream.range(0, depth)
                .mapToObj(at ->
                        ((at + 1) * registerColumns + depth / 2) / depth > (at * registerColumns + depth / 2) / depth
                                ? "F"
                                : "L")
                .collect(Collectors.joining());
        double wholeColumns = byDomain.values().stream()
                .mapToDouble(count -> Math.ceil(count / (double) depth))
                .sum();
        double tiles = 100
                / utilisation
                * Math.max(
                        gates.size() / (double) (depth * (depth - registerColumns)),
                        wholeColumns
                                / Math.min(
                                        registerColumns,
                                        byDomain.size() > CLOCKS_PER_TILE ? CLOCKS_PER_TILE : registerColumns));
        int up = 2 * (int) Math.max(1, Math.round(Math.sqrt(tiles) / 2));
        int across = (int) Math.max(1, Math.ceil(tiles / up));
        if ((long) across * up * depth * depth > PlatformFile.MOST_SITES) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "utilization is too low: a platform has at most " + PlatformFile.MOST_SITES + " sites. Raise it.");
        }
        Floorplan floorplan = design.placement().floorplan();
        Floorplan.Box die = floorplan.die();
        double side = Math.sqrt(mean(all, cell -> cell.traits().area(), 1));
        double width = die == null ? side : floorplan.um(die.right() - die.left()) / (across * depth);
        double height = die == null ? side : floorplan.um(die.top() - die.bottom()) / (up * depth);
        double pin = mean(registers, PlatformGenerator::clockPin, 1);
        return new Platform(
                die == null ? 0 : floorplan.um(die.left()),
                die == null ? 0 : floorplan.um(die.bottom()),
                across,
                up,
                pattern,
                depth,
                pitch(width),
                pitch(height),
                Math.max(CLOCKS, byDomain.size()),
                CLOCKS_PER_TILE,
                new Platform.Electrical(
                        mean(all, cell -> cell.traits().origin().supply(), 1),
                        rounded(depth * mean(gates, PlatformGenerator::leakage, 0)),
                        rounded(depth * mean(registers, PlatformGenerator::leakage, 0)),
                        16 * pin,
                        8 * pin,
                        4 * pin,
                        2 * pin,
                        pin));
    }

    private static double pitch(double um) {
        return Math.max(PlatformFile.LEAST_SITE, Math.floor(um * 100) / 100);
    }

    private static double clockPin(Cell register) {
        return register.arcs().stream()
                .filter(arc -> arc.type().launches() && register.sinkSlot(arc.from()) >= 0)
                .mapToDouble(arc -> register.pin(register.sinkSlot(arc.from())).riseCapacitance())
                .max()
                .orElse(0);
    }

    private static double leakage(Cell cell) {
        CellPower power = cell.power();
        return power.leakage() > 0
                ? power.leakage()
                : power.leakages().stream()
                        .mapToDouble(CellPower.Leakage::microwatts)
                        .average()
                        .orElse(0);
    }

    /** Of the cells whose library states the figure. */
    private static double mean(List<Cell> cells, ToDoubleFunction<Cell> figure, double fallback) {
        return rounded(cells.stream()
                .mapToDouble(figure)
                .filter(value -> value > 0)
                .sorted()
                .average()
                .orElse(fallback));
    }

    private static double rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue();
    }
}
