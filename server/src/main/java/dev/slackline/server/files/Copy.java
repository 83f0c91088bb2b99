package dev.slackline.server.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.server.cluster.Cluster;

/**
 * One copy of a file in Kafka. Its record in {@code slackline.uploads} is written before its chunks, and again after.
 * Each has an id of its own, so deleting an old copy can never harm one that is being written.
 *
 * @param time when it was begun, in ms
 * @param firstOffset of its chunks, or -1 until all are stored
 */
record Copy(int v, String sha256, String id, long time, long chunks, long firstOffset) {
    static final int VERSION = 1;

    boolean whole() {
        return firstOffset >= 0;
    }

    String key() {
        return sha256 + "/" + id;
    }

    byte[] chunkKey(long index) {
        return (key() + "/" + index).getBytes(UTF_8);
    }

    int partition() {
        return Cluster.partitionOf(sha256);
    }
}
