package dev.slackline.engines.format.liberty;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.WireLoad;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Builds a file's libraries, each cell as soon as it is read. If a unit or a default turns up after a cell, the file
 * must be read once more, with the headers that this pass found.
 */
final class LibraryBuilder implements LibertyParser.Listener {
    private final Notes notes;
    private final List<Header> knownHeaders;
    private final List<Header> headers = new ArrayList<>();
    private final List<LibraryPair> libraries = new ArrayList<>();
    private final Tables tables;
    private final Tables powerTables;
    private final Map<String, LibertyGroup> types = new HashMap<>();
    private Map<String, Cell> early = new LinkedHashMap<>();
    private Map<String, Cell> late = new LinkedHashMap<>();
    private @Nullable LibertyGroup library;
    private @Nullable Header header;
    private boolean hadLateAttributes;

    LibraryBuilder(Notes notes, List<Header> knownHeaders, TablePlaces places) {
        this.notes = notes;
        this.knownHeaders = knownHeaders;
        tables = new Tables(notes, "lu_table_template", places);
        powerTables = new Tables(notes, "power_lut_template", places);
    }

    List<LibraryPair> libraries() {
        return libraries;
    }

    List<Header> headers() {
        return headers;
    }

    boolean hadLateAttributes() {
        return hadLateAttributes;
    }

    @Override
    public void beginLibrary(LibertyGroup group) {
        library = group;
        header = headers.size() < knownHeaders.size() ? knownHeaders.get(headers.size()) : null;
        early = new LinkedHashMap<>();
        late = new LinkedHashMap<>();
    }

    @Override
    public void attribute(LibertyGroup.Attribute attribute) {
        requireNonNull(library).attributes.add(attribute);
        hadLateAttributes |= !late.isEmpty();
    }

    @Override
    public void group(LibertyGroup group) {
        switch (group.kind) {
            case "cell" -> addCell(group);
            case "lu_table_template" -> tables.addTemplate(group);
            case "power_lut_template" -> powerTables.addTemplate(group);
            case "operating_conditions" -> {
                requireNonNull(library).groups.add(group);
                hadLateAttributes |= !late.isEmpty();
            }
            case "type" -> types.put(group.name(), group);
            case "wire_load" -> requireNonNull(library).groups.add(group);
            default ->
                throw group.error(
                        group.line, "This " + group.kind + " group is in no cell. Look for a '}' too many above.");
        }
    }

    private void addCell(LibertyGroup group) {
        if (late.containsKey(group.name())) {
            notes.once(group.line, "Cell " + group.name() + " is defined again. The first definition is used.");
            return;
        }
        if (header == null) {
            header = new Header(requireNonNull(library));
        }
        CellBuilder builder = new CellBuilder(group, header, types, tables, powerTables, notes);
        Cell cell = builder.build(Lane.LATE);
        late.put(cell.name(), cell);
        early.put(cell.name(), builder.differsByMode() ? builder.build(Lane.EARLY) : cell);
    }

    @Override
    public void endLibrary() {
        Header whole = new Header(requireNonNull(library));
        headers.add(whole);
        Map<String, WireLoad> wireLoads = new LinkedHashMap<>();
        for (LibertyGroup model : whole.library.groups) {
            if (model.kind.equals("wire_load")) {
                wireLoads.putIfAbsent(model.name(), whole.wireLoad(model));
            }
        }
        String name = whole.library.name();
        Map<String, WireLoad> models = Collections.unmodifiableMap(wireLoads);
        libraries.add(LibraryPair.of(
                new Library(name, whole.units, Collections.unmodifiableMap(early), models),
                new Library(name, whole.units, Collections.unmodifiableMap(late), models)));
    }
}
