package dev.slackline.loadtest.traffic;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Kills servers in turn. Of several, the first is spared, so that restarts cannot hide a slow leak. */
final class Killer {
    private final List<Double> times = new CopyOnWriteArrayList<>();
    private final Run run;

    Killer(Run run) {
        this.run = run;
    }

    void kill(double now) throws IOException {
        int servers = run.rig.serverCount();
        int victim = servers == 1 ? 0 : 1 + count() % (servers - 1);
        times.add(now);
        run.say("Killing and restarting server " + (victim + 1) + " at " + Math.round(now) + " s.");
        run.rig.killAndRestart(victim);
    }

    int count() {
        return times.size();
    }

    List<Double> times() {
        return List.copyOf(times);
    }
}
