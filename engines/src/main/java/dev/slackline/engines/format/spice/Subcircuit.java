package dev.slackline.engines.format.spice;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell's transistors.
 *
 * @param terminals in the order in which an instance connects them
 * @param text all that a deck needs to use it: the subcircuits, the model cards, and the source of each global rail
 */
public record Subcircuit(String name, List<String> terminals, String text) {
    /** The node that a deck must hold at the supply. */
    public static final String SUPPLY = "slackline_supply";

    /** A transistor's line up to its length, and the length without its braces or quotes. */
    private static final Pattern LENGTH = Pattern.compile("(?im)^(m.*? l ?= ?)(?:\\{([^}\\n]*)}|'([^'\\n]*)'|(\\S+))");

    /**
     * With every channel so many times as long.
     *
     * @throws InputException if no transistor states a length
     */
    public Subcircuit lengthened(double factor) {
        if (!LENGTH.matcher(text).find()) {
            throw new InputException(
                    Refusal.BAD_USAGE, "No transistor of subcircuit " + name + " states its length. Give each an L=.");
        }
        return new Subcircuit(name, terminals, LENGTH.matcher(text).replaceAll("$1{($2$3$4)*" + factor + "}"));
    }

    /** The node that a rail with this name is tied to, or {@code null} if the name is no rail's. */
    static @Nullable String rail(String name) {
        String folded = Card.fold(name);
        if (folded.matches("(vss|v?gnd).*|vnb|vpw|vbn|0")) {
            return "0";
        }
        return folded.matches("(vdd|vcc|vpwr).*|vpb|vnw|vbp") ? SUPPLY : null;
    }

    /**
     * An instance's line of a deck.
     *
     * @param nodes by pin, for every signal pin of the cell
     * @throws InputException if the terminals are not those pins and rails
     */
    public String instance(String instance, Map<String, String> nodes) {
        Map<String, String> left = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        left.putAll(nodes);
        StringBuilder line = new StringBuilder("x" + instance);
        for (String terminal : terminals) {
            String node = left.containsKey(terminal) ? left.remove(terminal) : rail(terminal);
            if (node == null) {
                throw new InputException(
                        Refusal.BAD_USAGE,
                        "The terminal " + terminal + " of subcircuit " + name + " is no pin of the Liberty cell."
                                + " If it is a rail, start its name with VDD or VSS.");
            }
            line.append(' ').append(node);
        }
        if (!left.isEmpty()) {
            throw new InputException(
                    Refusal.BAD_USAGE,
                    "Subcircuit " + name + " has no terminal " + String.join(" or ", left.keySet())
                            + ". Give the netlist that belongs to this library.");
        }
        return line + " " + name + "\n";
    }
}
