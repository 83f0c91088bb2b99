package dev.slackline.engines.design;

/** Holds data about instances or nets, and must let go of it, through the journal, before they are deleted. */
public interface Dependent {
    /** Whether deleting the instance would lose something that the user stated. */
    default boolean namesInstance(int instance) {
        return false;
    }

    default boolean namesNet(int net) {
        return false;
    }

    default void forgetInstance(int instance) {}

    default void forgetNet(int net) {}
}
