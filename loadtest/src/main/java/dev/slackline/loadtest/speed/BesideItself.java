package dev.slackline.loadtest.speed;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Direction;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.local.LocalChannel;
import dev.slackline.server.session.TimingSessionFactory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The rows that hold one kind of work against another, in this process and without JSON. */
final class BesideItself {
    private static final int WARM_UP = 6000;
    private static final int COUNT = 4000;
    private static final Map<String, String> QUIET = Map.of("watch", "none");

    private final Workload design;

    BesideItself(Workload design) {
        this.design = design;
    }

    private static Channel open(List<SourceFile> files, Map<String, String> settings) {
        return new LocalChannel(new TimingSessionFactory(LibraryCache.NONE).open("speed", files, settings));
    }

    private static Samples time(Channel session, List<Request> requests) throws IOException, InterruptedException {
        return Samples.time(requests.size() - COUNT, COUNT, index -> session.apply(requests.get(index)));
    }

    void editInLargeDesign(int copies) throws IOException, InterruptedException {
        Design flat = design.analysis(Map.of()).design();
        Samples inOne =
                time(open(design.copies(1).sources(), QUIET), new EditStream(flat, "u0/").next(WARM_UP + COUNT));
        Samples inMany =
                time(open(design.copies(copies).sources(), QUIET), new EditStream(flat, "u0/").next(WARM_UP + COUNT));
        Rows.costs("An edit in " + copies + " copies", inMany, "In one copy", inOne.mean());
    }

    /** Assigns the inputs one by one in a random order, again and again. */
    void assign(List<SourceFile> files) throws IOException, InterruptedException {
        Map<String, String> settings = Map.of("analysis", "itr", "watch", "none", "threads", "1");
        Netlist netlist = Analysis.open(files, Settings.parse(Map.of()), LibraryCache.NONE)
                .design()
                .netlist();
        List<String> inputs = new ArrayList<>(netlist.ports()
                .intStream()
                .filter(port -> netlist.portDirection(port) == Direction.INPUT)
                .mapToObj(netlist::instanceName)
                .toList());
        Channel session = open(files, settings);
        session.apply(new Op.Checkpoint("start"));
        Random random = new Random(1);
        Samples assign = Samples.time(
                COUNT,
                COUNT,
                index -> {
                    if (index % inputs.size() == 0) {
                        session.apply(new Op.Rollback("start"));
                        Collections.shuffle(inputs, random);
                    }
                },
                index -> session.apply(
                        new Op.Assign(inputs.get(index % inputs.size()), random.nextInt(2) + "" + random.nextInt(2))));
        session.apply(new Op.Rollback("start"));
        // The same steps, so that both are timed over all stages of an assignment. A derate re-times everything.
        Samples scratch = Samples.time(
                0,
                Math.min(inputs.size(), 300),
                index -> session.apply(new Op.Assign(inputs.get(index), random.nextInt(2) + "" + random.nextInt(2))),
                index -> session.apply(new Op.Sdc("set_timing_derate -late 1.0" + (1 + index % 2))));
        Rows.faster("One `assign`", assign, "Refining from scratch", scratch.mean());
    }

    void moveAndRollback(List<SourceFile> placed) throws IOException, InterruptedException {
        Design flat = Analysis.open(placed, Settings.parse(Map.of()), LibraryCache.NONE)
                .design();
        EditStream edits = new EditStream(flat, "");
        Channel session = open(placed, QUIET);
        List<Request> resizes =
                Stream.generate(edits::resize).limit(WARM_UP + COUNT).toList();
        Random random = new Random(1);
        List<Request> moves = resizes.stream()
                .map(request -> ((Op.ReplaceCell) request.ops().get(0)).instance())
                .map(name -> {
                    int instance = flat.netlist().findInstance(name);
                    return Request.of(new Op.Move(
                            name,
                            flat.placement().x(instance) + 10 * random.nextDouble() - 5,
                            flat.placement().y(instance) + 10 * random.nextDouble() - 5));
                })
                .toList();
        Samples resize = time(session, resizes);
        Rows.costs("A `move` of up to 5 µm", time(session, moves), "A resize", resize.mean());
        double[] edited = new double[2];
        session.apply(new Op.Checkpoint("start"));
        Samples rollback = Samples.time(
                100,
                400,
                index -> {
                    long start = System.nanoTime();
                    for (int edit = 0; edit < 10; edit++) {
                        session.apply(edits.resize());
                    }
                    edited[index < 100 ? 0 : 1] += (System.nanoTime() - start) / 1e9;
                },
                index -> session.apply(new Op.Rollback("start")));
        Rows.costs("A `rollback` of ten resizes", rollback, "Those resizes", edited[1] / 400);
    }

    /** Loads, and then edits once at the place that has grown. */
    void growth() throws IOException, InterruptedException {
        grow("cells", "1,700 to 17,000", size -> new SyntheticDesign(26 * size, 5, 12, 1).files());
        grow("sinks on a placed net", "1,000 to 10,000", size -> Stress.wideNet(1000 * size));
        grow("exceptions", "1,000 to 10,000", size -> Stress.exceptions(1000 * size));
    }

    private static void grow(String what, String range, IntFunction<List<SourceFile>> design)
            throws IOException, InterruptedException {
        Samples[] times = new Samples[2];
        double[] heaps = new double[2];
        for (int step = 1; step >= 0; step--) {
            List<SourceFile> files = design.apply(step == 0 ? 1 : 10);
            times[step] = Samples.time(3, 5, index -> open(files, QUIET));
            heaps[step] = heapOf(files);
        }
        Rows.costs("Loading ten times the " + what + " (" + range + ")", times[1], "A tenth", times[0].mean());
        Rows.heap("Its heap", heaps[1], "A tenth", heaps[0]);
    }

    /** A method of its own, so that no earlier session is still held by a local variable. */
    private static double heapOf(List<SourceFile> files) {
        double before = heap();
        Channel session = open(files, QUIET);
        double held = heap() - before;
        session.apply(new Op.Checkpoint("held"));
        return held;
    }

    /** Each request makes or deletes a buffer in a small design, so that many fit into a short run. */
    void churn(int edits) throws IOException, InterruptedException {
        List<SourceFile> files = new SyntheticDesign(16, 2, 3, 1).files();
        EditStream stream = new EditStream(
                Analysis.open(files, Settings.parse(Map.of()), LibraryCache.NONE)
                        .design(),
                "");
        Channel session = open(files, Map.of("delay_calc", "elmore"));
        Samples.Work step = index -> session.apply(index % 20 < 10 ? stream.insertBuffer() : stream.removeBuffer());
        int window = 20_000;
        // A request holds five edits on average.
        int between = Math.max(0, edits / 5 / window - 6) * window;
        Samples first = Samples.time(4 * window, window, step);
        double heapAtFirst = heap();
        Samples last = Samples.time(between, window, step);
        Rows.costs(
                String.format(Locale.ROOT, "A request after %,d edits that make and delete cells", edits),
                last,
                "After 400,000",
                first.mean());
        Rows.heap("The heap then", heap(), "After 400,000", heapAtFirst);
        session.close();
    }

    /** The serial collector leaves some garbage in place, but for every fourth time. */
    private static double heap() {
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 4; round++) {
            System.gc();
            least = Math.min(
                    least,
                    Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
        }
        return (double) least;
    }
}
