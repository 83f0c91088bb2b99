package dev.slackline.server.ops;

import static dev.slackline.server.ops.OpsFiles.matches;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the names in a query. Prometheus 2 has no API that does, and takes a misspelt name for one with no data. */
final class PromQl {
    private static final String STRING = "\"(?:[^\"\\\\]|\\\\.)*\"";
    private static final String GROUPING = "\\b(?:by|without|on|ignoring|group_left|group_right)\\s*\\(([^)]*)\\)";

    /** In order: a string, a list of labels, a range, a number or duration, a function, and a selector. */
    private static final Pattern TOKEN = Pattern.compile(STRING + "|" + GROUPING + "|\\[[^]]*]|\\d[\\w.]*"
            + "|\\w+(?=\\s*\\(|\\s+(?:by|without)\\b)|([a-zA-Z_][\\w:]*(?:\\{(?:" + STRING + "|[^}\"])*})?)");

    private static final Set<String> KEYWORDS = Set.of("and", "or", "unless", "bool", "offset");

    private PromQl() {}

    /** Each metric's name with its matchers. */
    static List<String> selectors(String query) {
        return TOKEN.matcher(query)
                .results()
                .map(token -> token.group(2))
                .filter(selector -> selector != null && !KEYWORDS.contains(selector))
                .distinct()
                .toList();
    }

    /** The labels that the query groups or joins by. */
    static List<String> groupingLabels(String query) {
        return matches(GROUPING, query.replaceAll(STRING, "")).stream()
                .flatMap(list -> matches("(\\w+)", list).stream())
                .distinct()
                .toList();
    }
}
