package dev.slackline.engines.characterize;

import dev.slackline.engines.diagnostic.Progress;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Profiles;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Simulates cells on several threads and fits their profiles. The result does not depend on how many. */
public record Characterizer(Simulator simulator, int threads) {
    /** Draws of slews and a load, for each input that can make an edge. */
    private static final int DRIVES_PER_INPUT = 10;

    /**
     * The profiles for one edge of one output.
     *
     * @param delayError the mean share by which they miss their own simulations, like {@code slewError}
     */
    public record Fit(String name, Map<Profiles.Key, Profile> profiles, double delayError, double slewError) {}

    /**
     * Takes cells that have {@link Fixture}s. Each step of the progress is a drive, and its stage the cell.
     *
     * @throws InputException before any simulation, if a cell's transistors are missing
     * @throws Ngspice.Failure after all the others have run, naming each cell whose simulation failed
     */
    public List<Fit> fit(List<Cell> cells, Progress progress) throws IOException, InterruptedException {
        cells.forEach(cell -> simulator.transistors().subcircuit(cell.name()));
        List<List<Fixture>> edges =
                cells.stream().flatMap(Characterizer::byEdge).toList();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<List<Future<List<Sample>>>> runs =
                    edges.stream().map(edge -> start(edge, pool)).toList();
            int total = runs.stream().mapToInt(List::size).sum();
            int done = 0;
            List<Fit> fits = new ArrayList<>();
            List<String> failures = new ArrayList<>();
            for (int edge = 0; edge < edges.size(); edge++) {
                String cell = edges.get(edge).get(0).cell().name();
                List<Sample> samples = new ArrayList<>();
                try {
                    for (int run = 0; run < runs.get(edge).size(); run++) {
                        samples.addAll(await(runs.get(edge).get(run)));
                        progress.step(cell, done + run + 1, total);
                    }
                    fits.add(ProfileFit.of(samples));
                } catch (Ngspice.Failure failure) {
                    runs.get(edge).forEach(run -> run.cancel(false));
                    failures.add(failure.getMessage());
                }
                done += runs.get(edge).size();
            }
            if (!failures.isEmpty()) {
                throw new Ngspice.Failure(String.join("\n", failures));
            }
            return fits;
        } finally {
            pool.shutdownNow();
            pool.awaitTermination(1, TimeUnit.MINUTES);
        }
    }

    public static Profiles profiles(List<Fit> fits) {
        Map<Profiles.Key, Profile> all = new HashMap<>();
        fits.forEach(fit -> all.putAll(fit.profiles()));
        return new Profiles(all);
    }

    private static Stream<List<Fixture>> byEdge(Cell cell) {
        return Fixture.allOf(cell).stream()
                .collect(Collectors.groupingBy(
                        fixture -> 2 * fixture.outputSlot() + fixture.edge(), TreeMap::new, Collectors.toList()))
                .values()
                .stream();
    }

    /** The seeds are fixed, so that a second run asks for the decks that the first has kept. */
    private List<Future<List<Sample>>> start(List<Fixture> fixtures, ExecutorService pool) {
        long inputs = fixtures.stream()
                .flatMapToInt(fixture -> fixture.group().slots().intStream())
                .distinct()
                .count();
        List<Future<List<Sample>>> runs = new ArrayList<>();
        for (int drive = 0; drive < Math.max(DRIVES_PER_INPUT * inputs, fixtures.size()); drive++) {
            Fixture fixture = fixtures.get(drive % fixtures.size());
            Random random = new Random(HashCommon.murmurHash3(drive + 1L));
            runs.add(pool.submit(() -> Sample.take(simulator, Simulator.Drive.random(fixture, random), random)));
        }
        return runs;
    }

    static <T> T await(Future<T> run) throws IOException, InterruptedException {
        try {
            return run.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            }
            throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e);
        }
    }
}
