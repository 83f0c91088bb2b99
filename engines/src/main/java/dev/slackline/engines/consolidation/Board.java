package dev.slackline.engines.consolidation;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Platform;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Which cell is on which site, apart from the design until it is written there. Cells are numbered in order of name. */
final class Board {
    final Platform platform;

    private final Design design;
    private final int[] instances;
    private final int[] domains;
    private final int[] sites;
    private final int[] occupants;
    private final int[] fills;
    private final int[] columnDomains;

    /** Pairs of a cell and the site that it had, since the last {@link #keep}. */
    private final IntArrayList log = new IntArrayList();

    /** With no cell seated. */
    Board(Design design, Fabric fabric) {
        this.design = design;
        platform = fabric.platform();
        instances = fabric.cells();
        domains = Arrays.stream(instances).map(fabric::domain).toArray();
        sites = new int[instances.length];
        occupants = new int[platform.sites()];
        Arrays.fill(sites, NONE);
        Arrays.fill(occupants, NONE);
        fills = new int[platform.columns()];
        columnDomains = new int[platform.columns()];
        for (int instance : instances) {
            if (design.placement().isFixed(instance)) {
                Placement.Status status = design.placement().location(instance).status();
                throw new InputException(
                        Refusal.FIXED_INSTANCE,
                        design.netlist().instanceName(instance) + " is " + status
                                + " in the DEF, but takes a site of the platform. Mark it PLACED there to let it move.");
            }
        }
    }

    int cells() {
        return instances.length;
    }

    int instance(int cell) {
        return instances[cell];
    }

    int domain(int cell) {
        return domains[cell];
    }

    int[] domains() {
        return Arrays.stream(domains).distinct().sorted().toArray();
    }

    int site(int cell) {
        return sites[cell];
    }

    int column(int cell) {
        return sites[cell] / platform.depth();
    }

    int occupant(int site) {
        return occupants[site];
    }

    int fill(int column) {
        return fills[column];
    }

    int tileFill(int tile) {
        return platform.columnsOf(tile).map(this::fill).sum();
    }

    boolean serves(int column, int domain) {
        return fills[column] > 0 && columnDomains[column] == domain;
    }

    /** Whether the column is empty, of the domain's kind, and in a tile that has its clock or can take one more. */
    boolean mayOpen(int column, int domain) {
        if (fills[column] > 0 || platform.holdsRegisters(column) == (domain == Fabric.LOGIC)) {
            return false;
        }
        return domain < Fabric.FIRST_CLOCK
                || platform.columnsOf(platform.tileOf(column))
                                .filter(other -> fills[other] > 0)
                                .map(other -> columnDomains[other])
                                .filter(other -> other >= Fabric.FIRST_CLOCK && other != domain)
                                .distinct()
                                .count()
                        < platform.clocksPerTile();
    }

    int[] columns(int tile, int domain) {
        return platform.columnsOf(tile).filter(column -> serves(column, domain)).toArray();
    }

    IntStream cellsIn(int column) {
        return Arrays.stream(occupants, column * platform.depth(), (column + 1) * platform.depth())
                .filter(cell -> cell != NONE);
    }

    int[] cellsIn(int tile, int domain) {
        return Arrays.stream(columns(tile, domain)).flatMap(this::cellsIn).toArray();
    }

    /** The column's free site nearest to a height, or NONE. */
    int freeSite(int column, double y) {
        int first = column * platform.depth();
        double row = (y - platform.y(first)) / platform.siteHeight();
        int best = NONE;
        for (int at = 0; at < platform.depth() && fills[column] < platform.depth(); at++) {
            if (occupants[first + at] == NONE && (best == NONE || Math.abs(at - row) < Math.abs(best - first - row))) {
                best = first + at;
            }
        }
        return best;
    }

    /** Takes a free site, or NONE to lift the cell. */
    void put(int cell, int site) {
        log.add(cell);
        log.add(sites[cell]);
        store(cell, site);
    }

    private void store(int cell, int site) {
        if (sites[cell] != NONE) {
            occupants[sites[cell]] = NONE;
            fills[column(cell)]--;
        }
        sites[cell] = site;
        if (site != NONE) {
            occupants[site] = cell;
            fills[column(cell)]++;
            columnDomains[column(cell)] = domains[cell];
        }
    }

    int mark() {
        return log.size();
    }

    void undoTo(int mark) {
        while (log.size() > mark) {
            int site = log.popInt();
            store(log.popInt(), site);
        }
    }

    void keep() {
        log.clear();
    }

    /** Moves the design's instances to where their cells have gone since the last {@link #keep}. */
    void write() {
        Placement placement = design.placement();
        Floorplan floorplan = placement.floorplan();
        for (int at = 0; at < log.size(); at += 2) {
            int cell = log.getInt(at);
            placement.place(
                    instances[cell],
                    new Placement.Location(
                            floorplan.units(platform.x(sites[cell])),
                            floorplan.units(platform.y(sites[cell])),
                            placement.location(instances[cell]).orientation(),
                            Placement.Status.PLACED));
        }
    }
}
