package dev.slackline.engines.format.activity;

import java.util.List;
import java.util.Map;
import dev.slackline.engines.constraints.Toggling;

/**
 * What the user's VCD and SAIF files say of the design.
 *
 * @param formats the files' extensions, sorted; none without such files
 * @param nets by the design's names
 */
public record Recording(List<String> formats, Map<String, Toggling> nets) {
    public static final Recording NONE = new Recording(List.of(), Map.of());
}
