package dev.slackline.engines.rebuffer;

import it.unimi.dsi.fastutil.ints.IntList;

/**
 * A driver, the buffers that pass its signal on, and the pins where it ends.
 *
 * @param sinks by name
 */
record BufferTree(int driver, IntList buffers, IntList sinks) {}
