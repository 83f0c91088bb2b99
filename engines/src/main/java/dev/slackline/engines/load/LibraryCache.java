package dev.slackline.engines.load;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.format.liberty.LibraryPair;
import dev.slackline.engines.format.text.Sha256;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lets sessions share parsed libraries, by content. It gives them up when memory is short. Thread-safe. */
public final class LibraryCache {
    /** Parses every time, and hashes nothing. */
    public static final LibraryCache NONE = new LibraryCache(false);

    private final boolean enabled;
    private final Map<String, SoftReference<Entry>> entries = new HashMap<>();

    public LibraryCache() {
        this(true);
    }

    private LibraryCache(boolean enabled) {
        this.enabled = enabled;
    }

    /** Gives the same warnings whether or not the file had to be parsed. */
    public LibraryPair read(SourceFile file, Warnings warnings) {
        return enabled ? entry(hash(file)).read(file, warnings) : LibertyReader.readPair(file, warnings);
    }

    private synchronized Entry entry(String hash) {
        entries.values().removeIf(reference -> reference.refersTo(null));
        SoftReference<Entry> known = entries.get(hash);
        Entry entry = known == null ? null : known.get();
        if (entry == null) {
            entry = new Entry();
            entries.put(hash, new SoftReference<>(entry));
        }
        return entry;
    }

    private static String hash(SourceFile file) {
        try {
            return Sha256.of(file.content());
        } catch (IOException e) {
            throw TextFiles.unreadable(file, 1, e);
        }
    }

    /** Its lock makes those who want the same library at once wait for one parse. */
    private static final class Entry {
        private @Nullable LibraryPair libraries;
        private List<String> messages = List.of();
        private String parsedAs = "";

        synchronized LibraryPair read(SourceFile file, Warnings warnings) {
            if (libraries == null) {
                Warnings own = new Warnings();
                libraries = LibertyReader.readPair(file, own);
                messages = own.drain();
                parsedAs = file.name();
            }
            Reading.replay(
                    messages.stream().map(message -> renamed(message, file)).toList(), warnings);
            return libraries;
        }

        private String renamed(String message, SourceFile file) {
            return message.startsWith(parsedAs + ":") ? file.name() + message.substring(parsedAs.length()) : message;
        }
    }
}
