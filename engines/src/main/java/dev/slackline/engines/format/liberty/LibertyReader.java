package dev.slackline.engines.format.liberty;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Library;
import java.util.List;

/** Reads a Liberty file, converted to ps, fF and kΩ. */
public final class LibertyReader {
    private LibertyReader() {}

    /** The library as late timing sees it. */
    public static Library read(SourceFile file, Warnings warnings) {
        return readPair(file, warnings).late();
    }

    /** The modes differ where the file gives a pin's capacitance as a range. */
    public static LibraryPair readPair(SourceFile file, Warnings warnings) {
        return readPair(file, warnings, TablePlaces.NOBODY);
    }

    static LibraryPair readPair(SourceFile file, Warnings warnings, TablePlaces places) {
        Notes notes = new Notes(file.name(), warnings);
        LibraryBuilder builder = parse(file, notes, List.of(), places);
        if (builder.hadLateAttributes()) {
            builder = parse(file, notes, builder.headers(), places);
        }
        return LibraryPair.merge(builder.libraries(), warnings);
    }

    private static LibraryBuilder parse(SourceFile file, Notes notes, List<Header> knownHeaders, TablePlaces places) {
        try (LibertyLexer lexer = new LibertyLexer(file)) {
            LibraryBuilder builder = new LibraryBuilder(notes, knownHeaders, places);
            new LibertyParser(lexer, notes, builder).parse();
            if (builder.libraries().isEmpty()) {
                throw lexer.errorAt(1, "The file has no library group. Check that it is the right file.");
            }
            return builder;
        }
    }
}
