package dev.slackline.loadtest.speed;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.programs.Programs;
import dev.slackline.engines.synthetic.SyntheticDesign;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures the table in {@code docs/performance.md}. */
@Command(name = "speed", description = "Measures Slackline beside OpenSTA and beside itself.")
public final class SpeedTable implements Callable<Integer> {
    enum Part {
        REQUESTS,
        REPORT,
        LARGE,
        ASSIGN,
        MOVES,
        GROWTH,
        CHURN
    }

    @Parameters(paramLabel = "FILE", description = "A design's .lib, .v and .sdc files. Without any, one is generated.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Any of ${COMPLETION-CANDIDATES}.")
    @Nullable
    List<Part> only;

    @Option(names = "--logic", split = ",", paramLabel = "FILE", description = "Another design's files, for assign.")
    List<Path> logic = new ArrayList<>();

    @Option(
            names = "--placed",
            split = ",",
            paramLabel = "FILE",
            description = "A placed design's files, for moves. Without any, one is generated.")
    List<Path> placed = new ArrayList<>();

    @Option(names = "--copies", description = "In the large design (default 64).")
    int copies = 64;

    @Option(names = "--edits", description = "For churn (default ten million).")
    int edits = 10_000_000;

    @Option(names = "--sta", description = "OpenSTA's program (default sta).")
    String sta = "sta";

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Programs folder = Programs.inNewFolder()) {
            Workload design = Workload.of(files, folder);
            Rows.header();
            for (Part part : only == null ? List.of(Part.values()) : only) {
                measure(part, design);
            }
            return 0;
        }
    }

    private void measure(Part part, Workload design) throws IOException, InterruptedException {
        BesideOpenSta processes = new BesideOpenSta(design, new Peer(sta));
        BesideItself sessions = new BesideItself(design);
        switch (part) {
            case REQUESTS -> processes.requests();
            case REPORT -> processes.report();
            case LARGE -> {
                processes.large(copies);
                sessions.editInLargeDesign(copies);
            }
            case ASSIGN ->
                sessions.assign(
                        logic.isEmpty()
                                ? design.sources()
                                : logic.stream().map(SourceFile::of).toList());
            case MOVES ->
                sessions.moveAndRollback(
                        placed.isEmpty()
                                ? new SyntheticDesign(256, 5, 12, 1).files()
                                : placed.stream().map(SourceFile::of).toList());
            case GROWTH -> sessions.growth();
            case CHURN -> sessions.churn(edits);
        }
    }
}
