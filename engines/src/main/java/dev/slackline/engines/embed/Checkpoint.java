package dev.slackline.engines.embed;

/**
 * A state that a design can return to. The design keeps every edit since its oldest open checkpoint, so close one that
 * has served.
 *
 * <pre>{@code
 * try (Checkpoint before = design.checkpoint()) {
 *     design.replaceCell("u12", "NAND2_X4");
 *     if (design.timing().tns(Check.SETUP) <= best) {
 *         before.rollback();
 *     }
 * }
 * }</pre>
 */
public final class Checkpoint implements AutoCloseable {
    private final History history;
    final long serial;
    final long position;

    Checkpoint(History history, long serial, long position) {
        this.history = history;
        this.serial = serial;
        this.position = position;
    }

    /**
     * Undoes every edit since, and closes the checkpoints made since. This one stays open, for any number of rollbacks.
     *
     * @throws RefusedException as {@code unknown_checkpoint}, if it is closed
     * @throws IllegalStateException inside a {@link TimedDesign#atomically} that began after this checkpoint
     */
    public void rollback() {
        history.rollback(this);
    }

    /** Keeps the edits. Closing it again does nothing. */
    @Override
    public void close() {
        history.close(this);
    }
}
