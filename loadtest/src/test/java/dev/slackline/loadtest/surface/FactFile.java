package dev.slackline.loadtest.surface;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * A file of facts that users may rely on, one to a line. A fact that stops being true breaks their programs, so the file
 * only ever grows.
 *
 * @param broken recorded, and no longer true
 * @param unrecorded true, and not yet recorded
 */
record FactFile(List<String> broken, List<String> unrecorded) {
    /** With {@code extend}, first records what is new. */
    static FactFile compare(Path file, Collection<String> facts, boolean extend) throws IOException {
        Set<String> recorded = new TreeSet<>(Files.exists(file) ? Files.readAllLines(file) : List.of());
        if (extend && recorded.addAll(facts)) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, String.join("\n", recorded) + "\n");
        }
        Set<String> present = new TreeSet<>(facts);
        return new FactFile(
                recorded.stream().filter(fact -> !present.contains(fact)).toList(),
                present.stream().filter(fact -> !recorded.contains(fact)).toList());
    }
}
