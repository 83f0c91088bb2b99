package dev.slackline.loadtest.accuracy;

import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.format.spice.Transistors;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.programs.Programs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times resistive nets with each delay model and with OpenSTA, and prints their errors against ngspice. */
@Command(name = "accuracy", description = "Measures the delay models against ngspice.")
public final class AccuracyStudy implements Callable<Integer> {
    /** Of a net's resistance to its driver's, taken as the slope of the library's rise delay. */
    private static final double[] RESISTANCE_RATIOS = {0.1, 0.5, 2, 8};
    /** Of the driver's largest load in the library. */
    private static final double[] LOAD_SHARES = {0.15, 0.5};
    /** Of its largest input slew. */
    private static final double[] SLEW_SHARES = {0.05, 0.2, 0.6};

    @CommandLine.Mixin
    private CellFiles files = new CellFiles();

    @Option(names = "--cells", split = ",", description = "The drivers.")
    private String[] cells = {"INV_X1", "INV_X8", "BUF_X4", "NAND2_X2"};

    @Option(names = "--sta", description = "OpenSTA's program.")
    private String sta = "sta";

    /** By row of the table: relative errors of delay and of slew. */
    private final Map<String, List<DoubleSummaryStatistics>> errors = new LinkedHashMap<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Programs programs = Programs.inNewFolder()) {
            Library library = LibertyReader.read(files.liberty(), new Warnings());
            Transistors transistors = files.transistors();
            Spice spice = new Spice(new Ngspice("ngspice", programs.folder()), files.volts());
            for (Driver driver : Stream.of(cells)
                    .map(name -> Driver.of(name, library, transistors))
                    .toList()) {
                System.err.println("Simulating " + driver.cell().name());
                study(driver, spice, programs);
            }
            print();
            return 0;
        }
    }

    private void study(Driver driver, Spice spice, Programs programs) throws IOException, InterruptedException {
        String library = Characterisation.of(driver, spice).liberty();
        Table axes = driver.axes();
        double mostFf = axes.ys()[axes.ys().length - 1];
        for (double slewShare : SLEW_SHARES) {
            double slew = slewShare * axes.xs()[axes.xs().length - 1];
            double kohm = (axes.lookup(0, mostFf) - axes.lookup(0, 0)) / mostFf;
            for (double ratio : RESISTANCE_RATIOS) {
                List<Net> nets = new ArrayList<>();
                for (double share : LOAD_SHARES) {
                    nets.add(Net.line(ratio * kohm, share * mostFf));
                    nets.add(Net.tree(ratio * kohm, share * mostFf));
                }
                List<MeasuredEdge> truth = spice.simulate(driver, slew, nets, (4 + ratio) * axes.lookup(slew, mostFf));
                Bench bench = new Bench(programs, library, slew, nets);
                tally("`ceff`", ratio, bench.slackline("ceff"), truth, nets);
                tally("`elmore`", ratio, bench.slackline("elmore"), truth, nets);
                tally("OpenSTA", ratio, bench.openSta(sta), truth, nets);
            }
        }
    }

    /** Counts the sinks only: nothing listens at a driver's pin. */
    private void tally(
            String timer, double ratio, List<MeasuredEdge> timings, List<MeasuredEdge> truth, List<Net> nets) {
        List<DoubleSummaryStatistics> row = errors.computeIfAbsent(
                ratio + " | " + timer, key -> List.of(new DoubleSummaryStatistics(), new DoubleSummaryStatistics()));
        int first = 0;
        for (Net net : nets) {
            int end = first + 2 * net.pins().size();
            for (int at = first + 2; at < end; at++) {
                row.get(0)
                        .accept(Math.abs(timings.get(at).delay() / truth.get(at).delay() - 1));
                row.get(1)
                        .accept(Math.abs(timings.get(at).slew() / truth.get(at).slew() - 1));
            }
            first = end;
        }
    }

    private void print() {
        System.out.println(
                "| Wire to driver resistance | Timer | Edges | Delay, mean | largest | Slew, mean | largest |");
        System.out.println("|---|---|---|---|---|---|---|");
        errors.forEach((name, row) -> System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.1f%% | %.1f%% | %.1f%% | %.1f%% |%n",
                name,
                row.get(0).getCount(),
                100 * row.get(0).getAverage(),
                100 * row.get(0).getMax(),
                100 * row.get(1).getAverage(),
                100 * row.get(1).getMax()));
    }
}
