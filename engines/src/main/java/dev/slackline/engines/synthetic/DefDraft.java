package dev.slackline.engines.synthetic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The cells, ports and nets of a generated design on the {@link SyntheticLibrary}. Lengths are in nm. */
final class DefDraft {
    static final int ROW_PITCH = 1400;
    static final int SITE_PITCH = 200;

    private final List<String> components = new ArrayList<>();

    /** By component; empty for one with no position. */
    final List<String> places = new ArrayList<>();

    private final Map<String, String> ports = new LinkedHashMap<>();
    private final Map<String, List<String>> nets = new LinkedHashMap<>();

    void add(String name, String cell) {
        components.add(name + " " + cell);
        places.add("");
    }

    void add(String name, String cell, int x, int row) {
        components.add(name + " " + cell);
        places.add(" + PLACED " + place(x, row));
    }

    void connect(String net, String owner, String pin) {
        nets.computeIfAbsent(net, name -> new ArrayList<>()).add("( " + owner + " " + pin + " )");
    }

    /** On the net of its name. */
    void port(String name, String direction, int x, int row) {
        ports.put(
                name,
                "- " + name + " + NET " + name + " + DIRECTION " + direction + " + FIXED " + place(x, row) + " ;\n");
    }

    private static String place(int x, int row) {
        return "( " + x + " " + ROW_PITCH * row + " ) N";
    }

    String text(String design, int width, int rows) {
        StringBuilder def =
                new StringBuilder("VERSION 5.8 ;\nDESIGN " + design + " ;\nUNITS DISTANCE MICRONS 1000 ;\n");
        def.append("DIEAREA ( 0 0 ) ( " + width + " " + ROW_PITCH * rows + " ) ;\n");
        for (int row = 0; row < rows; row++) {
            def.append("ROW row" + row + " core 0 " + ROW_PITCH * row + " N DO " + width / SITE_PITCH + " BY 1 STEP "
                    + SITE_PITCH + " 0 ;\n");
        }
        def.append("COMPONENTS " + components.size() + " ;\n");
        for (int index = 0; index < components.size(); index++) {
            def.append("- " + components.get(index) + places.get(index) + " ;\n");
        }
        def.append("END COMPONENTS\nPINS " + ports.size() + " ;\n");
        ports.values().forEach(def::append);
        def.append("END PINS\nNETS " + nets.size() + " ;\n");
        nets.forEach((net, pins) -> def.append("- " + net + (ports.containsKey(net) ? " ( PIN " + net + " ) " : " ")
                + String.join(" ", pins) + " ;\n"));
        return def.append("END NETS\nEND DESIGN\n").toString();
    }
}
