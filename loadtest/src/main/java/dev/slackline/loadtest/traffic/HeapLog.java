package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.report.Plot;
import dev.slackline.loadtest.report.Report;
import dev.slackline.loadtest.rig.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** The servers' live heaps through a run. One thread at a time may call it. */
final class HeapLog {
    private record Sample(double seconds, int kills, List<Double> megabytes) {}

    private final List<Sample> samples = new ArrayList<>();
    private final Rig rig;
    private final boolean judged;

    HeapLog(Rig rig, boolean judged) {
        this.rig = rig;
        this.judged = judged;
    }

    /** A sample counts only if every server is up and ready, since a heap without its sessions says nothing. */
    void sample(double now, IntSupplier kills) throws IOException, InterruptedException {
        int killsBefore = kills.getAsInt();
        if (!rig.isReady()) {
            return;
        }
        List<Double> megabytes = new ArrayList<>();
        for (int server = 0; server < rig.serverCount() && kills.getAsInt() == killsBefore; server++) {
            rig.liveHeapBytes(server, judged).ifPresent(bytes -> megabytes.add(bytes / 1e6));
        }
        if (megabytes.size() == rig.serverCount() && kills.getAsInt() == killsBefore) {
            samples.add(new Sample(now, killsBefore, megabytes));
        }
    }

    void report(Report report, List<Double> kills) {
        List<Plot.Series> lines = IntStream.range(0, rig.serverCount())
                .mapToObj(server -> new Plot.Series(
                        "server " + (server + 1),
                        samples.stream()
                                .map(sample -> new Plot.Point(
                                        sample.seconds(), sample.megabytes().get(server)))
                                .toList()))
                .toList();
        report.plot(new Plot("Live heap", Timeline.TIME, Plot.Axis.linear("MB"), lines, kills));
        if (judged) {
            HeapTrend.report(
                    report,
                    samples.stream()
                            .map(sample -> new HeapTrend.Reading(
                                    sample.kills(),
                                    sample.megabytes().stream()
                                            .mapToDouble(Double::doubleValue)
                                            .sum()))
                            .toList());
        }
    }
}
