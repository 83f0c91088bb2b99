package dev.slackline.engines.format.liberty;

import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.BoolExpr;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Turns a {@code statetable} of levels, which is how libraries describe clock gates, into latches. */
final class StateTable {
    private static final int MOST_ROWS = 64;
    private static final Set<String> LEVELS = Set.of("L", "H", "-", "N", "X", "L/H", "H/L");

    private StateTable() {}

    /** None if the table has edges or is long. Its outputs are then unknown, like a memory's. */
    static List<Behaviour.Storage> read(LibertyGroup table) {
        if (table.names.size() != 2) {
            throw table.error(table.line, "A statetable names its inputs and then its nodes. Give it two lists.");
        }
        List<String> nodes = LibertyGroup.split(table.names.get(1));
        List<String> columns = new ArrayList<>(LibertyGroup.split(table.names.get(0)));
        columns.addAll(nodes);
        List<List<String>> rows = new ArrayList<>();
        for (String text : table.text("table", "").split(",", -1)) {
            List<String> row = LibertyGroup.split(text.replace(':', ' ').replace('\\', ' '));
            if (!LEVELS.containsAll(row) || rows.size() > MOST_ROWS) {
                return List.of();
            } else if (row.size() == columns.size() + nodes.size()) {
                // L/H stands for two rows.
                rows.add(row.stream().map(level -> level.substring(0, 1)).toList());
                rows.add(row.stream()
                        .map(level -> level.substring(level.length() - 1))
                        .toList());
            } else if (!row.isEmpty()) {
                throw table.error(
                        table.line,
                        "The row " + Lexer.quote(text.strip())
                                + " does not fit this statetable. Give a level for each input and two for each node.");
            }
        }
        return IntStream.range(0, nodes.size())
                .mapToObj(node -> latch(nodes.get(node), columns, rows, columns.size() + node))
                .toList();
    }

    /** The first row that matches decides. */
    private static Behaviour.Storage latch(String node, List<String> columns, List<List<String>> rows, int result) {
        List<BoolExpr> noEarlier = new ArrayList<>();
        List<BoolExpr> writes = new ArrayList<>();
        List<BoolExpr> ones = new ArrayList<>();
        for (List<String> row : rows.stream().distinct().toList()) {
            List<BoolExpr> levels = new ArrayList<>();
            for (int column = 0; column < columns.size(); column++) {
                BoolExpr variable = new BoolExpr.Variable(columns.get(column));
                if (isValue(row.get(column))) {
                    levels.add(row.get(column).equals("H") ? variable : new BoolExpr.Not(variable));
                }
            }
            BoolExpr matches = BoolExpr.all(levels);
            BoolExpr decides = BoolExpr.all(List.of(matches, BoolExpr.all(noEarlier)));
            noEarlier.add(new BoolExpr.Not(matches));
            if (isValue(row.get(result))) {
                writes.add(decides);
            }
            if (row.get(result).equals("H")) {
                ones.add(decides);
            }
        }
        return new Behaviour.Storage(
                node,
                true,
                BoolExpr.any(writes),
                BoolExpr.any(ones),
                BoolExpr.Constant.FALSE,
                BoolExpr.Constant.FALSE,
                false);
    }

    private static boolean isValue(String level) {
        return level.equals("L") || level.equals("H");
    }
}
