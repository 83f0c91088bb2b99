package dev.slackline.server.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Summary;
import java.util.List;
import org.junit.jupiter.api.Test;

class ActivityTest {
    private static final View VIEW = new View("s", false, null, true, false, null, null, null, null);
    private static final Summary SUMMARY = new Summary(1.0, 0, 0);

    private static Event applied(long revision, List<String> warnings) {
        return new Event.Applied("s", null, revision, SUMMARY, SUMMARY, List.of(), List.of(), List.of(), warnings);
    }

    @Test
    void aStreamPushesOutNoRejectionOrWarningAndNothingLargeIsKept() {
        Activity activity = new Activity();
        activity.note(null, 3, new Event.Rejected("s", "r", 0L, new Problem("bad_json", null, "😀".repeat(5000))));
        activity.note(Request.of(new Op.Sdc("#".repeat(9000))), 9000, applied(1, List.of("Odd.")));
        for (int revision = 2; revision <= 1000; revision++) {
            activity.note(Request.of(new Op.MakeNet("n" + revision)), 50, applied(revision, List.of()));
        }

        Activity.Recent recent =
                activity.frame(Frame.State.LIVE, VIEW, null, null).activity();
        assertThat(recent.requests())
                .hasSize(40)
                .first()
                .extracting(Activity.Entry::first)
                .isEqualTo(new Op.MakeNet("n1000"));
        assertThat(recent.rejections())
                .singleElement()
                .extracting(Activity.Entry::message)
                .isEqualTo("😀".repeat(999) + "…");
        assertThat(recent.warnings())
                .singleElement()
                .returns("Odd.", Activity.Entry::message)
                .returns(null, Activity.Entry::first);
    }
}
