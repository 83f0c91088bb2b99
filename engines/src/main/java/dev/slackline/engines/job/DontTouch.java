package dev.slackline.engines.job;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.constraints.Constraints;
import java.util.BitSet;
import java.util.List;

/** The instances that the user protects, in a job's option or in the SDC. */
public final class DontTouch {
    public static final Option<List<String>> OPTION = Option.names(
            "dont_touch",
            "Instances that stay as they are. A module's name means all in it, and * stands for any text.");

    private final BitSet named;
    private final Constraints constraints;

    /** Takes the option's value. Throws {@code unknown_instance} if a name matches nothing. */
    public DontTouch(Analysis analysis, List<String> names) {
        named = analysis.editor().instances(names);
        constraints = analysis.corners().slowest().constraints();
    }

    /** Whether its cell and its connections must stay. */
    public boolean protects(int instance) {
        return named.get(instance) || constraints.dontTouch.has(instance);
    }

    /** Whether its place must stay too. The SDC's may still move, as in other tools. */
    public boolean pins(int instance) {
        return named.get(instance);
    }
}
