package dev.slackline.server.testing;

import dev.slackline.engines.design.Editor;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;

/** Methods that optimise nothing, and a design for them: two inverters in a row, from {@code a} to {@code y}. */
public final class TrialMethods {
    public static final String VERILOG = """
            module top (a, y); input a; output y; wire n;
            INV_X1 u1 (.A(a), .Y(n));
            INV_X1 u2 (.A(n), .Y(y));
            endmodule
            """;
    public static final String SDC = """
            create_clock -name clk -period 20
            set_input_delay 0 -clock clk a
            set_output_delay 0 -clock clk y
            set_load 20 y
            """;

    private static final Option<List<String>> CELLS =
            Option.names("cells", "The inverters to make 100% stronger, twice.");
    private static final Option<Double> EFFORT = Option.amount("effort", 0.0005, 0, 1, "Is reported.");
    private static final Option<Boolean> QUIET = Option.flag("quiet", false, "Leaves the note out.");
    private static final Option<Integer> NETS = Option.count("nets", 1, 0, 1_000_000, "How many to make.");

    /** How many times any of them has started. */
    public final AtomicInteger runs = new AtomicInteger();

    /** Gets a permit when {@code wait} or {@code stall} has made its trial edit. */
    public final Semaphore waiting = new Semaphore(0);

    /** Each permit lets one {@code wait} or {@code stall} end. */
    public final Semaphore mayEnd = new Semaphore(0);

    public static List<SourceFile> files() {
        return List.of(
                RandomCircuit.LIBRARY.liberty(),
                RandomCircuit.LIBRARY.lef(),
                SourceFile.of("top.v", VERILOG),
                SourceFile.of("top.sdc", SDC));
    }

    public static List<DesignFile> uploads() {
        return files().stream()
                .map(file -> new DesignFile(file.name(), file.content()::open))
                .toList();
    }

    /** Has these methods, and one named {@code custom} with the given body. */
    public SessionFactory factory(Consumer<Job> custom) {
        return new TimingSessionFactory(
                LibraryCache.NONE,
                List.of(
                        method("upsize", List.of(CELLS, EFFORT, QUIET), TrialMethods::upsize),
                        method("grow", List.of(NETS), TrialMethods::grow),
                        method("scramble", List.of(), TrialMethods::scramble),
                        method("wait", List.of(), job -> hold(job, true)),
                        method("stall", List.of(), job -> hold(job, false)),
                        method("custom", List.of(), custom)));
    }

    public SessionFactory factory() {
        return factory(job -> {});
    }

    private Method method(String name, List<Option<?>> options, Consumer<Job> body) {
        return new Method() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public String summary() {
                return "Does as " + name + " says.";
            }

            @Override
            public List<Option<?>> options() {
                return options;
            }

            @Override
            public void run(Job job) {
                runs.incrementAndGet();
                body.accept(job);
            }
        };
    }

    private static void upsize(Job job) {
        job.get(CELLS).forEach(cell -> job.analysis().editor().replaceCell(cell, "INV_X4"));
        job.report("effort", job.get(EFFORT));
        if (!job.get(QUIET)) {
            job.note("Nothing else was tried.");
        }
    }

    /** Its names are random, so that they stay long when they are packed. */
    private static void grow(Job job) {
        for (int net = 0; net < job.get(NETS); net++) {
            job.analysis()
                    .editor()
                    .makeNet(
                            "n" + new UUID(job.random().nextLong(), job.random().nextLong()));
        }
    }

    private void hold(Job job, boolean stepping) {
        job.analysis().editor().replaceCell("u2", "INV_X4");
        job.analysis().corners().update();
        job.step("waiting", 1, 3);
        waiting.release();
        while (!mayEnd.tryAcquire()) {
            LockSupport.parkNanos(2_000_000);
            if (stepping) {
                job.step("waiting", 1, 3);
            }
        }
    }

    /** Edits of every kind. It uses names again, times its trials and takes some back. */
    private static void scramble(Job job) {
        Journal journal = job.analysis().design().journal();
        for (int step = 0; step < 40; step++) {
            job.step("scrambling", step, 40);
            long start = journal.position();
            try {
                editAtRandom(job);
                job.analysis().corners().update();
            } catch (InputException refused) {
                journal.undoTo(start);
            }
            if (job.random().nextInt(5) == 0) {
                journal.undoTo(start);
            }
        }
    }

    private static void editAtRandom(Job job) {
        Editor editor = job.analysis().editor();
        Netlist netlist = job.analysis().design().netlist();
        String instance = pick(job, netlist.instanceNames());
        String net = pick(job, netlist.netNames());
        Cell cell = netlist.cell(editor.instance(instance));
        String pin = job.random().nextInt(8) == 0
                ? pick(job, netlist.portNames())
                : instance + "/" + pick(job, cell.pinNames());
        switch (job.random().nextInt(9)) {
            case 0 -> editor.replaceCell(instance, cell.name().replaceAll("X\\d", "X2"));
            case 1 -> editor.deleteInstance(instance);
            case 2 -> {
                editor.deleteInstance(instance);
                editor.makeInstance(instance, cell.name());
                editor.connect(pin, net);
            }
            case 3 -> {
                editor.deleteNet(net);
                editor.makeNet(job.random().nextBoolean() ? net : net + "_");
            }
            case 4 -> {
                editor.makeNet(net + "_b");
                editor.makeInstance(net + "_buf", "BUF_X1");
                editor.disconnect(pin);
                editor.connect(pin, net + "_b");
                editor.connect(net + "_buf/Y", net + "_b");
                editor.connect(net + "_buf/A", net);
            }
            case 5 -> {
                editor.disconnect(pin);
                editor.connect(pin, net);
            }
            case 6 -> editor.disconnect(pin);
            default ->
                editor.move(
                        instance,
                        job.random().nextDouble(90),
                        job.random().nextDouble(90),
                        pick(job, List.of("N", "FS", "S")));
        }
    }

    private static String pick(Job job, Iterable<String> names) {
        List<String> sorted =
                StreamSupport.stream(names.spliterator(), false).sorted().toList();
        return sorted.get(job.random().nextInt(sorted.size()));
    }
}
