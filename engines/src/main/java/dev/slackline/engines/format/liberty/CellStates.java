package dev.slackline.engines.format.liberty;

import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.Decimals;
import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.BoolExpr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Reads what a cell remembers, and how its pins show that. */
final class CellStates {
    private final LibertyGroup cell;
    private final CellPins pins;
    private final List<Behaviour.Storage> storage = new ArrayList<>();
    private final Map<String, BoolExpr> definitions = new HashMap<>();

    CellStates(LibertyGroup cell, CellPins pins) {
        this.cell = cell;
        this.pins = pins;
    }

    Behaviour build() {
        pins.pins.keySet().forEach(this::define);
        for (LibertyGroup group : cell.groups) {
            switch (group.kind) {
                case "ff", "latch" -> storage.add(bit(group, 0, 1));
                case "ff_bank", "latch_bank" -> addBank(group);
                case "statetable" -> storage.addAll(StateTable.read(group));
                default -> {}
            }
        }
        return storage.isEmpty() && definitions.isEmpty()
                ? Behaviour.NONE
                : new Behaviour(List.copyOf(storage), Map.copyOf(definitions));
    }

    private void define(String pin) {
        CellPins.Description node = pins.stating(pin, "internal_node");
        CellPins.Description direction = pins.stating(pin, "direction");
        BoolExpr meaning = pins.expression(pin, "state_function");
        if (meaning == null && node != null) {
            meaning = new BoolExpr.Variable(node.group().text("internal_node", ""));
        } else if (meaning == null
                && direction != null
                && direction.group().text("direction", "").equals("internal")) {
            meaning = pins.expression(pin, "function");
        }
        if (meaning != null) {
            definitions.put(pin, meaning);
        }
    }

    private Behaviour.Storage bit(LibertyGroup group, int place, int width) {
        boolean isLatch = group.kind.startsWith("latch");
        Function<String, BoolExpr> read = name -> Objects.requireNonNullElse(
                pins.expression(group, name, new CellPins.Description(group, place, width)), BoolExpr.Constant.FALSE);
        return new Behaviour.Storage(
                group.name(),
                isLatch,
                read.apply(isLatch ? "enable" : "clocked_on"),
                read.apply(isLatch ? "data_in" : "next_state"),
                read.apply("clear"),
                read.apply("preset"),
                group.text("clear_preset_var1", "").equals("H"));
    }

    private void addBank(LibertyGroup bank) {
        double width = bank.names.size() == 3 ? Decimals.parse(bank.names.get(2).strip()) : Double.NaN;
        if (!(width >= 1 && width <= pins.pins.size())) {
            throw bank.error(
                    bank.line, "This " + bank.kind + " has no width that fits its pins. Write it like (IQ, IQN, 4).");
        }
        for (int place = 0; place < width; place++) {
            storage.add(bit(bank, place, (int) width).map(BusBits.name(bank.name(), place), ofBit(bank, place)));
        }
        for (Map.Entry<String, List<CellPins.Description>> pin : pins.pins.entrySet()) {
            BoolExpr function = definitions.getOrDefault(pin.getKey(), pins.expression(pin.getKey(), "function"));
            if (function != null) {
                definitions.put(
                        pin.getKey(), ofBit(bank, pin.getValue().get(0).place()).apply(function));
            }
        }
    }

    private static UnaryOperator<BoolExpr> ofBit(LibertyGroup bank, int place) {
        BoolExpr bit = new BoolExpr.Variable(BusBits.name(bank.name(), place));
        return expression -> expression.substitute(name -> name.equals(bank.name())
                ? bit
                : name.equals(bank.names.get(1).strip()) ? new BoolExpr.Not(bit) : new BoolExpr.Variable(name));
    }
}
