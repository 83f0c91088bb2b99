package dev.slackline.server.metrics;

/** What a server counts, beside requests. */
public enum Tally {
    DUPLICATES("Repeated requests that were given their first answer"),
    SNAPSHOTS("Snapshots taken"),
    RESTORES("Sessions rebuilt from their history"),
    TAKEOVERS("Partitions taken over"),
    PARTITION_FAILURES("Times that a partition stopped, to start again from its journal");

    final String description;

    Tally(String description) {
        this.description = description;
    }
}
