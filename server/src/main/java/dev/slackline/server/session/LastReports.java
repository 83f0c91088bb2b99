package dev.slackline.server.session;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.protocol.ConditionState;
import dev.slackline.protocol.PinChange;
import dev.slackline.protocol.Result;
import dev.slackline.server.answers.PinAnswers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What a session last said in {@code windows} and {@code conditions}. Neither holds a change back, so between requests
 * this follows from the session's state, and is not stored.
 */
final class LastReports {
    private final Analysis analysis;
    private Map<String, Result.Pin> timings = Map.of();
    private Set<ConditionState> states = Set.of();
    private Conditions stated = Conditions.NO_CONDITIONS;

    LastReports(Analysis analysis) {
        this.analysis = analysis;
    }

    /** The pins whose timing is not as last reported, sorted by name. */
    List<PinChange> windows(Watches watches) {
        Map<String, Integer> pins = watches.windowPins();
        Map<String, Result.Pin> before = timings;
        if (pins.isEmpty()) {
            timings = Map.of();
            return List.of();
        }
        int[] present = pins.values().stream()
                .mapToInt(Integer::intValue)
                .filter(pin -> pin != NONE)
                .toArray();
        PinAnswers answers = new PinAnswers(analysis.corners(), null, watches.extras(), present);
        List<PinChange> changes = new ArrayList<>();
        timings = new HashMap<>();
        pins.forEach((name, pin) -> {
            Result.Pin now = pin == NONE ? null : answers.of(pin);
            if (now != null) {
                timings.put(name, now);
            }
            if (!Objects.equals(now, before.get(name))) {
                changes.add(new PinChange(name, now));
            }
        });
        return changes;
    }

    /** The conditions that are new, or not as last reported, sorted by name. */
    List<ConditionState> conditions(Conditions conditions) {
        List<ConditionState> now = conditions.states(analysis);
        List<ConditionState> changes = now.isEmpty()
                ? now
                : now.stream()
                        .filter(state -> !states.contains(state) || conditions.isNewerThan(stated, state.name()))
                        .toList();
        states = now.isEmpty() ? Set.of() : Set.copyOf(now);
        stated = conditions;
        return changes;
    }
}
