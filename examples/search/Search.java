import dev.slackline.protocol.ConditionState;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.protocol.client.RejectedException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/**
 * Finds a delay test: two vectors that make an adder's carry rise later than a given time. From the project's root:
 *
 * <pre>java -cp server/target/slackline.jar examples/search/Search.java URL PICOSECONDS</pre>
 */
public final class Search {
    private static final String TARGET = "cout";
    /** Nearest the target first, so that a bad decision shows soon. */
    private static final List<String> INPUTS =
            List.of("a[3]", "b[3]", "a[2]", "b[2]", "a[1]", "b[1]", "a[0]", "b[0]", "cin");

    private final Channel session;
    private final List<String> decided = new ArrayList<>();
    private int backtracks;

    private Search(Channel session) {
        this.session = session;
    }

    public static void main(String[] args) {
        if (args.length != 2) {
            System.err.println("Usage: Search.java URL PICOSECONDS");
            System.exit(2);
        }
        // Kafka's client has much to say, and with this jar it says it through java.util.logging.
        Logger.getLogger("").setLevel(Level.WARNING);
        double time = Double.parseDouble(args[1]);
        List<DesignFile> files = Stream.of("pipeline/synthetic.lib", "search/adder.v", "search/adder.sdc")
                .map(name -> DesignFile.of(Path.of("examples", name)))
                .toList();
        // The client takes SLACKLINE_TOKEN from the environment. A session with no name ends with its channel.
        try (Channel session = Client.connect(URI.create(args[0])).open(null, files, Map.of("analysis", "itr"))) {
            new Search(session).run(time);
        }
    }

    private void run(double time) {
        Op late = new Op.SetCondition("late", TARGET, "rise", time);
        if (!survives(late, new Op.Assign(TARGET, "01")) || !decide(0)) {
            System.out.println("No test exists, after " + backtracks + " backtracks");
            return;
        }
        // With every input decided, the window is a point.
        Result.Pin pin =
                (Result.Pin) session.apply(new Op.GetPin(TARGET)).results().get(0);
        System.out.println(String.join(" ", decided));
        System.out.println(
                TARGET + " rises at " + pin.rise().arrival().late() + " ps, after " + backtracks + " backtracks");
    }

    /** Tries each two-frame value on one input, and returns whether the rest could then be decided too. */
    private boolean decide(int depth) {
        if (depth == INPUTS.size()) {
            return true;
        }
        String input = INPUTS.get(depth);
        session.apply(new Op.Checkpoint(input));
        for (String value : List.of("00", "11", "01", "10")) {
            // Undoing the last try and making the next is one request, so one round trip.
            if (survives(new Op.Rollback(input), new Op.Assign(input, value)) && decide(depth + 1)) {
                decided.add(0, input + "=" + value);
                return true;
            }
            backtracks++;
        }
        return false;
    }

    /** A branch is dead if its values contradict each other, or the windows rule the condition out. */
    private boolean survives(Op setting, Op.Assign assign) {
        try {
            // An event lists only the conditions that changed, and this one may have been impossible before.
            Result.Conditions now = (Result.Conditions) session.apply(setting, assign, new Op.GetConditions())
                    .results()
                    .get(2);
            return now.conditions().stream().allMatch(ConditionState::possible);
        } catch (RejectedException refusal) {
            if (refusal.problem().code().equals("logic_conflict")) {
                return false;
            }
            throw refusal;
        }
    }
}
