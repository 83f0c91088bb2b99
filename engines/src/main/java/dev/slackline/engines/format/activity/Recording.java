package dev.slackline.engines.format.activity;

import dev.slackline.engines.constraints.Toggling;
import java.util.List;
import java.util.Map;

/**
 * What the user's VCD and SAIF files say of the design.
 *
 * @param formats the files' extensions, sorted; none without such files
 * @param nets by the design's names
 */
public record Recording(List<String> formats, Map<String, Toggling> nets) {
    /** What an answer calls it. */
    public String source() {
        return formats.isEmpty() ? "simulation" : String.join("+", formats);
    }
}
