package dev.slackline.engines.design;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/** Lists of instances as users write them. */
public final class InstanceNames {
    private InstanceNames() {}

    /** See {@link Editor#instances}. */
    static BitSet matching(Editor editor, Design design, List<String> names) {
        Netlist netlist = design.netlist();
        BitSet found = new BitSet();
        for (String name : names) {
            boolean module = design.hierarchy().blocks().containsKey(name);
            if (netlist.findInstance(name) != NONE || !(module || name.contains("*"))) {
                found.set(editor.instance(name));
                continue;
            }
            String[] pieces = module ? new String[] {name + "/", ""} : name.split("\\*", -1);
            boolean any = module;
            for (String instance : netlist.instanceNames()) {
                if (matches(instance, pieces)) {
                    found.set(netlist.findInstance(instance));
                    any = true;
                }
            }
            if (!any) {
                throw new InputException(
                        Refusal.UNKNOWN_INSTANCE,
                        "No instance matches " + name + ". Correct the pattern, or leave it out.");
            }
        }
        return found;
    }

    /** Tests names against a pattern in which {@code *} is any text. */
    public static Predicate<String> pattern(String pattern) {
        String[] pieces = pattern.split("\\*", -1);
        return name -> pieces.length == 1 ? name.equals(pattern) : matches(name, pieces);
    }

    private static boolean matches(String name, String[] pieces) {
        int at = name.startsWith(pieces[0]) ? pieces[0].length() : -1;
        for (int index = 1; at >= 0 && index < pieces.length - 1; index++) {
            int start = name.indexOf(pieces[index], at);
            at = start < 0 ? -1 : start + pieces[index].length();
        }
        String last = pieces[pieces.length - 1];
        return at >= 0 && name.length() - at >= last.length() && name.endsWith(last);
    }
}
