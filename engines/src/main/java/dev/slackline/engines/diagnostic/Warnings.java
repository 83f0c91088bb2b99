package dev.slackline.engines.diagnostic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects warnings until they are drained. A flood of one kind is cut short and counted. Thread-safe. */
public final class Warnings {
    private static final int MOST_OF_A_KIND = 20;

    private final List<String> messages = new ArrayList<>();
    private final Map<String, Integer> counts = new LinkedHashMap<>();

    /** Takes the kind as a plural that reads after a number, such as {@code "unmatched patterns"}. */
    public synchronized void add(String kind, String message) {
        if (counts.merge(kind, 1, Integer::sum) <= MOST_OF_A_KIND) {
            messages.add(message);
        }
    }

    public void at(String file, int line, String kind, String message) {
        add(kind, file + ":" + line + ": " + message);
    }

    /** Starts afresh, until the action that it returns drops the new warnings and brings back the present ones. */
    public synchronized Runnable setAside() {
        List<String> earlier = List.copyOf(messages);
        Map<String, Integer> earlierCounts = new LinkedHashMap<>(counts);
        replaceBy(List.of(), Map.of());
        return () -> replaceBy(earlier, earlierCounts);
    }

    private synchronized void replaceBy(List<String> newMessages, Map<String, Integer> newCounts) {
        messages.clear();
        messages.addAll(newMessages);
        counts.clear();
        counts.putAll(newCounts);
    }

    /** Returns the warnings so far and forgets them. */
    public synchronized List<String> drain() {
        if (messages.isEmpty()) {
            return List.of();
        }
        counts.forEach((kind, count) -> {
            if (count > MOST_OF_A_KIND) {
                messages.add("... and " + (count - MOST_OF_A_KIND) + " more " + kind + ".");
            }
        });
        List<String> drained = List.copyOf(messages);
        messages.clear();
        counts.clear();
        return drained;
    }
}
