package example;

import dev.slackline.engines.embed.Check;
import dev.slackline.engines.embed.TimedDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Makes one edit twice: in the embedded timer, and through the client on a server. */
public final class Resize {
    private Resize() {}

    public static void main(String[] args) {
        if (args.length < 4) {
            System.err.println("Usage: java -jar resize.jar URL INSTANCE CELL FILE...");
            System.exit(2);
        }
        String instance = args[1];
        String cell = args[2];
        List<Path> files = Stream.of(args).skip(3).map(Path::of).toList();

        TimedDesign design = TimedDesign.open(files, Map.of());
        design.replaceCell(instance, cell);
        show("embedded", design.timing().tns(Check.SETUP));

        List<DesignFile> uploads = files.stream().map(DesignFile::of).toList();
        try (Channel session = Client.connect(URI.create(args[0])).open(null, uploads, Map.of())) {
            Event.Applied event = session.apply(new Op.ReplaceCell(instance, cell));
            show("server", event.setup().tns());
        }
    }

    private static void show(String where, double tns) {
        System.out.printf(Locale.ROOT, "%-8s TNS %.3f ps%n", where, tns);
    }
}
