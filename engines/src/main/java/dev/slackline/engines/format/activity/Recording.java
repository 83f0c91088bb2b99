package dev.slackline.engines.format.activity;

import dev.slackline.engines.constraints.Toggling;
import java.util.List;
import java.util.Map;

/**
 * What the user's VCD and SAIF files say of the design.
 *
 * @param formats the files' extensions, sorted; none without such files
 * @param nets by the design's names
 * @param aliases what a file calls a net, where that is another of its names
 */
public record Recording(List<String> formats, Map<String, Toggling> nets, Map<String, String> aliases) {
    /** What an answer calls it. */
    public String source() {
        return formats.isEmpty() ? "simulation" : String.join("+", formats);
    }
}
