package dev.slackline.engines.job;

import dev.slackline.engines.design.Editor;
import java.util.List;
import java.util.Map;

/**
 * What a method would do to a design.
 *
 * @param after what the timer gives once the edits are made, in order
 * @param figures the method's own
 * @param points of its trade-off curve, if it has one
 */
public record Proposal(
        List<Edit> edits,
        Figures before,
        Figures after,
        Map<String, Double> figures,
        List<String> notes,
        List<CurvePoint> points) {
    public void applyTo(Editor editor) {
        edits.forEach(edit -> edit.applyTo(editor));
    }
}
