package dev.slackline.engines.embed;

import dev.slackline.engines.job.Proposal;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** What {@link TimedDesign#optimize} did. */
public final class JobReport {
    private final Proposal proposal;

    JobReport(Proposal proposal) {
        this.proposal = proposal;
    }

    /** How many edits it made; 0 if it left the design as it was. */
    public int editCount() {
        return proposal.edits().size();
    }

    /** The method's own numbers, by name. */
    public Map<String, Double> figures() {
        return Collections.unmodifiableMap(proposal.figures());
    }

    /** The method's remarks, such as why it changed nothing. */
    public List<String> notes() {
        return List.copyOf(proposal.notes());
    }
}
