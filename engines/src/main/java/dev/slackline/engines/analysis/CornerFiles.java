package dev.slackline.engines.analysis;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibraryPair;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.load.DesignReader;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.load.LoadedDesign;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;

/** Sorts a user's Liberty files by corner. A file that no corner names serves them all. */
final class CornerFiles {
    private final List<SourceFile> common;
    private final Map<String, List<SourceFile>> own = new LinkedHashMap<>();
    private final LibraryCache cache;

    CornerFiles(List<SourceFile> files, SortedMap<String, List<String>> corners, LibraryCache cache) {
        // The common libraries are read for each corner, so they need a cache even where sessions share none.
        this.cache = corners.size() > 1 && cache.equals(LibraryCache.NONE) ? new LibraryCache() : cache;
        corners.forEach((corner, names) -> own.put(
                corner, names.stream().map(name -> find(files, corner, name)).toList()));
        common = files.stream()
                .filter(file -> own.values().stream().noneMatch(list -> list.contains(file)))
                .toList();
    }

    private static SourceFile find(List<SourceFile> files, String corner, String name) {
        return files.stream()
                .filter(file -> file.name().equals(name) && file.extension().equals("lib"))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Refusal.BAD_SETTING,
                        Settings.CORNER + corner + " names " + name
                                + ", which is not one of the Liberty files given. Add it."));
    }

    /** Loads the design with the first corner's libraries, which give the cells their pins and SDC its units. */
    LoadedDesign load(DesignReader.Options options, Warnings warnings) {
        return DesignReader.read(
                filesOf(own.values().stream().findFirst().orElse(List.of())), options, cache, warnings);
    }

    /** By corner; with no named corners, one under the empty name. */
    Map<String, LibraryPair> libraries(LoadedDesign loaded, Warnings warnings) {
        Map<String, LibraryPair> libraries = new LinkedHashMap<>();
        libraries.put(own.keySet().stream().findFirst().orElse(""), new LibraryPair(loaded.early(), loaded.late()));
        own.forEach((corner, files) ->
                libraries.computeIfAbsent(corner, name -> read(name, files, loaded.late(), warnings)));
        return libraries;
    }

    private LibraryPair read(String corner, List<SourceFile> files, Library first, Warnings warnings) {
        Warnings heard = new Warnings();
        LibraryPair pair = LibraryPair.merge(
                filesOf(files).stream()
                        .filter(file -> file.extension().equals("lib"))
                        .map(file -> cache.read(file, files.contains(file) ? warnings : heard))
                        .toList(),
                warnings);
        List<String> missing = first.cells().values().stream()
                .filter(cell -> !pair.late().cells().containsKey(cell.name())
                        || !pair.late().cells().get(cell.name()).hasSamePinsAs(cell))
                .map(Cell::name)
                .toList();
        if (!missing.isEmpty()) {
            warnings.add(
                    "notes",
                    "Corner " + corner + " lacks " + LibraryPair.some(missing)
                            + ", or has other pins on them. The first corner's timing serves.");
        }
        return pair;
    }

    private List<SourceFile> filesOf(List<SourceFile> corner) {
        return Stream.concat(corner.stream(), common.stream()).toList();
    }
}
