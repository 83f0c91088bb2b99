package dev.slackline.engines.format.def;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Technology;
import dev.slackline.engines.library.Library;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a DEF in two steps: it is parsed, and then either builds a design or places one that came from Verilog. */
public final class DefReader {
    private final byte[] text;
    private final DefFile def;
    private final Map<String, String> netNames = new HashMap<>();

    private DefReader(byte[] text, DefFile def) {
        this.text = text;
        this.def = def;
    }

    public static DefReader parse(SourceFile file, Warnings warnings) {
        byte[] text = TextFiles.bytes(file);
        return new DefReader(text, DefParser.parse(file.name(), text, warnings));
    }

    /** Makes the design that the DEF alone describes. */
    public Design build(@Nullable String top, Library library, Technology technology, Warnings warnings) {
        if (top != null && !top.equals(def.design)) {
            throw new InputException(
                    Refusal.BAD_SETTING,
                    "top is " + top + ", but " + def.fileName + " holds " + def.design + ". Leave the setting out.");
        }
        Design design = new Design(def.design, library, technology);
        design.placement().setFloorplan(floorplan(technology));
        new NetlistBuilder(def, design, warnings).build();
        return design;
    }

    /** Places a design's instances and ports, and adds the components that are only physical. */
    public void place(Design design, Warnings warnings) {
        design.placement().setFloorplan(floorplan(design.placement().technology()));
        netNames.putAll(new Overlay(def, design, warnings).apply());
    }

    /** For after {@link #build} or {@link #place}. */
    public DefSource source() {
        return new DefSource(def.fileName, text, netNames);
    }

    /** A row with no step has its sites side by side. */
    private Floorplan floorplan(Technology technology) {
        List<Floorplan.Row> rows = new ArrayList<>();
        for (Floorplan.Row row : def.rows) {
            Technology.Site site = technology.sites().get(row.site());
            int step = row.step() == 0 && site != null ? (int) Math.round(site.width() * def.unitsPerUm) : row.step();
            rows.add(new Floorplan.Row(row.site(), row.x(), row.y(), row.orientation(), row.sites(), step));
        }
        return new Floorplan(def.unitsPerUm, def.die, List.copyOf(rows), List.copyOf(def.blockages));
    }
}
