package dev.slackline.engines.format.spice;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.SourceFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The subcircuits and model cards of a user's CDL and SPICE files. Only what describes a circuit reaches a deck, so a
 * file cannot make the simulator run a command or open another file.
 */
public final class Transistors {
    private static final Set<String> DEFINITIONS = Set.of(".model", ".param", ".func");
    private static final Set<String> OPTIONS = Set.of(".option", ".options");

    /** Transistors, instances, resistors, capacitors and diodes. */
    private static final String ELEMENTS = "mxrcd";

    private static final int MODEL_OF_TRANSISTOR = 4;

    private final Warnings warnings;

    /** By folded name, from {@code .subckt} to {@code .ends}. */
    private final Map<String, List<Card>> subcircuits = new HashMap<>();

    private final Set<String> models = new HashSet<>();
    private final Set<String> globals = new TreeSet<>();
    private final StringBuilder shared = new StringBuilder();

    private Transistors(Warnings warnings) {
        this.warnings = warnings;
    }

    /** Throws an {@link InputException} if a file is wrong. */
    public static Transistors read(List<SourceFile> files, Warnings warnings) {
        Transistors transistors = new Transistors(warnings);
        files.forEach(transistors::read);
        return transistors;
    }

    private void read(SourceFile file) {
        List<Card> open = new ArrayList<>();
        for (Card card : Card.readAll(file)) {
            String keyword = card.keyword();
            if (keyword.equals(".model") && !card.names().isEmpty()) {
                // A binned model has a card for each size: nch.1, nch.2 and so on.
                models.add(Card.fold(card.names().get(0)).replaceFirst("\\.\\d+$", ""));
            }
            if (keyword.equals(".subckt")) {
                checkClosed(open);
                if (card.names().isEmpty()) {
                    throw card.error("The subcircuit has no name. Give it its cell's.");
                }
                open.add(card);
            } else if (open.isEmpty()) {
                readOutside(card);
            } else if (keyword.equals(".ends")) {
                open.add(card);
                define(List.copyOf(open));
                open.clear();
            } else {
                open.add(card);
            }
        }
        checkClosed(open);
    }

    private static void checkClosed(List<Card> open) {
        if (!open.isEmpty()) {
            throw open.get(0).error("This subcircuit has no .ends before the next one or the file's end. Add it.");
        }
    }

    private void define(List<Card> cards) {
        Card head = cards.get(0);
        String name = head.names().get(0);
        if (subcircuits.putIfAbsent(Card.fold(name), cards) != null) {
            warnings.at(
                    head.file(), head.line(), "repeated subcircuits", name + " is defined again. The first counts.");
        }
    }

    private void readOutside(Card card) {
        String keyword = card.keyword();
        if (DEFINITIONS.contains(keyword) || OPTIONS.contains(keyword)) {
            shared.append(card.text());
        } else if (keyword.equals(".global")) {
            card.names().forEach(node -> addGlobal(card, node));
        } else if (keyword.startsWith(".inc") || keyword.equals(".lib")) {
            throw card.error(keyword + " is not followed. Remove it, and give the cards of one corner as files.");
        } else if (card.line() == 1 && !keyword.startsWith(".")) {
            warnings.at(card.file(), 1, "titles", "The first line is taken as a title.");
        } else if (!keyword.equals(".end")) {
            throw card.error(card.words().get(0) + " has no place here. Keep only .subckt, .model, .param, .func,"
                    + " .option and .global, and start a comment with *.");
        }
    }

    private void addGlobal(Card card, String node) {
        String rail = Subcircuit.rail(node);
        if (rail == null) {
            throw card.error("The global node " + node + " is no rail. Start its name with VDD or VSS.");
        }
        String name = Card.fold(node);
        if (!name.equals("0") && !name.equals("gnd") && globals.add(name)) {
            shared.append(".global %s\nvglobal%s %s %s 0\n".formatted(name, globals.size(), name, rail));
        }
    }

    public boolean has(String cell) {
        return subcircuits.containsKey(Card.fold(cell));
    }

    /** Throws an {@link InputException} if it, or a subcircuit or a model that it uses, is missing. */
    public Subcircuit subcircuit(String cell) {
        List<Card> cards = subcircuits.get(Card.fold(cell));
        if (cards == null) {
            List<String> names = subcircuits.values().stream()
                    .map(each -> each.get(0).names().get(0))
                    .toList();
            throw new InputException(
                    Refusal.BAD_USAGE,
                    "No netlist has a subcircuit " + cell + "." + Spelling.suggest(cell, names)
                            + " Add its file, or leave the cell out.");
        }
        StringBuilder text = new StringBuilder(shared);
        List<List<Card>> used = new ArrayList<>(List.of(cards));
        for (int index = 0; index < used.size(); index++) {
            List<Card> body = used.get(index);
            body.subList(1, body.size() - 1).forEach(card -> check(card, used));
            body.forEach(card -> text.append(card.text()));
        }
        List<String> names = cards.get(0).names();
        return new Subcircuit(names.get(0), names.subList(1, names.size()), text.toString());
    }

    /** Adds the subcircuit of an instance to those that are used. */
    private void check(Card card, List<List<Card>> used) {
        char kind = card.keyword().charAt(0);
        List<String> names = card.names();
        if (ELEMENTS.indexOf(kind) < 0 && !DEFINITIONS.contains(card.keyword())) {
            throw card.error(card.words().get(0) + " has no place in a cell. Keep only M, X, R, C and D elements.");
        }
        if (kind == 'm' && names.size() <= MODEL_OF_TRANSISTOR) {
            throw card.error("A transistor needs a drain, a gate, a source, a bulk and a model. Add what is missing.");
        }
        if (kind == 'm' && !models.contains(Card.fold(names.get(MODEL_OF_TRANSISTOR)))) {
            throw card.error("No file has the model " + names.get(MODEL_OF_TRANSISTOR) + ". Add its .model card.");
        }
        if (kind == 'x') {
            String name = names.isEmpty() ? "" : names.get(names.size() - 1);
            List<Card> inner = subcircuits.get(Card.fold(name));
            if (inner == null) {
                throw card.error("No file has the subcircuit " + name + ". Add the one that does.");
            }
            if (!used.contains(inner)) {
                used.add(inner);
            }
        }
    }
}
