package dev.slackline.server.ops;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Says what is wrong with a query, given what a Prometheus holds. */
record QueryCheck(Prometheus prometheus) {
    /** Each selector is asked for alone, since {@code or}, {@code absent} and a threshold all hide an empty one. */
    List<String> unknownNames(String query) throws IOException, InterruptedException {
        List<String> faults = new ArrayList<>();
        List<String> selectors = PromQl.selectors(query);
        if (selectors.isEmpty()) {
            faults.add(query + " reads no metric");
        }
        for (String selector : selectors) {
            List<JsonNode> series = prometheus.query(selector);
            if (series.isEmpty()) {
                faults.add(selector + " selects nothing");
            }
            faults.addAll(missing(PromQl.groupingLabels(query), series, selector));
        }
        return faults;
    }

    /** A panel must also have a number to draw, and the labels that its legend shows. */
    List<String> panelFaults(String query, String legend) throws IOException, InterruptedException {
        List<String> faults = unknownNames(query);
        List<JsonNode> series = prometheus.query(query);
        if (series.stream().allMatch(one -> one.at("/value/1").asText().matches("NaN|[+-]Inf"))) {
            faults.add(query + " gives no number");
        }
        faults.addAll(missing(OpsFiles.matches("\\{\\{\\s*(\\w+)\\s*}}", legend), series, query));
        return faults;
    }

    private static List<String> missing(List<String> labels, List<JsonNode> series, String source) {
        return labels.stream()
                .filter(label ->
                        series.stream().anyMatch(one -> !one.get("metric").has(label)))
                .map(label -> source + " has no label " + label)
                .toList();
    }
}
