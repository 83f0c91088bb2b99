package dev.slackline.loadtest.mixes;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.loadtest.speed.EditStream;
import dev.slackline.loadtest.speed.Workload;
import dev.slackline.protocol.Request;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A design under test, read once here so that requests can name its cells. A mix that it cannot serve is refused. */
public final class Subject {
    private static final int STAGES = 5;
    private static final int DEPTH = 12;
    private static final int FEWEST_ROWS = 8;
    private static final int MOST_BUFFERS = 32;

    private final List<SourceFile> files;
    private final Map<String, String> settings;
    private final Design design;

    public Subject(List<SourceFile> files, Map<String, String> settings) {
        this.files = files;
        this.settings = settings;
        design = Analysis.open(files, Settings.parse(settings), LibraryCache.NONE)
                .design();
    }

    /** A placed pipeline of about that many cells, and of no fewer than 500. */
    public static Subject generated(int cells, long seed, Map<String, String> settings) {
        int rows = Math.max(FEWEST_ROWS, cells / (STAGES * (DEPTH + 1) + 1));
        return new Subject(new SyntheticDesign(rows, STAGES, DEPTH, seed).files(), settings);
    }

    public long cells() {
        Netlist netlist = design.netlist();
        return netlist.instances().count();
    }

    public Script script(String session, Mix mix, long seed) {
        return switch (mix) {
            case PLACER -> {
                List<Moves.Home> homes = Moves.homes(design);
                yield new Script(session, files, settings, () -> new Moves(homes, seed));
            }
            case SIZER -> new Script(session, files, settings, () -> sizer(seed)::next);
            case ATPG -> {
                Assignments.Pins pins = Assignments.pins(design.netlist());
                Map<String, String> refined = new TreeMap<>(settings);
                refined.put("analysis", "itr");
                yield new Script(session, files, refined, () -> new Assignments(pins, seed));
            }
        };
    }

    /** One {@code replace_cell} a request. */
    public Script resizes(String session, long seed) {
        return new Script(session, files, settings, () -> sizer(seed)::resize);
    }

    /** A sizer at work all over many copies of this design, which {@code written} holds. */
    public Script copies(String session, Workload written, int count, long seed) throws IOException {
        EditStream unused = new EditStream(design, "");
        Supplier<Supplier<Request>> requests = () -> {
            Random random = new Random(seed);
            List<EditStream> sizers = IntStream.range(0, count)
                    .mapToObj(copy -> unused.fork("u" + copy + "/", random.nextLong(), MOST_BUFFERS))
                    .toList();
            return () -> sizers.get(random.nextInt(count)).next();
        };
        return new Script(session, written.copies(count).sources(), settings, requests);
    }

    /** Replays start on several threads, and a design is for one at a time. */
    private synchronized EditStream sizer(long seed) {
        return new EditStream(design, "").fork("", seed, MOST_BUFFERS);
    }
}
