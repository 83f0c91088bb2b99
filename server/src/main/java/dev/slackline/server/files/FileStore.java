package dev.slackline.server.files;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.text.Sha256;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.TopicLogs;
import dev.slackline.server.journal.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps files in Kafka by their hash, so that any server can rebuild any session, and on the local disk as a cache.
 * Thread-safe; its methods block.
 *
 * <p>A copy in Kafka is deleted once it is older than the keeping time and no open session uses its file. A session that
 * is opening is not in the journal yet, so it first makes sure of a copy with half that time still to run.
 */
public final class FileStore implements Uploads, AutoCloseable {
    private static final Pattern SHA256 = Pattern.compile("[0-9a-f]{64}");
    private static final String SCRATCH_SUFFIX = ".part";

    private final TopicLogs logs;
    private final KafkaCopies copies;
    private final Path folder;
    private final long keepMs;

    /** By hash, when the newest copy that this server knows of was begun. */
    private final Map<String, Long> newest = new ConcurrentHashMap<>();

    /** Sessions that open the same file at once wait for one copy to be made. */
    private final List<Object> locks = Stream.generate(Object::new).limit(64).toList();

    /** The folder must be this store's alone. */
    public FileStore(Cluster cluster, Path folder, Duration keep) throws IOException {
        logs = cluster;
        keepMs = keep.toMillis();
        this.folder = Files.createDirectories(folder);
        try (var leftovers = Files.newDirectoryStream(folder, "*" + SCRATCH_SUFFIX)) {
            for (Path leftover : leftovers) {
                Files.delete(leftover);
            }
        }
        copies = new KafkaCopies(cluster);
    }

    /** A fresh path, for an upload on its way to {@link #store}. */
    public Path scratchPath() {
        return folder.resolve(UUID.randomUUID() + SCRATCH_SUFFIX);
    }

    /** Takes the file away, and returns its hash. */
    public String store(Path scratch) throws IOException {
        try {
            String sha256 = Sha256.of(() -> Files.newInputStream(scratch));
            synchronized (lock(sha256)) {
                Files.move(scratch, folder.resolve(sha256), StandardCopyOption.ATOMIC_MOVE);
                keepFresh(sha256);
            }
            return sha256;
        } finally {
            Files.deleteIfExists(scratch);
        }
    }

    @Override
    public SourceFile fetch(Lifecycle.StoredFile file, boolean isNewUse) throws IOException {
        String sha256 = file.sha256();
        synchronized (lock(sha256)) {
            // The pattern is what keeps a request from naming a path.
            if (!SHA256.matcher(sha256).matches() || !(isCached(sha256) || download(sha256))) {
                throw new InputException(
                        Refusal.UNKNOWN_FILE,
                        file.name() + ": no upload has the hash " + sha256
                                + ". POST the file to /files, and give the sha256 that comes back.");
            }
            Path cached = Files.setLastModifiedTime(folder.resolve(sha256), FileTime.from(Instant.now()));
            if (isNewUse) {
                keepFresh(sha256);
            }
            return new SourceFile(file.name(), () -> Files.newInputStream(cached));
        }
    }

    /** Deletes what no session needs: from these partitions of Kafka, and from the local disk. */
    public void sweep(Set<Integer> partitions) throws IOException {
        long oldBefore = System.currentTimeMillis() - keepMs;
        List<Copy> all = new ArrayList<>();
        for (int partition : partitions) {
            all.addAll(copies.list(partition));
        }
        Set<String> inUse = Journal.filesInUse(logs);
        Set<String> wanted = new HashSet<>(inUse);
        for (Copy copy : all) {
            boolean needed = copy.whole() && wanted.remove(copy.sha256());
            if (!needed && copy.time() < oldBefore) {
                copies.delete(copy);
            }
        }
        newest.values().removeIf(time -> time < oldBefore);
        try (var cached = Files.newDirectoryStream(
                folder, path -> SHA256.matcher(path.getFileName().toString()).matches())) {
            for (Path file : cached) {
                String sha256 = file.getFileName().toString();
                synchronized (lock(sha256)) {
                    if (!inUse.contains(sha256)
                            && Files.getLastModifiedTime(file).toMillis() < oldBefore) {
                        Files.delete(file);
                    }
                }
            }
        }
    }

    @Override
    public void close() {
        copies.close();
    }

    private Object lock(String sha256) {
        return locks.get(Math.floorMod(sha256.hashCode(), locks.size()));
    }

    /** The cache is not synced, so after a power cut it may hold anything. */
    private boolean isCached(String sha256) throws IOException {
        Path file = folder.resolve(sha256);
        return Files.exists(file) && Sha256.of(() -> Files.newInputStream(file)).equals(sha256);
    }

    private void keepFresh(String sha256) throws IOException {
        long freshAfter = System.currentTimeMillis() - keepMs / 2;
        if (newest.getOrDefault(sha256, 0L) <= freshAfter) {
            List<Copy> stored = wholeCopies(sha256);
            boolean fresh = !stored.isEmpty() && stored.get(0).time() > freshAfter;
            newest.put(sha256, (fresh ? stored.get(0) : copies.write(folder.resolve(sha256), sha256)).time());
        }
    }

    private boolean download(String sha256) throws IOException {
        Path scratch = scratchPath();
        try {
            for (Copy copy : wholeCopies(sha256)) {
                copies.read(copy, scratch);
                if (Sha256.of(() -> Files.newInputStream(scratch)).equals(sha256)) {
                    Files.move(scratch, folder.resolve(sha256), StandardCopyOption.ATOMIC_MOVE);
                    return true;
                }
            }
            return false;
        } finally {
            Files.deleteIfExists(scratch);
        }
    }

    private List<Copy> wholeCopies(String sha256) throws IOException {
        return copies.list(Cluster.partitionOf(sha256)).stream()
                .filter(copy -> copy.whole() && copy.sha256().equals(sha256))
                .toList();
    }
}
