package dev.slackline.engines.format.sdc;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.tcl.TclException;
import dev.slackline.engines.library.Cell;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;

/** What an optimiser may not change or use. No slack depends on it. */
final class FreedomCommands {
    private static final ObjectKind[] KEPT = {ObjectKind.CELL, ObjectKind.NET, ObjectKind.LIB_CELL, ObjectKind.DESIGN};

    private FreedomCommands() {}

    static void register(CommandTable table) {
        table.add("set_dont_touch", "", "objects ?flag?", arguments -> keep(arguments, flag(arguments)));
        table.addUnset("dont_touch", "", "objects", arguments -> keep(arguments, false));
        table.add("set_dont_use", "~-power", "lib_cells ?flag?", arguments -> ban(arguments, flag(arguments)));
        table.addUnset("dont_use", "", "lib_cells", arguments -> ban(arguments, false));
    }

    private static boolean flag(Arguments arguments) {
        return switch (arguments.positional().size() < 2
                ? "true"
                : arguments.last().text().toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default ->
                throw arguments.error("the flag must be true or false, not " + TclException.quote(arguments.last())
                        + ". Put several objects in one list.");
        };
    }

    private static void keep(Arguments arguments, boolean kept) {
        Netlist netlist = arguments.context.netlist;
        IntConsumer mark = instance -> arguments.constraints.dontTouch.set(instance, kept ? true : null);
        for (DesignObject object : arguments.objects(arguments.get(0), KEPT)) {
            switch (object.kind()) {
                case CELL -> arguments.context.blocks.leaves(object).forEach(mark);
                case NET -> arguments.constraints.dontTouchNets.set(object.id(), kept ? true : null);
                default -> {
                    arguments.context.budget().spend(netlist.instanceLimit());
                    netlist.instances()
                            .filter(instance -> object.kind() == ObjectKind.DESIGN
                                    || netlist.cell(instance).name().equals(object.name()))
                            .forEach(mark);
                }
            }
        }
    }

    private static void ban(Arguments arguments, boolean banned) {
        Map<String, Boolean> cells = new TreeMap<>(arguments.constraints.dontUse());
        arguments.context.budget().spend(cells.size());
        for (DesignObject object : arguments.objects(arguments.get(0), ObjectKind.LIB_CELL)) {
            Cell cell = arguments.context.design.findCell(object.name());
            // Few tools read unset_dont_use, so it is kept for writing only where it overrides the library.
            if (banned || (cell != null && cell.traits().dontUse())) {
                cells.put(object.name(), banned);
            } else {
                cells.remove(object.name());
            }
        }
        arguments.constraints.setDontUse(Collections.unmodifiableMap(cells));
    }
}
