package dev.slackline.loadtest.rig;

import dev.slackline.server.broker.EmbeddedBroker;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** A broker with no server beside it. Its argument is the port, and it ends when its parent does. */
public final class BrokerProcess {
    private BrokerProcess() {}

    public static void main(String[] arguments) throws IOException {
        try (EmbeddedBroker broker = EmbeddedBroker.start(Path.of("kafka"), Integer.parseInt(arguments[0]))) {
            System.out.println(Rig.READY + " on " + broker.address());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }
}
