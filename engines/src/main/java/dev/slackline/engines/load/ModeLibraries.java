package dev.slackline.engines.load;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibraryPair;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Units;
import dev.slackline.engines.library.WireLoad;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides which Liberty files serve early timing and which late, so that both modes have every cell. */
final class ModeLibraries {
    private static final int UNSET = -1;

    private final int earlyOnly;
    private final int lateOnly;

    ModeLibraries(List<SourceFile> files, @Nullable String minLib, @Nullable String maxLib) {
        earlyOnly = find(files, "min_lib", minLib);
        lateOnly = find(files, "max_lib", maxLib);
    }

    /** Takes the files' contents in their order. */
    LibraryPair combine(List<LibraryPair> read, Warnings warnings) {
        if (earlyOnly == UNSET && lateOnly == UNSET) {
            return LibraryPair.merge(read, warnings);
        }
        List<LibraryPair> common = new ArrayList<>();
        for (int index = 0; index < read.size(); index++) {
            if (index != earlyOnly && index != lateOnly) {
                common.add(read.get(index));
            }
        }
        List<Library> early = new ArrayList<>();
        List<Library> late = new ArrayList<>();
        if (earlyOnly != UNSET) {
            early.add(read.get(earlyOnly).early());
        }
        if (lateOnly != UNSET) {
            late.add(read.get(lateOnly).late());
        }
        if (!common.isEmpty()) {
            LibraryPair both = LibraryPair.merge(common, warnings);
            early.add(both.early());
            late.add(both.late());
        }
        Map<String, Cell> earlyCells = cells(early);
        Map<String, Cell> lateCells = cells(late);
        lend(lateCells, earlyCells, "late", warnings);
        lend(earlyCells, lateCells, "early", warnings);
        matchPins(earlyCells, lateCells, warnings);
        Units units = read.get(0).late().units();
        return LibraryPair.of(library(early, late, units, earlyCells), library(late, early, units, lateCells));
    }

    private static Map<String, Cell> cells(List<Library> libraries) {
        Map<String, Cell> cells = new LinkedHashMap<>();
        libraries.forEach(library -> library.cells().forEach(cells::putIfAbsent));
        return cells;
    }

    private static void lend(Map<String, Cell> from, Map<String, Cell> to, String mode, Warnings warnings) {
        List<String> lent = new ArrayList<>();
        from.forEach((name, cell) -> {
            if (to.putIfAbsent(name, cell) == null) {
                lent.add(name);
            }
        });
        if (!lent.isEmpty()) {
            warnings.add(
                    "cells of one mode",
                    "Only the " + mode + " library has " + LibraryPair.some(lent) + ". It serves both modes for them.");
        }
    }

    /** Both modes index an instance's pins by the same slots. */
    private static void matchPins(Map<String, Cell> early, Map<String, Cell> late, Warnings warnings) {
        List<String> unlike = new ArrayList<>();
        late.forEach((name, cell) -> {
            if (!cell.hasSamePinsAs(early.getOrDefault(name, cell))) {
                early.put(name, cell);
                unlike.add(name);
            }
        });
        if (!unlike.isEmpty()) {
            warnings.add(
                    "cells of one mode",
                    "The early and late libraries differ in the pins of " + LibraryPair.some(unlike)
                            + ". The late one serves both modes for them.");
        }
    }

    private static Library library(List<Library> own, List<Library> other, Units units, Map<String, Cell> cells) {
        List<Library> all = new ArrayList<>(own);
        all.addAll(other);
        Map<String, WireLoad> wireLoads = new LinkedHashMap<>();
        all.forEach(library -> library.wireLoads().forEach(wireLoads::putIfAbsent));
        return new Library(
                all.get(0).name(), units, Collections.unmodifiableMap(cells), Collections.unmodifiableMap(wireLoads));
    }

    /** A setting names a file in full, or by its last part if that is enough. */
    private static int find(List<SourceFile> files, String setting, @Nullable String name) {
        if (name == null) {
            return UNSET;
        }
        List<String> names = files.stream().map(SourceFile::name).toList();
        if (names.contains(name)) {
            return names.indexOf(name);
        }
        List<String> alike = names.stream()
                .filter(candidate -> lastPart(candidate).equals(lastPart(name)))
                .toList();
        if (alike.size() != 1) {
            throw new InputException(
                    Refusal.BAD_SETTING,
                    setting + " is " + name + ", which does not name one of the Liberty files given. Use one of: "
                            + String.join(", ", names) + ".");
        }
        return names.indexOf(alike.get(0));
    }

    private static String lastPart(String path) {
        return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    }
}
