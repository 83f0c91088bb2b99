package dev.slackline.loadtest.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What the check found in one session or many.
 *
 * @param compared the events that were compared with a replay's
 * @param rejected those of them that are rejections in the replay
 * @param different the sessions with an event that is not the replay's
 * @param faults a sentence for each thing that is wrong
 */
public record Verdict(long compared, long rejected, long lost, long repeated, long different, List<String> faults) {
    public static final Verdict NOTHING = new Verdict(0, 0, 0, 0, 0, List.of());

    /** The opening, the endpoints and the closing. */
    private static final int OTHER_MESSAGES = 3;

    /** Looks only at the count and the order of the events for that many messages. */
    public static Verdict ofOrder(String session, Transcript heard, long sent) {
        long lost = heard.lost(sent);
        long repeated = heard.repeated(sent);
        List<String> faults = new ArrayList<>();
        if (lost > 0) {
            faults.add(session + ": " + lost + " of " + sent + " events did not come in their turn.");
        }
        if (repeated > 0) {
            faults.add(session + ": " + repeated + " events came again, late or unasked.");
        }
        return new Verdict(0, 0, lost, repeated, 0, faults);
    }

    /** Checks a session whose script was played to its end, with that many requests. */
    public static Verdict of(String session, Transcript heard, long requests, Supplier<Replay> local) {
        long sent = requests + OTHER_MESSAGES;
        Verdict order = ofOrder(session, heard, sent);
        Replay replay = local.get();
        replay.advanceTo(requests);
        replay.finish();
        List<String> faults = new ArrayList<>();
        // With an event missing, the digests differ whatever the others hold.
        if (order.lost == 0) {
            heard.difference(replay.transcript())
                    .ifPresent(where -> faults.add(session + ": " + where + " is not the local replay's."));
        }
        if (!heard.hasEndpointsOf(replay.transcript())) {
            faults.add(session + ": the final endpoints are not the local replay's.");
        }
        return order.plus(
                new Verdict(order.lost == 0 ? sent : 0, replay.rejected(), 0, 0, faults.isEmpty() ? 0 : 1, faults));
    }

    public static Verdict fault(String sentence) {
        return new Verdict(0, 0, 0, 0, 0, List.of(sentence));
    }

    public Verdict plus(Verdict other) {
        return new Verdict(
                compared + other.compared,
                rejected + other.rejected,
                lost + other.lost,
                repeated + other.repeated,
                different + other.different,
                Stream.concat(faults.stream(), other.faults.stream()).toList());
    }

    public boolean isClean() {
        return faults.isEmpty();
    }
}
