package dev.slackline.server.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.TopicLogs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One partition of the journal, folded into what it holds for the sessions that are open. */
public final class Journal {
    private final Map<String, Stored> sessions = new HashMap<>();
    private final Map<String, List<Entry.Part>> parts = new HashMap<>();
    private Entry.@Nullable Progress progress;
    private @Nullable String progressDamage;
    private long progressOffset = -1;
    private long snapshotBytes;
    private long otherBytes;
    private boolean anyClosed;

    Journal() {}

    /** Fence the partition's earlier owner first, or this may miss its last transaction. */
    public static Journal read(TopicLogs logs, int partition) throws IOException {
        Journal journal = new Journal();
        logs.scan(new TopicPartition(Cluster.JOURNAL, partition), TopicLogs.EDGE, TopicLogs.EDGE, record -> {
            journal.add(record);
            return true;
        });
        journal.checkProgress();
        return journal;
    }

    /** The hashes of the files of every open session on the cluster. Throws unless all of them can be told. */
    public static Set<String> filesInUse(TopicLogs logs) throws IOException {
        Set<String> hashes = new HashSet<>();
        for (int partition = 0; partition < Cluster.PARTITIONS; partition++) {
            for (Stored session : read(logs, partition).sessions.values()) {
                if (session.damage() != null) {
                    throw new IOException(session.damage());
                }
                session.open().files().forEach(file -> hashes.add(file.sha256()));
            }
        }
        return hashes;
    }

    public Map<String, Stored> sessions() {
        return sessions;
    }

    /** Null if nothing has been answered on this partition yet. */
    public Entry.@Nullable Progress progress() {
        return progress;
    }

    /** Of that entry, or -1. */
    public long progressOffset() {
        return progressOffset;
    }

    public long snapshotBytes() {
        return snapshotBytes;
    }

    public long otherBytes() {
        return otherBytes;
    }

    /** Whether it still holds records of a session that was closed. */
    public boolean anyClosed() {
        return anyClosed;
    }

    /** Only the last progress entry counts. If that is damaged, to guess where to go on would lose requests or repeat them. */
    void checkProgress() throws IOException {
        if (progressDamage != null) {
            throw new IOException(progressDamage);
        }
    }

    void add(ConsumerRecord<byte[], byte[]> record) {
        String session = record.key() == null ? null : new String(record.key(), UTF_8);
        byte[] value = record.value() == null ? new byte[0] : record.value();
        try {
            Entry entry = Entry.decode(value);
            otherBytes += value.length;
            add(session, entry);
            progressOffset = entry instanceof Entry.Progress ? record.offset() : progressOffset;
        } catch (IOException e) {
            String damage = "Cannot read the record at offset " + record.offset() + " of " + record.topic() + "-"
                    + record.partition() + ": " + reason(e) + ".";
            if (session == null) {
                LoggerFactory.getLogger(Journal.class).warn(damage);
                progressDamage = damage;
                return;
            }
            Stored before = sessions.get(session);
            if (before == null || before.damage() == null) {
                sessions.put(session, Stored.damaged(damage));
            }
        }
    }

    static String reason(Exception fault) {
        return fault instanceof JsonProcessingException json
                ? json.getOriginalMessage()
                : String.valueOf(fault.getMessage());
    }

    private void add(@Nullable String session, Entry entry) throws IOException {
        if ((session == null) != (entry instanceof Entry.Progress || entry instanceof Entry.Seal)) {
            throw new IOException("its key does not fit its type");
        }
        if (entry instanceof Entry.Progress latest) {
            progress = latest;
            progressDamage = null;
        } else if (session != null) {
            addToSession(session, entry);
        }
    }

    /** A trimmed journal starts with requests whose session has no start. The snapshot further on clears that fault. */
    private void addToSession(String session, Entry entry) throws IOException {
        if (entry instanceof Entry.Part part) {
            parts.computeIfAbsent(session, unused -> new ArrayList<>()).add(part);
            return;
        }
        List<Entry.Part> body = Objects.requireNonNullElse(parts.remove(session), List.of());
        if (entry instanceof Entry.Snapshot snapshot) {
            checkWhole(body, snapshot.parts());
            long bytes = body.stream().mapToLong(part -> part.data().length()).sum();
            snapshotBytes += bytes;
            otherBytes -= bytes;
            Entry.Open open = new Entry.Open(snapshot.files(), snapshot.settings());
            sessions.put(
                    session, new Stored(open, body, snapshot.asleep(), snapshot.status(), new ArrayList<>(), null));
        } else if (entry instanceof Entry.Open open) {
            sessions.put(session, Stored.opened(open));
        } else if (entry instanceof Entry.Close) {
            sessions.remove(session);
            anyClosed = true;
        } else if (sessions.containsKey(session)) {
            sessions.get(session)
                    .since()
                    .add(entry instanceof Entry.LongApply apply ? unpack(body, apply) : (Entry.Apply) entry);
        } else {
            throw new IOException("the record that opened its session is gone");
        }
    }

    private static Entry.Apply unpack(List<Entry.Part> body, Entry.LongApply apply) throws IOException {
        checkWhole(body, apply.parts());
        return Packing.unpack(body, Entry.Apply.class);
    }

    private static void checkWhole(List<Entry.Part> body, int parts) throws IOException {
        if (body.isEmpty() || body.size() != parts) {
            throw new IOException(body.size() + " of its " + parts + " parts came before it");
        }
    }
}
