package dev.slackline.loadtest.traffic;

import dev.slackline.server.cli.Examples;
import picocli.CommandLine.Command;

@Command(name = "soak", description = "200 sessions for 10 minutes, with kills: nothing lost, and a flat heap.")
@Examples("slackline loadtest soak --duration 3600 --write soak.html")
final class SoakCommand extends MixCommand {
    SoakCommand() {
        sessions = 200;
        cells = 1000;
        seconds = 600;
        rate = 250;
        killEvery = 120;
    }

    @Override
    boolean judgesHeap() {
        return true;
    }
}
