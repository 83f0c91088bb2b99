package dev.slackline.engines.format.tcl;

import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** One use of a command. Its arguments count from 0 and leave out the command's name. */
public record Call(Interpreter tcl, String name, List<Value> arguments) {
    public int count() {
        return arguments.size();
    }

    public Value get(int index) {
        return arguments.get(index);
    }

    String text(int index) {
        return get(index).text();
    }

    Budget budget() {
        return tcl.budget();
    }

    Variables variables() {
        return tcl.variables();
    }

    Items list(int index) {
        return get(index).items(budget());
    }

    int integer(int index) {
        return Numbers.clamp(Numbers.integer(get(index)).doubleValue());
    }

    /** An argument as an index into something of this length. */
    int index(int argument, int length) {
        return Numbers.index(get(argument), length - 1);
    }

    List<Value> from(int index) {
        return arguments.subList(index, count());
    }

    TclException wrongCount(String usage) {
        return new TclException("wrong # args: should be \"" + (name + " " + usage).strip() + "\"");
    }

    /** The one choice that a word spells or abbreviates. */
    static String choose(String word, Collection<String> choices) {
        if (choices.contains(word)) {
            return word;
        }
        List<String> fits =
                choices.stream().filter(choice -> choice.startsWith(word)).toList();
        if (fits.size() != 1) {
            throw new TclException((fits.isEmpty() ? "unsupported option " : "ambiguous option ")
                    + TclException.quote(word) + ": must be one of " + String.join(", ", new TreeSet<>(choices)));
        }
        return fits.get(0);
    }
}
