package dev.slackline.server.testing;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.local.LocalChannel;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Real sessions on the synthetic library, from text. */
public final class Sessions {
    /** Settings that add a corner a quarter slower. */
    public static final Map<String, String> TWO_CORNERS =
            Map.of("corner.typical", "synthetic.lib", "corner.slow", "slow.lib");

    public static final SourceFile SLOW_LIBRARY =
            new SourceFile("slow.lib", new SyntheticLibrary(1.25).liberty().content());

    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());

    private Sessions() {}

    /** Takes the files as name, text, name, text. The library and its LEF are added. */
    public static Channel open(Map<String, String> settings, String... namesAndTexts) {
        List<SourceFile> files = new ArrayList<>(List.of(RandomCircuit.LIBRARY.liberty(), RandomCircuit.LIBRARY.lef()));
        if (settings.containsKey("corner.slow")) {
            files.add(SLOW_LIBRARY);
        }
        for (int at = 0; at < namesAndTexts.length; at += 2) {
            files.add(SourceFile.of(namesAndTexts[at], namesAndTexts[at + 1]));
        }
        return open(settings, files);
    }

    public static Channel open(Map<String, String> settings, List<SourceFile> files) {
        return new LocalChannel(FACTORY.open("test", files, settings));
    }

    public static <R extends Result> R ask(Channel session, Op.Query query, Class<R> type) {
        return type.cast(session.apply(query).results().get(0));
    }

    public static Map<String, PinSlack> endpoints(Channel session) {
        Map<String, PinSlack> byPin = new TreeMap<>();
        ask(session, new Op.GetEndpoints(), Result.Endpoints.class)
                .endpoints()
                .forEach(slack -> byPin.put(slack.pin(), slack));
        return byPin;
    }

    public static Result.Pin pin(Channel session, String pin) {
        return ask(session, new Op.GetPin(pin), Result.Pin.class);
    }

    public static String design(Channel session, String format) {
        return ask(session, new Op.GetDesign(format), Result.FileText.class).text();
    }

    /** Warnings are left out: some are given only once in a session's time in memory. */
    public static Object said(Event event) {
        return event instanceof Event.Applied applied
                ? List.of(
                        applied.revision(),
                        applied.setup(),
                        applied.hold(),
                        applied.corners(),
                        applied.changes(),
                        Optional.ofNullable(applied.platform()),
                        applied.windows(),
                        applied.conditions(),
                        applied.results().stream()
                                .map(Sessions::withoutMessages)
                                .toList())
                : ((Event.Rejected) event).error().code();
    }

    /** A contradiction can be found at several pins, and which one its message names depends on ids. */
    private static Object withoutMessages(Result result) {
        return result instanceof Result.Outcomes tried
                ? tried.outcomes().stream()
                        .map(each -> each.error() == null ? each : each.error().code())
                        .toList()
                : result;
    }

    public static Problem refusal(Channel session, Op... ops) {
        return ((Event.Rejected) session.send(Request.of(ops)).join()).error();
    }
}
